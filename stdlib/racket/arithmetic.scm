;;; Where a function's value is exact, so is Racket's result.

(define (* . factors)
  (let ((product (%apply (%primitive *) factors))) (if (and (inexact? product) (memv 0 factors)) 0 product)))

(define (/ . numbers)
  (let ((ratio (%apply (%primitive /) numbers))) (if (eqv? (car numbers) 0) 0 ratio)))

(define (exp x) (if (eqv? x 0) 1 (%call exp x)))
(define (sin x) (if (eqv? x 0) 0 (%call sin x)))
(define (cos x) (if (eqv? x 0) 1 (%call cos x)))
(define (tan x) (if (eqv? x 0) 0 (%call tan x)))
(define (asin x) (if (eqv? x 0) 0 (%call asin x)))
(define (acos x) (if (eqv? x 1) 0 (%call acos x)))

(define (log x . base)
  (cond ((pair? base) (/ (log x) (apply log base)))
        ((eqv? x 1) 0)
        ((eqv? x 0) (error "log: division by zero"))
        (else (%call log x))))

(define (atan y . x)
  (cond ((not (and (eqv? y 0) (every real? x))) (apply (%primitive atan) y x))
        ((equal? x '(0)) (error "atan: undefined for values 0 and 0"))
        ((every positive? x) 0)
        (else (apply (%primitive atan) y x))))

(define (expt base power)
  (cond ((not (and (number? base) (real? power))) (%call expt base power))
        ((or (eqv? power 0) (eqv? base 1)) 1)
        ((eqv? power 1/2) (sqrt base))
        ((and (eqv? base 0) (> power 0)) 0)
        ((and (eqv? base 0) (< power 0))
         (error (string-append "expt: undefined for values 0 and " (number->string power))))
        ((and (inexact? base) (real? base) (exact-integer? power)) (%call expt base (inexact power)))
        (else (%call expt base power))))

(define (conjugate z) (make-rectangular (real-part z) (- (imag-part z))))

;;; Numbers as text

(define (number->string x . radix)
  (cond ((or (not (number? x)) (and (real? x) (exact? x)) (not (member radix '(() (10)))))
         (apply (%primitive number->string) x radix))
        ((not (real? x)) (%complex-text number->string x))
        ((or (not (finite? x)) (zero? x) (<= 0.001 (abs x) 1000000)) (%call number->string x))
        ((< x 0) (string-append "-" (number->string (- x))))
        (else (%float-text (string-split (%call number->string x) #\e)))))

(define (%complex-text spell z)
  (let ((imaginary (spell (imag-part z))))
    (string-append (spell (real-part z)) (if (memv (string-ref imaginary 0) '(#\+ #\-)) "" "+") imaginary "i")))

;; `parts` are Scheme's spelling of a positive float, and then its exponent if it has one.
(define (%float-text parts)
  (let* ((point (string-index (car parts) #\.))
         (significant (drop-while (lambda (char) (char=? char #\0)) (reverse (delete #\. (string->list (car parts))))))
         (digits (list->string (reverse significant)))
         (size (string-length digits))
         (power (+ point -1 (if (pair? (cdr parts)) (string->number (cadr parts)) 0))))
    (cond ((<= -4 power -1) (string-append "0." (make-string (- -1 power) #\0) digits))
          ((< -1 power (- size 1))
           (string-append (string-head digits (+ power 1)) "." (string-tail digits (+ power 1))))
          ((<= 0 power (max 13 (+ size 2))) (string-append (string-pad-right digits (+ power 1) #\0) ".0"))
          (else (string-append (string-head digits 1) (if (> size 1) "." "") (string-tail digits 1)
                               (if (< power 0) "e" "e+") (number->string power))))))
