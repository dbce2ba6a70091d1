#lang htdp/asl
(define-struct account [owner balance])
(define opened 0)

(define (open! owner)
  (begin (set! opened (add1 opened)) (make-account owner 0)))

(define (pay! a amount)
  (begin0 (account-balance a)
          (when (positive? amount) (set-account-balance! a (+ (account-balance a) amount)))))

(define a (open! "Ada"))
(pay! a 2.5)
(list a opened)

(define visits (make-hash))
(for-each (lambda (day) (hash-update! visits day add1 0)) '(mon tue mon))
(hash-ref visits 'mon)

(define squares (build-vector 3 sqr))
(vector-set! squares 0 (box "first"))
squares
(let loop ([i 0]) (unless (= i 2) (begin (printf "~a: ~s~n" i (list i "x" #true)) (loop (add1 i)))))
(case opened [(0) 'none] [(1 2) 'few] [else 'many])
(match (list 1 (make-posn 2 3)) [(list n (struct posn (x y))) (+ n x y)])
(list a a)
(shared ([ring (cons 1 (cons 2 ring))]) ring)

(check-expect (begin (pay! a 1) (account-balance a)) 3.5)
(check-expect (force (delay opened)) 1)
