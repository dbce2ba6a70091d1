;; An evaluator takes over the names `eval` and `apply`, and keeps the originals for its primitives.
(define underlying-apply apply)

(define (eval e env)
  (cond ((symbol? e) (cdr (assq e env)))
        ((not (pair? e)) e)
        ((eq? (car e) 'if) (eval (if (true? (eval (cadr e) env)) (caddr e) (cadddr e)) env))
        ((eq? (car e) 'lambda) (list 'closure (cadr e) (caddr e) env))
        (else (apply (eval (car e) env) (map (lambda (operand) (eval operand env)) (cdr e))))))

(define (apply f arguments)
  (if (pair? f)
      (eval (caddr f) (append (map cons (cadr f) arguments) (cadddr f)))
      (underlying-apply f arguments)))

(define (true? x) (not (false? x)))
(define (false? x) (eq? x false))

(define global (list (cons '* *) (cons '- -) (cons '= =)))

(display (eval '((lambda (f) (f f 20)) (lambda (f n) (if (= n 0) 1 (* n (f f (- n 1)))))) global))
(newline)

;; These are macros or procedures of the library until a file says otherwise.
(define (report) (list (time 1) (assert 2) (cut 3) (receive 4) (first 5) (count 6) (stream 7)))
(define (time x) (* x 10))
(define (assert x) (* x 10))
(define (cut x) (* x 10))
(define (receive x) (* x 10))
(define (first x) (* x 10))
(define (count x) (* x 10))
(define (stream x) (* x 10))
(display (report))
(newline)
