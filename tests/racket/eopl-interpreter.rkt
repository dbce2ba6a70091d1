#lang eopl
(require "parts/letrec-language.scm" (only-in racket/base with-handlers exn:fail? exn-message))

(define-datatype environment environment?
  (empty-env)
  (extend-env (names (list-of symbol?)) (values (list-of always?)) (rest environment?))
  (extend-env-rec (names (list-of symbol?)) (formals list?) (bodies (list-of expression?)) (rest environment?)))

(define-datatype proc proc?
  (procedure (formals (list-of symbol?)) (body expression?) (env environment?)))

(define (pick name names items) (cond ((null? names) #f) ((eq? name (car names)) items) (else (pick name (cdr names) (cdr items)))))

(define apply-env
  (lambda (env name)
    (cases environment env
      (empty-env () (eopl:error 'apply-env "No binding for ~s" name))
      (extend-env (names values rest) (cond ((pick name names values) => car) (else (apply-env rest name))))
      (extend-env-rec (names formals bodies rest)
        (if (memq name names)
            (procedure (car (pick name names formals)) (car (pick name names bodies)) env)
            (apply-env rest name))))))

(define (value-of exp env)
  (define (values-of exps) (map (lambda (exp) (value-of exp env)) exps))
  (cases expression exp
    (const-exp (n) n)
    (var-exp (name) (apply-env env name))
    (primitive-exp (op operands) (apply (cases operator op (minus () -) (times () *) (else zero?)) (values-of operands)))
    (if-exp (test yes no) (value-of (if (value-of test env) yes no) env))
    (let-exp (names exps body) (value-of body (extend-env names (values-of exps) env)))
    (letrec-exp (names formals bodies body) (value-of body (extend-env-rec names formals bodies env)))
    (call-exp (callee operands)
      (cases proc (value-of callee env)
        (procedure (formals body saved) (value-of body (extend-env formals (values-of operands) saved)))))))

(define (run text) (cases program (scan&parse text) (a-program (exp) (value-of exp (empty-env)))))

(define (report thunk) (eopl:printf "~s~%" (with-handlers ((exn:fail? exn-message)) (thunk))))

(for-each (lambda (text) (report (lambda () (run text))))
          '("let x = 5 y = -2 in -(x, y) % seven" "let in 1" "letter" "(1 2)" "1 2" "if 1 then\n"
            "letrec f(n, a) = if zero?(n) then a else (f -(n,1) *(n,a)) g() = 5 in (f (g) 1)"))
(report (lambda () (scan&parse "letrec f(a, b) = a g() = 1 in (f)")))
(report (lambda () (map cdr (just-scan "let x1 = -3\nin zero?x"))))
(report (lambda () (map cadr (list-the-datatypes))))
(report (lambda () (extend-env '(1) '() (empty-env))))
(report (lambda () (equal? (scan&parse "x") (a-program (var-exp 'x)))))
(run "1")
(eopl:pretty-print (scan&parse "let first = 1000000 second = 2000000 in if zero?(first) then -(first, second) else second"))
(eopl:error 'run "ends here")
