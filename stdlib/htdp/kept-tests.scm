;;; Tests that wait for a call of `test`.

(define %kept-tests '())

(define (%keep! thunk) (set! %kept-tests (cons thunk %kept-tests)))

(define test-execute (make-parameter #t))
(define test-silence (make-parameter #f))

(define (test)
  (let ((waiting (reverse %kept-tests)))
    (set! %kept-tests '())
    (when (test-execute) (for-each (lambda (run) (run)) waiting))
    (unless (test-silence) (%test-report))))
