#lang plai
(define-type Expr
  [num (n number?)]
  [id (name symbol?)]
  [binop (op procedure?) (left Expr?) (right Expr?)]
  [if0 (test Expr?) (then Expr?) (otherwise Expr?)]
  [fun (params (listof symbol?)) (body Expr?)]
  [rec (name symbol?) (value Expr?) (body Expr?)]
  [app (callee Expr?) (args (listof Expr?))])

(define-type Value
  [numV (n number?)]
  [closureV (params (listof symbol?)) (body Expr?) (env Env?)])

(define-type Env
  [mtEnv]
  [anEnv (name symbol?) (value (box/c (or/c false/c Value?))) (rest Env?)])

(define operators (list (list '+ +) (list '- -) (list '* *) (list '/ /)))

(define (parse s)
  (match s
    [(? number?) (num s)]
    [(? symbol?) (id s)]
    [(list (? (λ (op) (assq op operators)) op) l r) (binop (second (assq op operators)) (parse l) (parse r))]
    [(list 'with (list (list names values) ...) body) (app (fun names (parse body)) (map parse values))]
    [(list 'if0 a b c) (if0 (parse a) (parse b) (parse c))]
    [(list 'fun params body) (fun params (parse body))]
    [(list 'rec (list name value) body) (rec name (parse value) (parse body))]
    [(cons f args) (app (parse f) (map parse args))]
    [else (error 'parse "bad syntax: ~a" s)]))

(define (lookup name env)
  (type-case Env env
    [mtEnv () (error 'lookup "no binding for ~s" name)]
    [anEnv (bound value rest) (if (symbol=? bound name) (unbox value) (lookup name rest))]))

(define (interp expr env)
  (type-case Expr expr
    [num (n) (numV n)]
    [id (name) (lookup name env)]
    [binop (op l r) (numV (op (numV-n (interp l env)) (numV-n (interp r env))))]
    [if0 (a b c) (interp (if (zero? (numV-n (interp a env))) b c) env)]
    [fun (params body) (closureV params body env)]
    [rec (name value body)
         (local [(define holder (box #f)) (define inner (anEnv name holder env))]
           (set-box! holder (interp value inner))
           (interp body inner))]
    [app (callee args)
         (type-case Value (interp callee env)
           [closureV (params body saved)
                     (interp body (foldl (λ (p a rest) (anEnv p (box (interp a env)) rest)) saved params args))]
           [else (error "not a function:" callee)])]))

(define (run s) (interp (parse s) (mtEnv)))

(parse '{with {{x 1}} {+ x 2}})
(run '{fun {x} x})
(run '{rec {f {fun {} 1}} f})
(test (run '{with {{x 5} {y 3}} {+ x y}}) (numV 8))
(test (run '{rec {fact {fun {n} {if0 n 1 {* n {fact {- n 1}}}}}} {fact 10}})
      (numV 3628800))
(test (run '1) (numV 2))
(test (run '{/ 1 0}) 'fails)
(test (sqrt 2) 1.414)
(test `(a ,(+ 1 2) "s") '(a 3 "s"))
(test/exn (run 'y) "no binding")
(test/exn (run '{1 2}) "not a function")
(test/exn (parse "text") "")
(test/exn (num 'a) "contract")
(test/pred (run '{fun {} 1}) closureV?)
(test/regexp (run 'zz) "z+")
(define n (make-num 1))
(set-num-n! n 2)
(match n [(num k) k])
(displayln n)
(with-handlers ([exn:fail? exn-message]) (type-case Env 5 [mtEnv () 1] [else 2]))
(print-only-errors)
(test 1 1)
(length plai-all-test-results)
(test (begin (display "first ") 1) (begin (display "second ") 1))
