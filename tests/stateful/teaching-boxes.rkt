#lang htdp/asl
(define (bump! b) (set-box! b (+ 1 (unbox b))))
(display (let ([b (box 1)]) (begin (bump! b) (bump! b) (unbox b))))
(display (let ([v (make-vector 2 0)]) (begin (vector-set! v 0 5) (vector-ref v 0))))
(display (let ([h (make-hash)]) (begin (hash-set! h 'a 1) (hash-set! h 'b 2) (hash-ref h 'a))))
