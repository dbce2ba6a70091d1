;;; The clocks of MIT Scheme, Chez Scheme and Guile. All of them measure the time that passes, not the processor's.

(define (%elapsed units-per-second) (/ (* (current-jiffy) units-per-second) (jiffies-per-second)))

(define (runtime) (inexact (%elapsed 1)))
(define (real-time) (inexact (%elapsed 1000)))
(define (cpu-time) (floor (%elapsed 1000)))
(define (current-time) (exact (floor (current-second))))

(define internal-time-units-per-second 1000000000)
(define (get-internal-real-time) (floor (%elapsed internal-time-units-per-second)))
(define (get-internal-run-time) (get-internal-real-time))

(define (%timed thunk)
  (let* ((start (cpu-time)) (result (thunk)))
    (for-each (lambda (part) (display part (current-error-port))) (list (- (cpu-time) start) " ms elapsed\n"))
    result))

(define-syntax time
  (syntax-rules ()
    ((_ expression) (%timed (lambda () expression)))))
