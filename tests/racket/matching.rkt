#lang racket
(require "parts/try.rkt")
(struct leaf (value) #:transparent)
(struct node (left right))
(struct red-node node (shade))
(define-struct app (operator operand) #:transparent)

(define (describe x)
  (match x
    ['() 'empty]
    [(or 0 1) 'bit]
    [(? number? n) #:when (< n 0) (list 'negative n)]
    [(and n (? integer?) (not 7)) (list 'integer n)]
    ["text" 'the-text]
    [(regexp #rx"^(a+)(b*)$" (list _ as bs)) (list as bs)]
    [#\a 'letter]
    [#t 'true]
    ['name 'the-name]
    [(list a a) (list 'twice a)]
    [(list 'let (list (list names inits) ...) body ..1) (list names inits body)]
    [`(lambda (,(? symbol? xs) ...) ,body) (list 'function xs body)]
    [`(if ,test ,@branches) (list test branches)]
    [`(,first . ,(? symbol? tail)) (list 'dotted first tail)]
    [(list-rest 'a b more) (list b more)]
    [(list _ ... 'end last) last]
    [(cons head _) head]
    [(vector a b ...) (list a b)]
    [(box (leaf v)) v]
    [(red-node _ _ shade) shade]
    [(node (leaf l) (struct leaf (r))) (define sum (+ l r)) (* 2 sum)]
    [(app f a) (list f a)]
    [(hash-table ('k v)) v]
    [else 'other]))

(for ([x (list '() 1 -4 8 7 "text" "aab" #\a #t 'name '(2 2) '(let ((a 1) (b 2)) a b) '(let () 1) '(lambda (x y) x) '(if a b c)
               '(1 . z) '(a b c d) '(1 2 end 3) '(9 8 7) (vector 1 2 3) (box (leaf 5)) (red-node 1 2 'dark)
               (node (leaf 1) (leaf 2)) (make-app 'f 1) (hash 'k 6) 'unknown)])
  (println (describe x)))

(define/match (zip xs ys)
  [('() _) '()]
  [((cons x xs) (cons y ys)) (cons (list x y) (zip xs ys))])
(match-define (list one two) '(1 2))
(define limit 3)

(try (zip '(1 2) '(a b)) (list one two)
     (match* (1 2) [(1 b) b])
     ((match-lambda [(list a b) (+ a b)]) '(1 2))
     ((match-lambda* [(list a b) (+ a b)]) 1 2)
     (match-let ([(cons a b) '(1 . 2)] [(list c) '(3)]) (list a b c))
     (match-let* ([(list a) '(1)] [b (+ a 1)]) b)
     (match-let loop ([(cons a rest) '(1 2 3)]) (if (null? rest) a (loop rest)))
     (match 3 [(== limit) 'same])
     (match 4 [n (=> fail) (if (even? n) (fail) n)] [_ 'gave-up])
     (match '(1 2 3) [(list-no-order 3 a b) (list a b)])
     (match '((1 2) (3)) [(list (list xs ...) ...) xs])
     (match '(a 1) [(or (list 'b n) (list _ n)) n])
     (match '(+ 1 2) [(list (and op (or '+ '-)) l r) (list op l r)])
     (match (leaf 1) [(struct* leaf ([value v])) v])
     (match '(x 1) [(list list first) (cons list first)])
     (match '(1 2) [`(,a ,b) #:when (> a b) 'down] [`(,a ,b) 'up])
     (match (mcons 1 2) [(mcons a b) b])
     (match/values (values 1 2) [(a b) (+ a b)])
     (match '(1 "a") [(list a) a])
     (match-let ([(list a) 5]) a))
