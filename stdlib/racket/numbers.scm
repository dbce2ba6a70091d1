;;; Racket's procedures on numbers, with racket/math.

(define pi 3.141592653589793)

(define (add1 n) (if (number? n) (+ n 1) (%expected 'add1 "number?" n)))
(define (sub1 n) (if (number? n) (- n 1) (%expected 'sub1 "number?" n)))
(define (sqr n) (if (number? n) (* n n) (%expected 'sqr "number?" n)))

(define (sgn x)
  (cond ((or (zero? x) (nan? x)) x) ((exact? x) (if (> x 0) 1 -1)) (else (if (> x 0) 1.0 -1.0))))

(define (exact-nonnegative-integer? x) (and (exact-integer? x) (>= x 0)))
(define (exact-positive-integer? x) (and (exact-integer? x) (> x 0)))
(define (natural? x) (exact-nonnegative-integer? x))
(define (positive-integer? x) (and (integer? x) (> x 0)))
(define (negative-integer? x) (and (integer? x) (< x 0)))
(define (nonnegative-integer? x) (and (integer? x) (>= x 0)))
(define (nonpositive-integer? x) (and (integer? x) (<= x 0)))
(define (fixnum? x) (and (exact-integer? x) (<= -1152921504606846976 x 1152921504606846975)))
(define (flonum? x) (and (real? x) (inexact? x)))
(define (inexact-real? x) (flonum? x))
(define (double-flonum? x) (flonum? x))
(define (real->double-flonum x) (inexact x))

(define (exact-round x) (exact (round x)))
(define (exact-floor x) (exact (floor x)))
(define (exact-ceiling x) (exact (ceiling x)))
(define (exact-truncate x) (exact (truncate x)))

(define (quotient/remainder n d) (values (quotient n d) (remainder n d)))

(define (integer-sqrt n)
  (cond ((not (integer? n)) (%expected 'integer-sqrt "integer?" n))
        ((< n 0) (make-rectangular 0 (integer-sqrt (- n))))
        ((exact? n) (%call integer-sqrt n))
        (else (inexact (%call integer-sqrt (exact n))))))

(define (integer-sqrt/remainder n) (let ((root (integer-sqrt n))) (values root (- n (* root root)))))

(define (order-of-magnitude x)
  (unless (and (rational? x) (> x 0)) (%expected 'order-of-magnitude "(and/c (>/c 0.0) (not/c infinite?))" x))
  (let* ((x (exact x))
         (digits (lambda (n) (string-length (number->string n))))
         (guess (- (digits (numerator x)) (digits (denominator x)))))
    (if (< x (expt 10 guess)) (- guess 1) guess)))

(define (degrees->radians x) (* x (/ pi 180)))
(define (radians->degrees x) (* x (/ 180 pi)))
(define (sinh x) (/ (- (exp x) (exp (- x))) 2))
(define (cosh x) (if (eqv? x 0) 1.0 (/ (+ (exp x) (exp (- x))) 2)))
(define (tanh x) (if (and (real? x) (> (abs x) 20)) (inexact (sgn x)) (/ (sinh x) (cosh x))))

;;; Bits

(define (bitwise-bit-set? n index) (odd? (arithmetic-shift n (- index))))
(define (bitwise-bit-field n start end) (modulo (arithmetic-shift n (- start)) (expt 2 (- end start))))

;;; Chance. The numbers are the same in every run, so that a run can be stepped again.

(define %seed 1)

(define (random-seed seed) (set! %seed (+ 1 (modulo seed 2147483646))))

(define* (random [a #f] [b #f])
  (set! %seed (modulo (* %seed 48271) 2147483647))
  (cond ((not a) (/ %seed 2147483647.0))
        (b (+ a (random (- b a))))
        ((exact-positive-integer? a) (modulo (quotient (* %seed 65539) 256) a))
        (else (%expected 'random "(or/c (integer-in 1 4294967087) pseudo-random-generator?)" a))))

(define (random-ref items) (let ((items (sequence->list items))) (list-ref items (random (length items)))))
