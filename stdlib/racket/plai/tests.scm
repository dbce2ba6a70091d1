;;; PLAI's tests. Each prints its result at once: a good one on standard output, and any other on standard error.

;; `test/exn` expects only the errors that the program raises itself.
(struct exn:plai exn:fail () #:transparent)
(%made-by exn:plai exn:plai?)

(define (error first . more)
  (%raise exn:plai (%catch (lambda () (%message 'error first more)) (cons exn:fail? exn-message))))

;;; Settings

(define %prints-only-errors #f)
(define %is-abridged #f)
(define %halts-on-errors #f)
(define %catches-errors #t)
(define %ignores-messages #f)

(define* (print-only-errors [is-on #t]) (set! %prints-only-errors is-on))
(define* (abridged-test-output [is-on #f]) (set! %is-abridged is-on))
(define* (halt-on-errors [is-on #t]) (set! %halts-on-errors is-on))
(define* (plai-catch-test-exn [is-on #t]) (set! %catches-errors is-on))
(define* (plai-ignore-exn-strings [is-on #t]) (set! %ignores-messages is-on))

(define test-inexact-epsilon (make-parameter 0.01))
(define test-inspector (make-parameter (current-inspector)))

(define (equal~? a b)
  (or (equal? a b)
      (and (number? a) (number? b) (or (inexact? a) (inexact? b)) (< (magnitude (- a b)) (test-inexact-epsilon)))))

;;; Results

(define plai-all-test-results '())

(define (%report verdict expression place given expected)
  (let* ((line (string-append "at line " (car (%groups ":(\\d+):\\d+$" place))))
         (result (if %is-abridged (list verdict given expected) (list verdict expression given expected line)))
         (port (if (eq? verdict 'good) (current-output-port) (current-error-port))))
    (set! plai-all-test-results (cons result plai-all-test-results))
    (cond ((and (eq? verdict 'good) %prints-only-errors))
          (%is-abridged (fprintf port "(~s ~v ~v)\n" verdict given expected))
          ((eq? verdict 'exception)
           (fprintf port "~s ~s ~a\n  expected: ~s\n~a\n\n" verdict expression line expected given))
          (else (fprintf port "~s ~s ~a\n  expected: ~v\n  given: ~v\n\n" verdict expression line expected given)))
    (when (and %halts-on-errors (not (eq? verdict 'good))) (%raise exn:fail (format "test failed: ~s" result)))))

;; The thunk's value, or the exception that it raises, after whether it returned.
(define (%attempt thunk)
  (%catch (lambda () (cons #t (thunk)))
          (cons (lambda (raised) (or (exn:plai? raised) (and %catches-errors (exn? raised))))
                (lambda (raised) (cons #f raised)))))

;; `judge` takes the two values, or in place of the first a PLAI error, and calls its last argument with a result.
(define (%run-test expression place actual expected judge)
  (let* ((outcome (%attempt actual)) (wanted (%attempt expected)))
    (define (report verdict given expected) (%report verdict expression place given expected))
    (cond ((not (car wanted)) (report 'pred-exception (exn-message (cdr wanted)) '<no-expected-value>))
          ((or (car outcome) (exn:plai? (cdr outcome))) (judge (cdr outcome) (cdr wanted) report))
          (else (report 'exception (exn-message (cdr outcome)) '<no-expected-value>)))))

(define (%verdict is-good) (if is-good 'good 'bad))

(define (%test expression place actual expected)
  (%run-test expression place actual expected
             (lambda (x wanted report)
               (if (exn:plai? x)
                   (report 'exception (exn-message x) wanted)
                   (report (%verdict (equal~? x wanted)) x wanted)))))

(define (%test/pred expression place actual predicate its-expression)
  (%run-test expression place actual predicate
             (lambda (x fits? report)
               (if (exn:plai? x)
                   (report 'exception (exn-message x) its-expression)
                   (report (%verdict (fits? x)) x its-expression)))))

(define (%error-judge fits?)
  (lambda (x wanted report)
    (if (exn:plai? x)
        (report (%verdict (or %ignores-messages (fits? (exn-message x) wanted))) (exn-message x) wanted)
        (report 'bad x wanted))))

(define (%test/exn expression place actual part)
  (%run-test expression place actual part (%error-judge string-contains?)))

(define (%test/regexp expression place actual pattern)
  (%run-test expression place actual pattern (%error-judge (lambda (message pattern) (regexp-match? pattern message)))))
