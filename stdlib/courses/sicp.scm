;;; The small names that Structure and Interpretation of Computer Programs takes for granted.

(define true #t)
(define false #f)
(define nil '())

(define (inc x) (+ x 1))
(define (dec x) (- x 1))
(define (identity x) x)
(define (cube x) (* x x x))
(define (-1+ n) (- n 1))
(define (false? x) (eq? x #f))
