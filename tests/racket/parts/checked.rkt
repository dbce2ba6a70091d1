#lang racket
(provide (contract-out [half (-> even? integer?)]) operator)
(provide/contract [mislabel (number? . -> . string?)])
(define (half n) (/ n 2))
(define (mislabel x) x)
(define operator "+")
'printed-when-required
