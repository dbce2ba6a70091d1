;;; RackUnit's test cases and suites, and its reports, which go to standard error.

;; A failed check ends the test case that it is in. Outside one, it is a test by itself.
(define %is-in-a-test (make-parameter #f))

;; The names of the suites that are running, outermost first.
(define %suite-names (make-parameter '()))

;; It takes `success`, `failure` or `error`, and the report.
(define %test-listener (make-parameter (lambda (verdict report) (eprintf "~a" report))))

(define (%test-report name heading details message)
  (let ((rule "--------------------\n")
        (width (+ 3 (%apply max (cons 9 (map (lambda (detail) (string-length (car detail))) details)))))
        (names (append (%suite-names) (if (or name (pair? (%suite-names))) (list (or name "Unnamed test")) '()))))
    (define (line detail) (~a (~a (car detail) ":" #:min-width width) (cdr detail) "\n"))
    (string-append rule (if (null? names) "" (string-append (%join names " > ") "\n")) heading "\n"
                   (string-append* (map line details))
                   message rule)))

(define (%run-test name body)
  (define (tell verdict report) ((%test-listener) verdict report))
  (%catch (lambda () (let ((result (parameterize ((%is-in-a-test #t)) (body)))) (tell 'success "") result))
          (cons exn:test:check?
                (lambda (raised) (tell 'failure (%test-report name "FAILURE" (exn:test:check-stack raised) ""))))
          (cons (lambda (raised) #t)
                (lambda (raised)
                  (tell 'error (%test-report name "ERROR" (%check-details) (~a "\n" (%describe raised) "\n")))))))

(define (%around-check body) (if (%is-in-a-test) (body) (%run-test #f body)) (void))

(define (%run-test-case name body)
  (when name (%check-string 'test-case name))
  (%run-test name body))

(define-syntax %define-shortcuts
  (syntax-rules ()
    ((_ (name checker) ...)
     (begin (define-syntax name (syntax-rules () ((_ title . arguments) (test-case title (checker . arguments)))))
            ...))))

(%define-shortcuts
  (test-check check) (test-pred check-pred) (test-equal? check-equal?) (test-eq? check-eq?) (test-eqv? check-eqv?)
  (test-= check-=) (test-within check-within) (test-true check-true) (test-false check-false)
  (test-not-false check-not-false) (test-exn check-exn) (test-not-exn check-not-exn))

;;; Suites

(struct %suite (name before body after))
(%made-by %suite %suite? %suite-name %suite-before %suite-body %suite-after)

(define (test-suite? x) (%suite? x))

(define* (make-test-suite name tests #:before [before void] #:after [after void])
  (%suite name before (lambda () (for-each %run-if-suite tests)) after))

(define (%run-if-suite x)
  (when (%suite? x)
    (parameterize ((%suite-names (append (%suite-names) (list (%suite-name x)))))
      (dynamic-wind (%suite-before x) (%suite-body x) (%suite-after x)))))

;; Gives the number of tests that did not pass.
(define (%run-suite suite is-quiet)
  (unless (%suite? suite) (%expected 'run-tests "(or/c test-case? test-suite?)" suite))
  (let ((verdicts '()))
    (define (total verdict) (count (lambda (other) (eq? other verdict)) verdicts))
    (parameterize ((%is-in-a-test #f)
                   (%test-listener (lambda (verdict report)
                                     (set! verdicts (cons verdict verdicts))
                                     (unless is-quiet (eprintf "~a" report)))))
      (%run-if-suite suite))
    (let ((unsuccessful (- (length verdicts) (total 'success))))
      (unless is-quiet
        (fprintf (if (= unsuccessful 0) (current-output-port) (current-error-port))
                 "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run\n"
                 (total 'success) (total 'failure) (total 'error) (length verdicts)))
      unsuccessful)))
