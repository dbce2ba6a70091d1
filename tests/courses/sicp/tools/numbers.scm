(define (square x) (* x x))
(define (average a b) (/ (+ a b) 2))
(define (show . items) (for-each display items) (newline))

(define (close-enough? a b) (< (abs (- a b)) 1e-6))

(define (settle improve guess)
  (let ((next (improve guess)))
    (if (close-enough? guess next) next (settle improve next))))
