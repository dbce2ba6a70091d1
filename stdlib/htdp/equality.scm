;;; Equality that looks inside structures, and takes two images as equal if they look the same.

;; `same-atoms?` compares whatever has no parts. The walk is depth first, with the pairs of parts still to compare in a
;; list. Past a number of steps it remembers what it has met, since a list of the advanced language may hold itself.
(define (%alike? same-atoms? a b)
  (define (parts x) (if (vector? x) (vector->list x) (%fields x)))
  (define (same-kind? a b)
    (if (vector? a)
        (and (vector? b) (= (vector-length a) (vector-length b)))
        (and (%call record? a) (%call record? b) (eq? (%call record-type-of a) (%call record-type-of b))
             (%transparent? a))))
  (let walk ((a a) (b b) (pending '()) (steps 0) (met '()))
    (define (next) (or (null? pending) (walk (caar pending) (cdar pending) (cdr pending) (+ steps 1) met)))
    (define (met-now) (if (and (> steps 0) (= (remainder steps 10007) 0)) (cons (cons a b) met) met))
    (cond ((and (pair? met) (let ((entry (assq a met))) (and entry (eq? (cdr entry) b)))) (next))
          ((and (pair? a) (pair? b)) (walk (car a) (car b) (cons (cons (cdr a) (cdr b)) pending) (+ steps 1) (met-now)))
          ((and (%image? a) (%image? b)) (and (or (equal? a b) (%same-look? a b)) (next)))
          ((same-kind? a b) (walk '() '() (append (map cons (parts a) (parts b)) pending) (+ steps 1) (met-now)))
          (else (and (same-atoms? a b) (next))))))

;; A Racket program's structure may be opaque, and is then equal only to itself.
(define (%transparent? record) (equal? record (%call list->record (%call record-type-of record) (%fields record))))

(define (%same-look? a b)
  (define (pinhole image) (map exact (or (last (%fields image)) '())))
  (and (equal? (pinhole a) (pinhole b)) (%call drawings-alike? a b)))

;; Until there is an image, Scheme's `equal?` has the last word.
(define %has-images #f)
(define (%note-an-image!) (set! %has-images #t))

(define (%equal? a b) (or (equal? a b) (and %has-images (%alike? equal? a b))))

(define (%within? a b tolerance)
  (%alike? (lambda (a b) (if (and (number? a) (number? b)) (<= (magnitude (- a b)) tolerance) (equal? a b))) a b))

;; A test may not compare what cannot be compared reliably.
(define (%as-expected? a b)
  (define (comparable x)
    (cond ((procedure? x) (%complain "first argument of equality cannot be a function, given " (%value x)))
          ((and (number? x) (inexact? x))
           (%complain "first argument of equality cannot be an inexact number, given " (%value x)))
          (else x)))
  (%alike? (lambda (a b) (or (equal? (comparable a) (comparable b)) (and (%void? a) (%void? b)))) a b))
