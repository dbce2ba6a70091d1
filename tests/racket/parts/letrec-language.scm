(module letrec-language (lib "eopl.ss" "eopl")
  (provide (all-defined-out))

  (define tokens
    '((space (whitespace) skip)
      (comment ("%" (arbno (not #\newline))) skip)
      (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
      (number (digit (arbno digit)) number)
      (number ("-" digit (arbno digit)) number)))

  (define grammar
    '((program (expression) a-program)
      (expression (number) const-exp)
      (expression (identifier) var-exp)
      (expression (operator "(" (separated-list expression ",") ")") primitive-exp)
      (expression ("if" expression "then" expression "else" expression) if-exp)
      (expression ("let" (arbno identifier "=" expression) "in" expression) let-exp)
      (expression ("letrec" (arbno identifier "(" (separated-list identifier ",") ")" "=" expression) "in" expression)
                  letrec-exp)
      (expression ("(" expression (arbno expression) ")") call-exp)
      (operator ("-") minus)
      (operator ("*") times)
      (operator ("zero?") is-zero)))

  (sllgen:make-define-datatypes tokens grammar)
  (define list-the-datatypes (lambda () (sllgen:list-define-datatypes tokens grammar)))
  (define scan&parse (sllgen:make-string-parser tokens grammar))
  (define just-scan (sllgen:make-string-scanner tokens grammar))
  'not-printed)
