;;; The harness. `(check EXPRESSION DATUM ...)` wants each expression to give the datum after it, which is not evaluated.
;;; The datum `!` wants an error. Floats need only be close. Nothing is printed for a check that passes.

(define (close? a b)
  (cond ((and (number? a) (number? b) (inexact? a) (inexact? b) (finite? a) (not (zero? a)))
         (and (eq? (real? a) (real? b)) (< (magnitude (- a b)) (* 1e-12 (magnitude a)))))
        ((and (pair? a) (pair? b)) (and (close? (car a) (car b)) (close? (cdr a) (cdr b))))
        (else (equal? a b))))

(define (run-check expression thunk wanted)
  (let ((found (guard (condition (else (if (eq? wanted '!) '! (list 'raised condition)))) (thunk))))
    (unless (close? wanted found)
      (for-each (lambda (label value) (display label) (write value))
                '("" " gave " " and not ") (list expression found wanted))
      (newline))))

(define-syntax check
  (syntax-rules ()
    ((_) (begin))
    ((_ expression datum . more) (begin (run-check 'expression (lambda () expression) 'datum) (check . more)))))

;; Checks that Guile 3.0 fails, because it departs from the report or leaves the choice open.
(define-syntax check-here
  (syntax-rules ()
    ((_ . checks) (cond-expand (treacle (check . checks)) (else #f)))))

(define-syntax all-values
  (syntax-rules ()
    ((_ expression) (call-with-values (lambda () expression) list))))

(define (read-from text) (read (open-input-string text)))

(define (output-of procedure . arguments)
  (let ((port (open-output-string)))
    (apply procedure (append arguments (list port)))
    (get-output-string port)))
