#lang racket
(require "parts/try.rkt")
(struct account (owner [balance #:mutable]) #:guard (λ (owner balance name) (if (< balance 0) (error name "in debt") (values owner balance))))
(struct exn:empty exn:fail (where))
(define (one x) x)
(try (error "plain") (error "with" 1 'a "b") (error 'who "text ~a ~s" "a" "b") (error 'alone)
     (raise-user-error 'who "bad ~a" 1) (raise-argument-error 'f "number?" "x") (raise-argument-error 'f "number?" 1 'a 'b)
     (raise-arguments-error 'f "no good" "size" 3 "name" 'a) (raise-type-error 'f "number" 'a)
     (car '()) (cdr 5) (cadr '(1)) (first '()) (rest '()) (second '(1)) (last '()) (length 5) (reverse 5) (list-ref '(1) 3) (list-tail '(1) 3)
     (append 1 '(2)) (take '(1) 2) (map add1 5) (map + '(1) '(1 2)) (foldl + 0 5) (filter 1 '()) (apply + 1) (assoc 1 '(1))
     (+ 1 'a) (- "a") (* 2 #t) (< 1 'a) (= 1 "a") (zero? 'a) (add1 #f) (even? 1.5) (sqrt 'a) (max 'a 1) (abs "a")
     (/ 1 0) (/ 1.0 0) (modulo 1 0) (quotient 1 0) (remainder 1 0) (modulo 1.5 2) (inexact->exact +inf.0)
     (string-append "a" 1) (string-length 1) (string-ref "abc" 3) (substring "abc" 2 5) (substring "abc" 4) (symbol->string "a")
     (string->symbol 1) (string=? "a" 1) (symbol=? 'a 1) (string->number 1) (number->string 'a) (char->integer 1) (list->string '(1))
     (vector-ref (vector 1) 1) (vector-ref (vector) 0) (vector-ref '(1) 0) (vector-set! (vector 1) 2 0)
     (hash-ref (hash) 'a) (hash-ref 1 2) (hash-set! (hash) 1 2) (hash-set (make-hash) 1 2) (unbox 1) (mcar '(1))
     (one) (one 1 2) (cons 1) (5 3) ('f) (account 'a -1) (account 'a) (account-owner 5) (set-account-balance! 5 1)
     (format "~a") (format "~a" 1 2))

(define (kind thunk)
  (with-handlers ([exn:fail:contract:divide-by-zero? (λ (e) 'zero)]
                  [exn:fail:contract:arity? (λ (e) 'arity)]
                  [exn:fail:contract? (λ (e) 'contract)]
                  [exn:empty? exn:empty-where]
                  [exn:misc:match? (λ (e) 'match)]
                  [exn:fail:user? (λ (e) 'user)]
                  [exn:fail? (λ (e) 'fail)]
                  [symbol? values])
    (thunk)))
(map kind (list (λ () (/ 1 0)) (λ () (one)) (λ () (car 1)) (λ () (match 1 [2 3])) (λ () (raise-user-error "u")) (λ () (error "e"))
                (λ () (raise 'thrown)) (λ () (raise (exn:empty "none" (current-continuation-marks) 'queue))) (λ () 1)))
(with-handlers ([number? add1]) (with-handlers ([string? values]) (raise 1)))
(with-handlers ([void (λ (e) (display "handler ") e)]) (dynamic-wind void (λ () (raise 2)) (λ () (display "after "))))
(error 'last "this one is not caught")
(displayln "not reached")
