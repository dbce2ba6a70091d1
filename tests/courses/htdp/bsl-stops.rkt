#lang htdp/bsl
; An error outside a test ends the run, and no test is reported.
(define (sign n) (cond [(< n 0) "-"] [(> n 0) "+"]))

(check-expect (sign 1) "+")
(sign -2)
(sign 0)
(sign 2)
