;;; Parameters, continuations, the clock and the process.

(define (call/ec receiver) (call/cc receiver))
(define (call-with-escape-continuation receiver) (call/cc receiver))

;; Unlike Scheme's, these can be set, and the first value is not converted.
(define* (make-parameter value [convert #f] [name #f])
  (let ((default (cons (or convert values) value)))
    (define (parameter-procedure . request)
      (let ((setting (%setting-of default)))
        (cond ((null? request) (cdr setting))
              ((eq? (car request) %token) default)
              (else (set-cdr! setting ((car default) (car request)))))))
    parameter-procedure))

(define (parameter? x)
  (and (or (eq? (object-name x) 'parameter-procedure)
           (memq x (list current-input-port current-output-port current-error-port)))
       #t))

;;; Time. Processor time is not told apart from real time.

(define (current-inexact-milliseconds) (/ (current-jiffy) 1000.0))
(define (current-inexact-monotonic-milliseconds) (current-inexact-milliseconds))
(define (current-milliseconds) (quotient (current-jiffy) 1000))
(define (current-process-milliseconds) (current-milliseconds))
(define (current-seconds) (quotient (current-jiffy) 1000000))
(define (collect-garbage . request) (void))

(define (time-apply f arguments)
  (let* ((start (current-milliseconds))
         (results (%receive (%apply f arguments) list))
         (spent (- (current-milliseconds) start)))
    (values results spent spent 0)))

(define (%time thunk)
  (let-values (((results processor real collecting) (time-apply thunk '())))
    (printf "cpu time: ~a real time: ~a gc time: ~a\n" processor real collecting)
    (%apply values results)))

;;; The process

(define* (exit [status #t]) (emergency-exit (if (and (exact-integer? status) (<= 1 status 255)) status 0)))
(define (getenv name) (get-environment-variable name))
(define (current-command-line-arguments) (list->vector (cdr (command-line))))
