;;; What is wrong with an expression at a level, in the words that Racket uses.

(define (%check scope part)
  (cond ((%name? part) (%check-name scope part (car part) (%kind scope part)))
        ((%group? part) (%check-group scope part (%parts part)))))

(define (%check-each scope parts) (for-each (lambda (part) (%check scope part)) parts))

(define (%misplaced-else part) (%fault part "else: not allowed here, because this is not a question in a clause"))
(define (%unsupported-name part) (%fault part (car part) ": signatures and properties are not supported"))

(define (%check-name scope part name kind)
  (case kind
    ((#f) (unless (%open? scope) (%fault part name ": this variable is not defined")))
    ((variable parameter constant reserved unchecked) #t)
    ((unsupported) (%unsupported-name part))
    ((structure) (%fault part name ": structure type; do you mean make-" name))
    ((keyword form)
     (when (eq? name 'else) (%misplaced-else part))
     (%fault part name ": expected an open parenthesis before " name ", but found none"))
    (else (when (< (%level scope) 3)
            (%fault part name ": expected a function call, but there is no open parenthesis before this function")))))

(define (%not-a-call part found)
  (%fault part "function call: expected a function after the open parenthesis, but " found))

(define (%check-group scope form parts)
  (cond ((null? parts) (%not-a-call form "nothing's there"))
        ((%name? (car parts)) (%check-call scope form (car parts) (%kind scope (car parts)) (cdr parts)))
        ((< (%level scope) 4) (%not-a-call (car parts) (%found (car parts))))
        (else (%check-each scope parts))))

(define (%check-count form least most parts)
  (unless (<= least (length parts) (or most (length parts)))
    (%fault form (%miscount-text (%head form) least most (length parts)))))

(define (%check-call scope form head kind parts)
  (case kind
    ((keyword form) (%check-form scope form parts))
    ((unchecked) (%check-library-form scope form parts))
    ((unsupported) (%unsupported-name head))
    ((structure)
     (%fault head (car head) ": expected a function after the open parenthesis, but found a structure type "
             "(do you mean make-" (car head) ")"))
    ((#f)
     (cond ((%open? scope) #t)
           ((memq (car head) '(quasiquote unquote unquote-splicing))
            (%fault form (car head) ": this needs Beginning Student with List Abbreviations, or a later language"))
           (else (%fault head (car head) ": this function is not defined"))))
    (else
     (when (< (%level scope) 3)
       (cond ((number? kind) (%check-count form kind kind parts))
             ((eq? kind 'variadic) (%check-count form 2 #f parts))
             ((not (eq? kind 'function)) (%not-a-call head "found a variable"))))
     (%check-each scope parts))))

;;; Forms. `parts` are those after the head.

(define (%check-form scope form parts)
  (let ((name (%head form)))
    (case name
      ((if) (%check-parts form 3 "a question and two answers" parts) (%check-each scope parts))
      ((when unless) (%check-parts form 2 "a question and an answer" parts) (%check-each scope parts))
      ((and or) (%check-count form 2 #f parts) (%check-each scope parts))
      ((cond) (%check-cond scope form parts))
      ((else) (%misplaced-else form))
      ((quote) (%check-parts form 1 "one part after quote" parts) (%check-quoted scope form (car parts)))
      ((quasiquote) (%check-parts form 1 "one part after quasiquote" parts) (%check-template scope (car parts) 0))
      ((unquote) (%fault form "unquote: misuse of a comma or unquote, not under a quasiquoting backquote"))
      ((unquote-splicing)
       (%fault form "unquote-splicing: misuse of ,@ or unquote-splicing, not under a quasiquoting backquote"))
      ((lambda λ)
       (when (< (%level scope) 4) (%fault form "lambda: found a lambda that is not a function definition"))
       (%check-lambda scope form parts))
      ((local) (%check-local scope form parts))
      ((let let* letrec recur) (%check-let scope form parts))
      ((time delay) (%check-body scope form (%text "after " name) parts))
      ((begin begin0)
       (when (null? parts) (%expected form (%text "at least one expression after " name) parts))
       (%check-each scope parts))
      ((set!) (%check-parts form 2 "a variable and an expression" parts) (apply %check-assignment scope form parts))
      ((case) (%check-case scope form parts))
      ((define define-struct) (%fault form name ": found a definition that is not at the top level"))
      ((require) (%fault form "require: found a module require that is not at the top level"))
      (else (%fault form name ": found a test that is not at the top level")))))

(define (%check-parts form count what parts)
  (unless (= (length parts) count)
    (%fault form (%head form) ": expected " what ", but "
            (if (null? parts)
                "nothing's there"
                (%text "found " (if (< (length parts) count) "only " "") (%counted (length parts) "part"))))))

(define (%check-body scope form where parts)
  (cond ((null? parts) (%expected form (%text "an expression " where) parts))
        ((pair? (cdr parts))
         (%fault (cadr parts) (%head form) ": expected only one expression " where ", but found "
                 (%counted (length (cdr parts)) "extra part")))
        (else (%check scope (car parts)))))

;; Gives the two parts of a clause.
(define (%clause form what clause)
  (let ((parts (if (%group? clause) (%parts clause) (%expected form what (list clause)))))
    (if (= (length parts) 2)
        parts
        (%fault clause (%head form) ": expected " what ", but found "
                (case (length parts)
                  ((0) "an empty part")
                  ((1) "a clause with only one part")
                  (else (%text "a clause with " (length parts) " parts")))))))

(define (%check-cond scope form clauses)
  (when (null? clauses) (%expected form "a clause after cond" clauses))
  (pair-for-each (lambda (rest)
                   (let ((parts (%clause form "a clause with a question and an answer" (car rest))))
                     (cond ((not (eq? (caar parts) 'else)) (%check-each scope parts))
                           ((null? (cdr rest)) (%check scope (cadr parts)))
                           (else (%fault (car rest) "cond: found an else clause that isn't the last clause in its "
                                         "cond expression")))))
                 clauses))

(define (%check-case scope form parts)
  (when (< (length parts) 2) (%expected form "an expression and at least one clause" '()))
  (%check scope (car parts))
  (for-each (lambda (clause) (%check scope (cadr (%clause form "a clause with choices and an answer" clause))))
            (cdr parts)))

(define (%check-assignment scope form name value)
  (unless (%name? name) (%expected form "a variable after set!" (list name)))
  (let ((kind (%kind scope name)))
    (cond ((not kind) (%check scope name))
          ((not (or (number? kind) (eq? kind 'variable)))
           (%fault name "set!: expected a mutable variable after set!, but found a variable that cannot be modified: "
                   (car name)))))
  (%check scope value))

;;; The teachpacks' forms. Only their expressions are checked, and only if their shape is right.

(define (%check-library-form scope form parts)
  (define (two? part) (and (list? (car part)) (= (length (car part)) 2)))
  (define (with-variables pattern) (%with-names scope (%pattern-variables pattern) 'variable))
  (cond ((and (eq? (%head form) 'match) (pair? parts) (every two? (cdr parts)))
         (%check scope (car parts))
         (for-each (lambda (clause) (%check (with-variables (caar clause)) (cadr (%parts clause)))) (cdr parts)))
        ((and (string-prefix? "for" (symbol->string (%head form))) (= (length parts) 2) (list? (caar parts))
              (every two? (%parts (car parts))))
         (%check (with-variables (cons 'list (map car (caar parts)))) (cadr parts)))))

(define (%pattern-variables pattern)
  (define (all-names x) (cond ((symbol? x) (list x)) ((list? x) (append-map all-names x)) (else '())))
  (cond ((symbol? pattern) (list pattern))
        ((not (and (pair? pattern) (list? pattern) (pair? (cdr pattern)))) '())
        (else (case (car pattern)
                ((quote) '())
                ((?) (append-map %pattern-variables (cddr pattern)))
                ((struct quasiquote) (lset-difference eq? (all-names (last pattern)) '(quote unquote)))
                (else (append-map %pattern-variables (cdr pattern)))))))

;;; Quotation

(define (%check-quoted scope form part)
  (cond ((or (%name? part) (null? (car part))) #t)
        ((= (%level scope) 1)
         (%fault form "quote: expected the name of a symbol or () after the quote, but " (%found part)))
        ((%group? part) (for-each (lambda (inner) (%check-quoted scope form inner)) (%parts part)))))

;; `depth` counts the backquotes inside the outermost one.
(define (%check-template scope part depth)
  (when (%group? part)
    (let* ((parts (%parts part))
           (inner (case (%head part) ((quasiquote) (+ depth 1)) ((unquote unquote-splicing) (- depth 1)) (else depth))))
      (if (< inner 0)
          (%check-each scope (cdr parts))
          (for-each (lambda (part) (%check-template scope part inner)) parts)))))
