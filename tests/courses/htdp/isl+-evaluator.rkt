;; The first three lines of this file were inserted by DrRacket. They record metadata
;; about the language level of this file in a form that our tools can easily process.
#reader(lib "htdp-intermediate-lambda-reader.ss" "lang")((modname isl+-evaluator) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
(require 2htdp/abstraction)

(define-struct add [left right])
(define-struct fun [parameter body])
(define-struct call [operator operand])

(check-expect (parse '(+ 1 x)) (make-add 1 'x))
(check-error (parse "one") "parse: not an expression: one")
(define (parse s)
  (match s
    [(? number?) s]
    [(? symbol?) s]
    [(list '+ a b) (make-add (parse a) (parse b))]
    [(list 'fun x body) (make-fun x (parse body))]
    [(cons f (cons x '())) (make-call (parse f) (parse x))]
    [other (error 'parse "not an expression: " other)]))

(check-expect (run '((fun x (+ x x)) 0.25)) 0.5)
(check-error (run 'y) "unbound: 'y")
(check-error (run '(1 2)))
(define (run s)
  (local ((define (value e lookup)
            (match e
              [(? number?) e]
              [(? symbol?) (lookup e)]
              [(add a b) (+ (value a lookup) (value b lookup))]
              [(fun x body) (λ (v) (value body (λ (y) (if (symbol=? x y) v (lookup y)))))]
              [(call f x) ((value f lookup) (value x lookup))])))
    (value (parse s) (lambda (y) (error "unbound: " y)))))

(define-type Shape [dot (size number?)] [pair (left Shape?) (right Shape?)])
(define (area s) (type-case Shape s [dot (n) (sqr n)] [pair (a b) (+ (area a) (area b))]))
(check-satisfied (area (pair (dot 1) (dot 2))) (lambda (n) (= n 5)))

(parse '((fun x x) 2))
(pair (dot 1) (dot 2))
(for/list ([i (in-naturals 1)] [letter "abc"]) (list i letter))
(for*/list ([i 3] [j i]) (make-posn i j))
(list (for/sum ([i (in-range 1 10 3)]) i) (for/and ([i 3]) (< i 2)) (for/or ([i '(1 2)]) (and (even? i) #true)))
(match (make-posn 3 4) [(posn x 0) x] [(posn _ y) y])
(recur count ([n 3] [done '()]) (if (zero? n) done (count (sub1 n) (cons n done))))
