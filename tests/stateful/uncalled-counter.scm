; A template's variable is assigned only in a procedure that is never called.
(define-syntax counter (syntax-rules () ((_ e) (let ((n e)) (lambda () (display n) (set! n (+ n 1)) n)))))
(define unused (counter (+ 1 1)))
(display (length (list unused (counter 5))))
