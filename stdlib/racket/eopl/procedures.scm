;;; The small procedures of EOPL.

(define (eopl:error . arguments) (%apply error arguments))
(define (eopl:printf pattern . arguments) (display (%format 'printf pattern arguments)))
(define (eopl:pretty-print x . port) (%apply pretty-print (cons x port)))

(define eopl:error-stop #f)
(define (install-eopl-exception-handler) (void))

(define (always? x) #t)
(define (maybe fits?) (lambda (x) (or (not x) (fits? x))))
(define (list-of fits?) (lambda (x) (and (list? x) (andmap fits? x) #t)))

(define (%bad-field variant field x) (error variant "bad value for ~a field: ~s" field x))
