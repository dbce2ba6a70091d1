;;; The teaching languages' functions on booleans, symbols, and values of any kind.

(define true #t)
(define false #f)
(define eof (eof-object))

(define (not x) (if (boolean? x) (%call not x) (%complain "not: expected either #true or #false; given " (%value x))))
(define (boolean->string x) (if (%checked 'boolean->string boolean? "a boolean" x) "#true" "#false"))

(define (%both name test words a b)
  (cond ((not (test a)) (%complain name ": expects " words " as 1st argument, given " (%value a)))
        ((not (test b)) (%complain name ": expects " words " as 2nd argument, given " (%value b)))
        (else (%equal? a b))))

(define (boolean=? a b) (%both 'boolean=? boolean? "a boolean" a b))
(define (symbol=? a b) (if (and (symbol? a) (symbol? b)) (%call eq? a b) (%both 'symbol=? symbol? "a symbol" a b)))
(define (image=? a b) (%both 'image=? %image? "an image" a b))

(define (image? x) (%image? x))
(define (struct? x) (%structure? x))
(define (void? x) (%void? x))

(define (equal? a b) (%equal? a b))
(define (equal~? a b tolerance) (%within? a b tolerance))

(define (error . parts)
  (define (text part) (if (string? part) part (%value part)))
  (if (and (pair? parts) (symbol? (car parts)))
      (apply %complain (car parts) ": " (map text (cdr parts)))
      (apply %complain (map text parts))))

(define (%unfinished dots) (%complain dots ": expected a finished expression, but found a template"))

(define (sleep . seconds) (void))
