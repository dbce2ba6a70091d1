;;; The core's errors, in Racket's words.

;; The note for the last unbound variable, which is no part of Racket's message.
(define %advice "")

(define (%unbound name advice)
  (set! %advice (if advice (string-append "\n= " advice) ""))
  (raise (exn:fail:contract:variable (string-append name ": unbound identifier") (current-continuation-marks)
                                     (string->symbol name))))

(define (%contract-error message irritants) (%raise exn:fail:contract (%message 'error message irritants)))

;; `expected` is a text, or #f if the arity is no single number or least one.
(define (%miscounted who expected arguments)
  (if (ormap keyword? arguments)
      (%raise exn:fail:contract "application: procedure does not accept keyword arguments\n  procedure: "
              (%text (or who 'procedure) 'display))
      (%raise exn:fail:contract:arity (if who (string-append (symbol->string who) ": ") "")
              "arity mismatch;\n the expected number of arguments does not match the given number"
              (if expected (string-append "\n  expected: " expected) "")
              "\n  given: " (number->string (length arguments)))))

(define (%wrong-arity procedure arguments)
  (let count ((rest (%formals procedure)) (least 0))
    (if (pair? rest)
        (count (cdr rest) (+ least 1))
        (%arity-error (object-name procedure) (string-append (if (null? rest) "" "at least ") (number->string least))
                      arguments))))

(define (%not-a-procedure operator arguments)
  (let ((procedure (%struct-procedure operator)))
    (if procedure
        (%apply procedure arguments)
        (raise-arguments-error 'application "not a procedure;\n expected a procedure that can be applied to arguments"
                               "given" operator))))

;;; A primitive's refusal

(define %contracts
  '(("a pair" . "pair?") ("a list" . "list?") ("a number" . "number?") ("a real number" . "real?")
    ("a rational number" . "rational?") ("an integer" . "integer?") ("an exact integer" . "exact-integer?")
    ("a string" . "string?") ("a symbol" . "symbol?") ("a character" . "char?") ("a vector" . "vector?")
    ("a boolean" . "boolean?") ("a keyword" . "keyword?")
    ("a list of pairs" . "(listof pair?)") ("an exact non-negative integer" . "exact-nonnegative-integer?")
    ("an exact integer as an index" . "exact-nonnegative-integer?")))

(define (%refused primitive message arguments)
  (let ((who (object-name primitive)))
    (cond ((%groups "division by zero$" message)
           (%raise exn:fail:contract:divide-by-zero (symbol->string who) ": division by zero"))
          ((%groups ": expected (.*) arguments?, given" message)
           => (lambda (count) (%arity-error who (and (not (%groups " (or|to) " (car count))) (car count)) arguments)))
          ((%groups "^c([ad]+)r$" (symbol->string who))
           => (lambda (path) (%expected who (%path-contract (reverse (string->list (car path)))) (car arguments))))
          ((%groups ": index (-\\d+) is out of range" message)
           => (lambda (index)
                (raise-argument-error who "exact-nonnegative-integer?" 1 (car arguments) (string->number (car index)))))
          ((%groups ": index (\\d+) is out of range" message)
           => (lambda (index) (%out-of-range who (car arguments) (string->number (car index)) arguments)))
          ((%groups "(?s): expected (.*?), found (.*?)(?: …)?$" message)
           => (lambda (parts) (%wrong-argument who (car parts) (cadr parts) arguments message)))
          (else (%fail message)))))

;; The texts of the groups in the first match, or #f.
(define (%groups pattern text)
  (let ((found (%call regex-search pattern text)))
    (and (pair? found) (map (lambda (span) (substring text (car span) (cdr span))) (cdar found)))))

(define (%path-contract path)
  (cond ((null? (cdr path)) "pair?")
        ((char=? (car path) #\a) (string-append "(cons/c " (%path-contract (cdr path)) " any/c)"))
        (else (string-append "(cons/c any/c " (%path-contract (cdr path)) ")"))))

;; The message has the start of the argument at fault, as Scheme writes it.
(define (%wrong-argument who words excerpt arguments message)
  (let ((contract (if (memq who '(< > <= >= max min abs positive? negative? floor ceiling round truncate))
                      '(#f . "real?")
                      (assoc words %contracts)))
        (given (or (memf (lambda (x) (equal? (%call written x) excerpt)) arguments)
                   (memf (lambda (x) (string-prefix? (%call written x) excerpt)) arguments))))
    (cond ((and (equal? words "a list of pairs") given (list? (car given)))
           (raise-arguments-error who "non-pair found in list" "non-pair" (findf (negate pair?) (car given)) "list"
                                  (car given)))
          ((and (equal? words "a list of characters") given (list? (car given)))
           (%expected who "char?" (findf (negate char?) (car given))))
          ((equal? words "a finite number")
           (raise-mismatch-error 'exact "no exact representation for " (car arguments)))
          ((not (and contract given)) (%fail message))
          ((memq who '(symbol=? boolean=?))
           (%apply raise-argument-error (list* who (cdr contract) (- (length arguments) (length given)) arguments)))
          (else (%expected who (cdr contract) (car given))))))

(define (%out-of-range who sequence index arguments)
  (if (or (vector? sequence) (string? sequence))
      (let ((kind (if (vector? sequence) "vector" "string"))
            (size (if (vector? sequence) (vector-length sequence) (string-length sequence))))
        (define (beyond what last)
          (raise-arguments-error
           who (format "~a is out of range\n  ~a: ~a\n  valid range: [0, ~a]" what what index last) kind sequence))
        (cond ((eq? who 'substring) (beyond (if (eqv? index (cadr arguments)) "starting index" "ending index") size))
              ((> size 0) (beyond "index" (- size 1)))
              (else (raise-arguments-error who (string-append "index is out of range for empty " kind)
                                           "index" index kind sequence))))
      (raise-arguments-error who "index too large for list" "index" index "in" sequence)))
