#lang htdp/bsl
; Whatever the level lacks is free for a program to define, Scheme's keywords among them.
(define-struct time [hours minutes])
(define-struct box [width height])
(define-struct drawing [title artist year])
(define-struct promise [to])

(define (map f) (+ f 1))
(define (sort items) (reverse items))
(define (begin x) (* x 2))
(define (when test) (not test))
(define (do case) (string-append case "!"))
(define (let import) import)
(define (test list) (cons list '()))
(define (square set!) (* set! set!))
(define local "here")

(check-expect (test (map (begin 2))) (cons 5 '()))

(make-time 9 30)
(make-box (square 3) (let 4))
(make-drawing (do "Owl") local 1901)
(make-promise (when #false))
(sort (test 'a))
