;;; `eval`, `load` and their environments.

;; An environment holds the number of a module, or #f for the program's own.
(define %environment-type ((%primitive record-type) 'environment '(module) #f #f #t))

(define (%environment module) ((%primitive record) %environment-type module))

(define (environment? x) ((%primitive record-of?) x %environment-type))

(define (%module-of who optional)
  (cond ((null? optional) (%module-of who (list (current-namespace))))
        ((environment? (car optional)) ((%primitive record-ref) (car optional) %environment-type 0))
        (else (error (string-append who ": expected an environment, found") (car optional)))))

(define %interaction-environment (%environment #f))

(define (interaction-environment) %interaction-environment)

(define system-global-environment %interaction-environment)

(define user-initial-environment %interaction-environment)

(define (nearest-repl/environment) %interaction-environment)

(define (the-environment) %interaction-environment)

(define (current-module) %interaction-environment)

(define (%new-environment) (%in-new-module %environment-type))

;; Modules are few, so each list of imports has one environment.
(define %environments '())

(define (environment . imports)
  (cond ((assoc imports %environments) => cdr)
        (else (let ((made (%new-environment)))
                (eval (cons 'import imports) made)
                (set! %environments (cons (cons imports made) %environments))
                made))))

(define (scheme-report-environment . version) (environment '(scheme r5rs)))

(define (null-environment . version) (environment))

;; A fault in the datum's syntax is looked for beforehand only if a handler could be given it.
(define (eval datum . within)
  (let ((place (%where)) (module (%module-of "eval" within)) (checks (pair? (%handlers (%state)))))
    (%eval datum module place checks)))

(define (primitive-eval datum) (eval datum))

;;; Racket's namespaces. Each has all the names of the program's dialect from the start.

(define (make-base-namespace) (%new-environment))

(define (make-base-empty-namespace) (%new-environment))

(define (namespace? x) (environment? x))

(define current-namespace (make-parameter %interaction-environment))

(define (namespace-require library . within)
  (eval (list 'require library) (if (pair? within) (car within) (current-namespace))))

(define-syntax define-namespace-anchor
  (syntax-rules ()
    ((_ name) (define name (%environment (%this-module name))))))

(define (namespace-anchor->namespace anchor) anchor)

;;; `load`

(define %loading (make-parameter 0))

;; As in MIT Scheme, the extension may be left out.
(define (load path . within)
  (unless (string? path) (error "load: expected a string, found" path))
  (%ask "load" 'deliver-output)
  (let* ((place (%where))
         (module (%module-of "load" within))
         (exact (%forms-in path place))
         (extended (string-append path ".scm"))
         (forms (if (string? exact) (%forms-in extended place) exact)))
    (when (string? forms) (%file-fault (string-append "load: " exact)))
    (when (= (%loading) 200)
      (error (string-append "load: " path " is 200 loads deep; do these files load each other?")))
    (parameterize ((%loading (+ (%loading) 1)))
      (let each ((forms forms))
        (when (pair? forms)
          (let ((form (car forms)))
            (%eval-form form module)
            (each (cdr forms))))))))

(define load-relative load)
