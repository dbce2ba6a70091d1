;; An evaluator for a small Scheme, written in Scheme. It only defines things; step a term with it:
;;
;;   treacle step examples/scheme/metacircular.scm --show calls -e "(run '((lambda (x) (* x x)) 3))"

(define (evaluate term env)
  (cond ((symbol? term) (look-up term env))
        ((not (pair? term)) term)
        ((assq (car term) special-forms) => (lambda (entry) ((cdr entry) term env)))
        (else (invoke (evaluate (car term) env) (evaluate-all (cdr term) env)))))

(define (evaluate-all terms env)
  (map (lambda (term) (evaluate term env)) terms))

(define (evaluate-body terms env)
  (cond ((null? (cdr terms)) (evaluate (car terms) env))
        (else (evaluate (car terms) env)
              (evaluate-body (cdr terms) env))))

;;; Procedures

(define-record-type closure (make-closure parameters body env) closure?
  (parameters closure-parameters)
  (body closure-body)
  (env closure-env))

(define (invoke procedure arguments)
  (if (closure? procedure)
      (evaluate-body (closure-body procedure)
                     (extend (closure-env procedure) (closure-parameters procedure) arguments))
      (apply procedure arguments)))

;;; Environments. One is a list of frames, innermost first, and a frame is a list of pairs. The outermost frame holds
;;; the program's definitions, and the primitives lie beyond it.

(define primitives
  (list (cons '+ +) (cons '- -) (cons '* *) (cons '= =) (cons '< <)
        (cons 'cons cons) (cons 'car car) (cons 'cdr cdr) (cons 'null? null?)))

(define (extend env names values)
  (unless (= (length names) (length values))
    (error "wrong number of arguments for" names))
  (cons (map cons names values) env))

(define (binding name env)
  (cond ((null? env) (or (assq name primitives) (error "unbound variable:" name)))
        ((assq name (car env)))
        (else (binding name (cdr env)))))

(define (look-up name env)
  (cdr (binding name env)))

;;; Special forms

(define (evaluate-quote term env)
  (cadr term))

(define (evaluate-if term env)
  (evaluate (if (evaluate (cadr term) env) (caddr term) (cadddr term)) env))

(define (evaluate-lambda term env)
  (make-closure (cadr term) (cddr term) env))

(define (evaluate-let term env)
  (let ((names (map car (cadr term))) (terms (map cadr (cadr term))))
    (evaluate-body (cddr term) (extend env names (evaluate-all terms env)))))

(define (evaluate-begin term env)
  (evaluate-body (cdr term) env))

(define (evaluate-define term env)
  (let ((value (evaluate (caddr term) env)))
    (set-car! env (cons (cons (cadr term) value) (car env)))))

(define (evaluate-set! term env)
  (set-cdr! (binding (cadr term) env) (evaluate (caddr term) env)))

(define special-forms
  (list (cons 'quote evaluate-quote) (cons 'if evaluate-if) (cons 'lambda evaluate-lambda) (cons 'let evaluate-let)
        (cons 'begin evaluate-begin) (cons 'define evaluate-define) (cons 'set! evaluate-set!)))

(define (run term)
  (evaluate term (list '())))
