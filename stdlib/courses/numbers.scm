;;; The procedures on numbers that MIT Scheme, Chez Scheme and Guile add.

(define (add1 n) (if (number? n) (+ n 1) (error "add1: expected a number, found" n)))
(define (sub1 n) (if (number? n) (- n 1) (error "sub1: expected a number, found" n)))

(define (exact-rational? x) (and (rational? x) (exact? x)))
(define (exact-nonnegative-integer? x) (and (exact-integer? x) (>= x 0)))
(define (exact-positive-integer? x) (and (exact-integer? x) (> x 0)))

(define (floor->exact x) (exact (floor x)))
(define (ceiling->exact x) (exact (ceiling x)))
(define (round->exact x) (exact (round x)))
(define (truncate->exact x) (exact (truncate x)))
(define (exact-floor x) (exact (floor x)))
(define (exact-ceiling x) (exact (ceiling x)))
(define (exact-round x) (exact (round x)))

(define (integer-floor n d) (floor (/ n d)))
(define (integer-ceiling n d) (ceiling (/ n d)))
(define (integer-round n d) (round (/ n d)))
(define (integer-truncate n d) (truncate (/ n d)))

;; Euclidean division, whose remainder is never negative.
(define (div n d) (if (negative? d) (ceiling (/ n d)) (floor (/ n d))))
(define (mod n d) (- n (* d (div n d))))

(define (log2 x) (log x 2))
(define (log10 x) (log x 10))
(define (sinh x) (if (eqv? x 0) 0 (/ (- (exp x) (exp (- x))) 2)))
(define (cosh x) (/ (+ (exp x) (exp (- x))) 2))
(define (tanh x) (if (> (abs x) 20) (if (< x 0) -1.0 1.0) (/ (sinh x) (cosh x))))

;;; Bits, in two's complement

(define bitwise-and (%primitive bitwise-and))
(define bitwise-ior (%primitive bitwise-ior))
(define bitwise-xor (%primitive bitwise-xor))
(define bitwise-not (%primitive bitwise-not))
(define arithmetic-shift (%primitive arithmetic-shift))
(define integer-length (%primitive integer-length))

(define bitwise-or bitwise-ior)
(define logand bitwise-and)
(define logior bitwise-ior)
(define logor bitwise-ior)
(define logxor bitwise-xor)
(define lognot bitwise-not)
(define ash arithmetic-shift)
