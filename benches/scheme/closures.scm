; expect: 12007000000
(define (compose f g) (lambda (x) (f (g x))))
(define (adder n) (lambda (x) (+ x n)))
(define (fold-up f total from to)
  (if (> from to) total (fold-up f (f total from) (+ from 1) to)))
(define (pipeline n) (compose (adder n) (compose (lambda (x) (* x 2)) (adder 1))))
(define (once) (fold-up (lambda (total n) (+ total ((pipeline n) n))) 0 1 4000))
(fold-up (lambda (total turn) (+ total (once))) 0 1 500)
