;;; Programs that compute while they expand, on the machine of system/base/ck.scm.

(define (show x) (write x) (newline))

(define-syntax c-quote (syntax-rules (quote) ((_ s 'x) (ck s ''x))))
(define-syntax c-pair (syntax-rules (quote) ((_ s 'head 'tail) (ck s '(head . tail)))))
(define-syntax c-join (syntax-rules (quote) ((_ s '((x ...) ...)) (ck s '(x ... ...)))))
(define-syntax c-each (syntax-rules (quote) ((_ s '(f ...) '(x ...)) (ck s (c-list (f ... 'x) ...)))))
(define-syntax c-list (syntax-rules (quote) ((_ s 'x ...) (ck s '(x ...)))))

;;; Subsets

(define-syntax c-with-and-without
  (syntax-rules (quote)
    ((_ s 'x 'sets) (ck s (c-join (c-list (c-each '(c-pair 'x) 'sets) 'sets))))))

(define-syntax c-subsets
  (syntax-rules (quote)
    ((_ s '()) (ck s '(())))
    ((_ s '(x . rest)) (ck s (c-with-and-without 'x (c-subsets 'rest))))))

(show (ck () (c-quote (c-subsets '(a b c)))))

;;; Fibonacci numbers, in unary

(define-syntax c-fibonacci
  (syntax-rules (quote)
    ((_ s '(a b . rest)) (ck s (c-join (c-list (c-fibonacci '(b . rest)) (c-fibonacci 'rest)))))
    ((_ s 'small) (ck s 'small))))

(show (ck () (c-pair '+ (c-fibonacci '(1 1 1 1 1 1 1 1 1 1)))))

;;; A compiler from infix notation, whose output binds variables

(define-syntax c-infix
  (syntax-rules (quote where)
    ((_ s '(body where name value)) (ck s (c-list 'let (c-list (c-list 'name (c-infix 'value))) (c-infix 'body))))
    ((_ s '(a operator b)) (ck s (c-list 'operator (c-infix 'a) (c-infix 'b))))
    ((_ s '(a operator b . rest)) (ck s (c-infix '((a operator b) . rest))))
    ((_ s 'atom) (ck s 'atom))))

(define-syntax infix (syntax-rules () ((_ . terms) (ck () (c-infix 'terms)))))

(show (let ((s 2) (v 3)) (infix ((s + v * op) where op (v - 10)) where s (s * s))))

;;; Definitions

(define-syntax c-constant (syntax-rules (quote) ((_ s 'name) (ck s '(define name 'name)))))

(ck () (c-pair 'begin (c-each '(c-constant) '(north south))))
(show (list north south))
