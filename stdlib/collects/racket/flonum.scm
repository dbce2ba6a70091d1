;;; racket/flonum and racket/fixnum: arithmetic that takes only one kind of number.

(define-syntax %define-restricted
  (syntax-rules ()
    ((_ fits? (name general) ...)
     (begin (define (name . numbers)
              (for-each (lambda (x) (unless (fits? x) (%expected 'name (symbol->string 'fits?) x))) numbers)
              (%apply general numbers))
            ...))))

(%define-restricted flonum?
  (fl+ +) (fl- -) (fl* *) (fl/ /) (fl= =) (fl< <) (fl> >) (fl<= <=) (fl>= >=) (flabs abs) (flmin min) (flmax max)
  (flround round) (flfloor floor) (flceiling ceiling) (fltruncate truncate) (flsin sin) (flcos cos) (fltan tan)
  (flatan atan) (flexp exp) (fl->exact-integer exact) (fl->fx exact)
  (flsqrt (%on-the-reals sqrt)) (fllog (%on-the-reals log)) (flexpt (%on-the-reals expt)))

(define (%on-the-reals f) (lambda numbers (let ((result (%apply f numbers))) (if (real? result) result +nan.0))))

(%define-restricted fixnum?
  (fx+ +) (fx- -) (fx* *) (fx= =) (fx< <) (fx> >) (fx<= <=) (fx>= >=) (fxabs abs) (fxmin min) (fxmax max)
  (fxquotient quotient) (fxremainder remainder) (fxmodulo modulo) (fx->fl inexact) (->fl inexact))
