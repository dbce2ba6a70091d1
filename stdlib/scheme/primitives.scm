;;; The procedures of R7RS that are primitives of the same name, in the order of the report.

;; Another name for the keyword itself, so that it takes no step and can be shadowed apart.
(import (%alias λ lambda))

;; Equivalence
(define-primitives eq? eqv? equal?)

;; Numbers
(define-primitives
  number? complex? real? rational? integer? exact? inexact? exact-integer? finite? infinite? nan?
  = < > <= >= zero? positive? negative? odd? even? max min
  + * - / abs quotient remainder modulo floor-quotient floor-remainder truncate-quotient truncate-remainder
  gcd lcm numerator denominator floor ceiling truncate round
  exp log sin cos tan asin acos atan square sqrt expt
  exact inexact exact->inexact inexact->exact number->string string->number)

;; Booleans
(define-primitives not boolean? boolean=?)

;; Pairs and lists
(define-primitives
  pair? cons car cdr set-car! set-cdr!
  caar cadr cdar cddr
  caaar caadr cadar caddr cdaar cdadr cddar cdddr
  caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
  cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
  null? list? make-list list length append reverse list-tail list-ref memq memv assq assv list-copy)

;; Symbols
(define-primitives symbol? symbol=? symbol->string string->symbol)

;; Characters
(define-primitives
  char? char=? char<? char>? char<=? char>=? char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?
  char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case? digit-value
  char->integer integer->char char-upcase char-downcase char-foldcase)

;; Strings
(define-primitives
  string? make-string string string-length string-ref string-set!
  string=? string<? string>? string<=? string>=? string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?
  string-upcase string-downcase string-foldcase
  substring string-append string->list list->string string-copy string-copy! string-fill!)

;; Vectors
(define-primitives
  vector? make-vector vector vector-length vector-ref vector-set!
  vector->list list->vector vector->string string->vector vector-copy vector-copy! vector-append vector-fill!)
