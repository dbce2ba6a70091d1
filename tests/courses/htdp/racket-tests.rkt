#lang racket
(require test-engine/racket-tests)

(struct point (x y) #:transparent)

(check-expect (mirror (point 1 2)) (point 2 1))
(check-within (point-x (mirror (point 0 1.01))) 1 0.1)
(check-error (mirror 'p) "mirror: not a point")
(check-expect (map mirror '()) empty)

(define (mirror p) (if (point? p) (point (point-y p) (point-x p)) (error 'mirror "not a point")))

(mirror (point 3 4))
(test)
