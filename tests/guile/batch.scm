;;; For Guile: runs many programs in one process, each in a module of its own, and prints a line for each answer.

(define (evaluate text module)
  (let ((port (open-input-string text)))
    (let loop ((value #f))
      (let ((form (read port)))
        (if (eof-object? form) value (loop (eval form module)))))))

;; Guile binds the literals of the derived forms, only to refuse them. To Treacle they are unbound.
(define (kind-of-error kind . details)
  (if (and (eq? kind 'syntax-error) (memq (car details) '(else => unquote))) 'unbound-variable kind))

;; An answer is the term's output and then its value, or else the kind of error that it raised.
(define (answer-each definitions . terms)
  (let ((module (make-fresh-user-module)))
    (evaluate "(use-modules (srfi srfi-11) (srfi srfi-34))" module)
    (evaluate definitions module)
    (for-each (lambda (term)
                (write (catch #t (lambda () (evaluate term module)) kind-of-error))
                (newline))
              terms)))
