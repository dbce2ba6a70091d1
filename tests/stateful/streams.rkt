#lang racket/base
(require racket/set racket/stream)
(define (from n) (stream-cons n (begin (display n) (from (+ n 1)))))
(define s (from 0))
(define seen (mutable-set 1))
(display (+ (stream-first (stream-rest s)) (stream-first (stream-rest s))))
(display (begin (set-add! seen 2) (set-count seen)))
