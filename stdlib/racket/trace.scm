;;; racket/trace.

(define-syntax trace (syntax-rules () ((_ name ...) (begin (set! name (%traced 'name name)) ...))))
(define-syntax untrace (syntax-rules () ((_ name ...) (begin (set! name (%untraced name)) ...))))

(define-syntax trace-define
  (syntax-rules ()
    ((_ (name . formals) body ...) (trace-define name (lambda* formals body ...)))
    ((_ name value) (define name (%traced 'name value)))))

(define-syntax trace-lambda
  (syntax-rules () ((_ #:name name formals body ...) (%traced 'name (lambda* formals body ...)))))

(define-syntax trace-let
  (syntax-rules ()
    ((_ name ((variable value) ...) body ...)
     ((let () (trace-define (name variable ...) body ...) name) value ...))))

(define %originals '())

(define (%untraced f) (cond ((assq f %originals) => cdr) (else f)))

;; The number of traced calls that wait for a result, and the context in which the innermost one's body runs.
(define %open-traces (make-parameter (cons 0 #f)))

(define (%trace-line mark depth text)
  (let ((marks (lambda (size) (%padding (string mark #\space) size))))
    (displayln (string-append (if (< depth 10) (marks (+ depth 1)) (format "~a[~a] " (marks 7) depth)) text))))

;; A call in tail position takes the place of the one that made it, and so has no line for its result.
(define (%traced name f)
  (define (traced . arguments)
    (let* ((open (%open-traces))
           (texts (map (lambda (x) (if (keyword? x) (~s x) (~v x))) arguments))
           (call (format "(~a)" (%join (cons (~s name) texts) " "))))
      (%capture
       (lambda (context)
         (cond ((%same-context? context (cdr open))
                (%trace-line #\> (- (car open) 1) call)
                (%apply f arguments))
               (else
                (%trace-line #\> (car open) call)
                (let* ((inner (cons (+ (car open) 1) #f))
                       (result (parameterize ((%open-traces inner))
                                 (%capture (lambda (context) (set-cdr! inner context) (%apply f arguments))))))
                  (%trace-line #\< (car open) (%join (map ~v (%receive result list)) "\n "))
                  result)))))))
  (cond ((assq f %originals) f)
        (else (%check-procedure 'trace f)
              (set! %originals (cons (cons traced f) %originals))
              traced)))
