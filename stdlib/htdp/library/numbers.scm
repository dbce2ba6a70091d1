;;; The teaching languages' functions on numbers, beyond Scheme's.

(import (%alias %scheme-random random))

(define pi 3.141592653589793)
(define e 2.718281828459045)

(define (%checked name test words x) (if (test x) x (%complain name ": expects " words ", given " (%value x))))

(define (add1 n) (+ (if (number? n) n (%checked 'add1 number? "a number" n)) 1))
(define (sub1 n) (- (if (number? n) n (%checked 'sub1 number? "a number" n)) 1))
(define (sqr n) (if (number? n) (* n n) (%complain "sqr: expected a number; given " (%value n))))

(define (sgn x)
  (cond ((or (zero? (%checked 'sgn real? "a real" x)) (nan? x)) x)
        ((exact? x) (if (positive? x) 1 -1))
        (else (if (positive? x) 1.0 -1.0))))

(define (integer-sqrt n)
  (let* ((whole (%call integer-sqrt (abs (exact (%checked 'integer-sqrt integer? "an integer" n)))))
         (root (if (exact? n) whole (inexact whole))))
    (if (negative? n) (make-rectangular 0 root) root)))

(define (=~ a b tolerance) (<= (magnitude (- a b)) tolerance))

(define (random . limit)
  (cond ((null? limit) (%scheme-random 1.0))
        ((pair? (cdr limit)) (%wrong-count 'random 1 1 (length limit)))
        ((and (exact-integer? (car limit)) (<= 1 (car limit) 4294967087)) (%scheme-random (car limit)))
        (else (%complain "random: expects (or/c (integer-in 1 4294967087) pseudo-random-generator?) or a "
                         "pseudo-random-generator, given " (%value (car limit))))))

(define (number->string-digits x places)
  (let* ((scale (expt 10 places)) (rounded (/ (round (* (exact x) scale)) scale)))
    (number->string (if (integer? rounded) rounded (inexact rounded)))))

(define (current-seconds) (current-time))
(define (current-milliseconds) (exact (floor (* 1000 (current-second)))))
