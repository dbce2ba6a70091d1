;;; The less common procedures on numbers.

(define-primitives make-rectangular make-polar real-part imag-part magnitude angle)

(define (floor/ n d)
  (cond ((not (integer? n)) (error "floor/: expected an integer, found" n))
        ((not (integer? d)) (error "floor/: expected an integer, found" d))
        ((zero? d) (error "floor/: division by zero"))
        (else (values (floor-quotient n d) (floor-remainder n d)))))

(define (truncate/ n d)
  (cond ((not (integer? n)) (error "truncate/: expected an integer, found" n))
        ((not (integer? d)) (error "truncate/: expected an integer, found" d))
        ((zero? d) (error "truncate/: division by zero"))
        (else (values (truncate-quotient n d) (truncate-remainder n d)))))

(define (exact-integer-sqrt n)
  (if (and (exact-integer? n) (>= n 0))
      (let ((root ((%primitive integer-sqrt) n)))
        (values root (- n (* root root))))
      (error "exact-integer-sqrt: expected an exact non-negative integer, found" n)))

(define (rationalize x tolerance)
  ;; Follows the continued fractions of two positive bounds for as long as they agree.
  (define (simplest low high)
    (let ((whole (floor low)))
      (cond ((= whole low) whole)
            ((< whole (floor high)) (+ whole 1))
            (else (+ whole (/ (simplest (/ (- high whole)) (/ (- low whole)))))))))
  (define (simplest-near centre radius)
    (cond ((<= (abs centre) radius) 0)
          ((negative? centre) (- (simplest-near (- centre) radius)))
          (else (simplest (- centre radius) (+ centre radius)))))
  (cond ((not (real? x)) (error "rationalize: expected a real number, found" x))
        ((not (real? tolerance)) (error "rationalize: expected a real number, found" tolerance))
        ((and (exact? x) (exact? tolerance)) (simplest-near x (abs tolerance)))
        ((and (finite? x) (finite? tolerance)) (inexact (simplest-near (exact x) (abs (exact tolerance)))))
        ((finite? tolerance) x)
        ((and (finite? x) (infinite? tolerance)) 0.0)
        (else +nan.0)))

;;; These are not in R7RS, but courses assume them.

(define (1+ n)
  (if (number? n) (+ n 1) (error "1+: expected a number, found" n)))

(define (1- n)
  (if (number? n) (- n 1) (error "1-: expected a number, found" n)))
