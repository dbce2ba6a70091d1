;;; The forms with which macros are written.

(define-syntax define-syntax-rule
  (syntax-rules ()
    ((_ (name . pattern) template) (define-syntax name (syntax-rules () ((_ . pattern) template))))
    ((_ (name . pattern) documentation template) (define-syntax-rule (name . pattern) template))))

(define-syntax syntax
  (syntax-rules ()
    ((_ template) (%fill-template (%syntax template) '() #f))))

(define-syntax quote-syntax
  (syntax-rules ()
    ((_ template) (%syntax template))))

(define-syntax syntax-case
  (lambda (use)
    (define parts (syntax->list use))
    (define literals (and parts (>= (length parts) 3) (syntax->list (caddr parts))))
    (define (clause written)
      (let ((parts (syntax->list written)))
        (unless (and parts (<= 2 (length parts) 3))
          (syntax-violation #f "expected (PATTERN EXPRESSION) or (PATTERN FENDER EXPRESSION)" use written))
        (let ((procedure (let ((variables (%pattern-variables (car parts) literals)))
                           (lambda (body) (list (%syntax lambda) variables body)))))
          (list (list (%syntax %syntax) (car parts))
                (and (pair? (cddr parts)) (procedure (cadr parts)))
                (procedure (car (reverse parts)))))))
    (unless literals (syntax-violation #f "expected an expression, a list of literals, and then clauses" use))
    (append (list (%syntax %syntax-case) (cadr parts) (list (%syntax %syntax) literals))
            (apply append (map clause (cdddr parts))))))

(define-syntax with-syntax
  (syntax-rules ()
    ((_ ((pattern value) ...) body1 body2 ...)
     (syntax-case (list value ...) () ((pattern ...) (let () body1 body2 ...))))))

(define-syntax with-syntax*
  (syntax-rules ()
    ((_ () body1 body2 ...) (let () body1 body2 ...))
    ((_ (first rest ...) body1 body2 ...) (with-syntax (first) (with-syntax* (rest ...) body1 body2 ...)))))

(define-syntax quasisyntax
  (lambda (use)
    (let ((parts (syntax->list use)))
      (unless (and parts (= (length parts) 2)) (syntax-violation #f "expected one template" use))
      (let ((lifted (%lift-unquoted (cadr parts))))
        (list (%syntax with-syntax) (cdr lifted) (list (%syntax syntax) (car lifted)))))))

;; An expansion is always located at its use, so the first operand of these is not needed.
(define-syntax syntax/loc
  (syntax-rules ()
    ((_ place template) (syntax template))))

(define-syntax quasisyntax/loc
  (syntax-rules ()
    ((_ place template) (quasisyntax template))))

;; What `syntax-rules` comes to as an expression.
(define-syntax %syntax-rules
  (syntax-rules ()
    ((_ (literal ...) ((keyword . pattern) template) ...)
     (lambda (use) (syntax-case use (literal ...) ((_ . pattern) (syntax template)) ...)))))

(define-syntax identifier-syntax
  (syntax-rules ()
    ((_ template) (make-rename-transformer (%syntax template)))))

(define (make-rename-transformer replacement)
  (lambda (use) (if (identifier? use) replacement (cons replacement (cdr (%unwrap use))))))

(define (make-variable-transformer procedure)
  (error "make-variable-transformer: macros that take part in `set!` are not supported"))

(define make-set!-transformer make-variable-transformer)

;;; Code that macros' procedures need. There is one phase, so the program sees it too.

(define-syntax begin-for-syntax
  (syntax-rules ()
    ((_ form ...) (%at-once form ...))))

(define-syntax define-for-syntax
  (syntax-rules ()
    ((_ . parts) (%at-once (define . parts)))))

(define-syntax eval-when
  (syntax-rules (expand compile)
    ((_ () form ...) (begin form ...))
    ((_ (expand . others) form ...) (%at-once form ...))
    ((_ (compile . others) form ...) (%at-once form ...))
    ((_ (situation . others) form ...) (eval-when others form ...))))

;;; Macros that work on plain lists. A symbol in the result means what it does where the macro is used.

(define-syntax define-macro
  (syntax-rules ()
    ((_ (name . formals) body1 body2 ...) (define-macro name (lambda formals body1 body2 ...)))
    ((_ name procedure) (define-syntax name (%on-operands procedure)))))

(define-syntax defmacro
  (syntax-rules ()
    ((_ name formals body1 body2 ...) (define-macro name (lambda formals body1 body2 ...)))))

(define (%on-operands procedure)
  (lambda (use)
    (let ((form (syntax->datum use)))
      (if (and (pair? form) (list? form)) (%apply procedure (cdr form)) (syntax-violation #f "bad syntax" use)))))

;; `rename` gives an identifier that means what it does where the macro is defined.
(define (er-macro-transformer procedure)
  (lambda (use)
    (let ((identifier (lambda (x) (if (symbol? x) (datum->syntax use x) x))))
      (procedure (%written-as-data use)
                 (lambda (name) (if (symbol? name) (datum->syntax #f name) name))
                 (lambda (a b)
                   (let ((a (identifier a)) (b (identifier b)))
                     (if (and (identifier? a) (identifier? b)) (%same-meaning? a b) (equal? a b))))))))

;; An identifier that another macro introduced stays an object, since its symbol would lose that macro's mark.
(define (%written-as-data use)
  (let ((keyword (%first-identifier use)))
    (let convert ((x use))
      (let ((content (%unwrap x)))
        (cond ((symbol? content) (if (eq? (%context-of x) (%context-of keyword)) content x))
              ((pair? content) (cons (convert (car content)) (convert (cdr content))))
              ((vector? content) (vector-map convert content))
              (else content))))))

;; MIT Scheme's syntactic closures. An environment is an identifier that stands in it, or #f for the macro's own.
(define (sc-macro-transformer procedure)
  (lambda (use) (datum->syntax #f (procedure (%written-as-data use) (%first-identifier use)))))

(define (rsc-macro-transformer procedure)
  (lambda (use) (procedure (%written-as-data use) #f)))

(define (close-syntax form environment) (datum->syntax environment form))

(define (make-syntactic-closure environment free-names form)
  (unless (null? free-names) (error "make-syntactic-closure: free names are not supported"))
  (close-syntax form environment))
