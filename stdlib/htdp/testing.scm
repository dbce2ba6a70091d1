;;; The judging of tests, and their report.
;;;
;;; Each check takes what is expected first, since Racket evaluates that first. `actual` is the tested expression's
;;; value, or what `%raised` makes of its error's message.

(define %raised-type (%call record-type 'error '(message) 'error))
(define (%raised message) (%call record %raised-type message))
(define (%raised? x) (%call record-of? x %raised-type))
(define (%raised-message x) (car (%fields x)))

;; The message is a Racket exception's first field.
(define (%outcome thunk)
  (guard (condition ((error-object? condition) (%raised (%describe condition)))
                    ((%call record? condition) (%raised (%text (car (%fields condition))))))
    (thunk)))

(define %tests-run 0)
(define %test-failures '())

(define (%verdict place failure)
  (set! %tests-run (+ %tests-run 1))
  (when failure (set! %test-failures (cons (%text "        " failure "\nat " place "\n") %test-failures)))
  (if failure #!failed #!passed))

;; `fault` gives the rest of a sentence about the actual value, or #f if it is as it should be.
(define (%judged place name actual fault)
  (let ((result (if (%raised? actual) actual (%outcome (lambda () (fault actual))))))
    (%verdict place
              (cond ((%raised? result)
                     (%text name " encountered the following error instead of the expected value.\n        "
                            (%raised-message result)))
                    (else (and result (%text "Actual value " (%value actual) " " result ".")))))))

(define (%check-expect place expected actual)
  (when (and (number? expected) (inexact? expected))
    (%complain "check-expect cannot compare inexact numbers. Try (check-within test " expected " range)."))
  (when (procedure? expected) (%complain "check-expect cannot compare functions."))
  (%judged place "check-expect" actual
           (lambda (actual)
             (and (not (%as-expected? actual expected))
                  (%text "differs from " (%value expected) ", the expected value")))))

(define (%check-within place expected tolerance actual)
  (unless (real? tolerance)
    (%complain "check-within: expects an inexact number for the range. " tolerance " is not inexact."))
  (%judged place "check-within" actual
           (lambda (actual)
             (and (not (%within? actual expected tolerance))
                  (%text "is not within " (%value tolerance) " of expected value " (%value expected))))))

(define (%check-member-of place . choices-and-actual)
  (let ((choices (drop-right choices-and-actual 1)))
    (%judged place "check-member-of" (last choices-and-actual)
             (lambda (actual)
               (and (not (any (lambda (choice) (%as-expected? actual choice)) choices))
                    (%text "differs from all given members in "
                           (string-join (map (lambda (x) (%value x)) choices))))))))

(define (%check-range place low high actual)
  (unless (real? low) (%complain "check-range: expects a number for the minimum value. Given " low))
  (unless (real? high) (%complain "check-range: expects a number for the maximum value. Given " high))
  (%judged place "check-range" actual
           (lambda (actual)
             (and (not (and (real? actual) (<= low actual high)))
                  (%text "is not between " (%value low) " and " (%value high) ", inclusive")))))

(define (%check-satisfied place name test actual)
  (%judged place "check-satisfied" actual
           (lambda (actual)
             (let ((answer (test actual)))
               (unless (boolean? answer)
                 (%complain name " [as predicate in check-satisfied]: is expected to return a boolean, but it returned "
                            (%value answer)))
               (and (not answer) (%text "does not satisfy " name))))))

(define (%check-any-error place actual)
  (%verdict place (and (not (%raised? actual))
                       (%text "check-error expected an error, but instead received the value " (%value actual) "."))))

(define (%check-error place message actual)
  (unless (string? message)
    (%complain "check-error: expects a string (the expected error message) for the second argument. Given " message))
  (%verdict place
            (cond ((not (%raised? actual))
                   (%text "check-error expected the following error, but instead received the value " (%value actual)
                          ".\n        " message))
                  ((string=? (%raised-message actual) message) #f)
                  (else (%text "check-error encountered the following error instead of the expected " message
                               "\n        " (%raised-message actual))))))

;; Both sides of `check-random` draw the same numbers.
(define (%rewind-chance!) (random-seed (+ %tests-run 1)))

(define (%test-report)
  (let ((run %tests-run) (failed (length %test-failures)))
    (display (cond ((= run 0) "")
                   ((> failed 0)
                    (apply %text "Ran " run (if (= run 1) " test.\n" " tests.\n")
                           (if (= failed run) "0 tests passed.\n" (%text failed " of the " run " tests failed.\n"))
                           "Check failures:\n" (reverse %test-failures)))
                   ((= run 1) "The test passed!\n")
                   ((= run 2) "Both tests passed!\n")
                   (else (%text "All " run " tests passed!\n"))))))
