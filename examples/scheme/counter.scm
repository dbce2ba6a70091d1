; A procedure with state. An assigned variable cannot be replaced by its value, so it keeps its name in the steps.

; Each call makes a new `count`, which only the procedure that it returns can reach.
(define (make-counter)
  (let ((count 0))
    (lambda ()
      (set! count (+ count 1))
      count)))

(define apples (make-counter))
(define pears (make-counter))

; The two counters have a variable each.
(list (apples) (apples) (pears))
