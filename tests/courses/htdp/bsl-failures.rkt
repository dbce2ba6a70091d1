#lang htdp/bsl
; A test that fails, or that stops with an error, leaves the others to run.
(define (half n) (/ n 2))

(check-expect (half 3) 1.5)
(check-expect (half 3) 1)
(check-expect (half "three") 1.5)
(check-expect (half (sqrt 2)) 0.7)
(check-expect (halve 4) 2)
(check-within (half 3) 1 0.1)
(check-error (half 3))
(check-error (half #false) "another message")
(check-error (first '()) "first: expects a non-empty list; given: '()")
(check-member-of (half 3) 1 2)
(check-range (half 3) 2 3)
(check-satisfied (half 3) integer?)
(half 5)
