;;; The teaching languages' functions on lists. Every pair that a program can make is a list.

(define empty '())
(define null '())

(define (empty? x) (null? x))
(define (cons? x) (pair? x))

(define (%not-a-list name x items)
  (%complain name ": second argument must be a list, but received " (%value x) " and " (%value items)))

(define (%list-after name x items) (if (or (pair? items) (null? items)) items (%not-a-list name x items)))

(define (cons x items) (if (or (pair? items) (null? items)) (%call cons x items) (%not-a-list 'cons x items)))

(define (%ending-in-a-list name arguments)
  (if (or (null? arguments) (pair? (last arguments)) (null? (last arguments)))
      arguments
      (%complain name ": last argument must be a list, but received " (%value (last arguments)))))

(define (append . lists) (%apply (%primitive append) (%ending-in-a-list 'append lists)))
(define (list* x . more) (%apply cons* (%ending-in-a-list 'list* (%call cons x more))))

(define (make-list count x)
  (if (%natural? count)
      (%call make-list count x)
      (%complain "make-list: expects an exact-nonnegative-integer as 1st argument, given " (%value count))))

(define (range start end step)
  (for-each (lambda (x) (unless (real? x) (%complain "range: expected a real, but received " (%value x))))
            (list start end step))
  (let loop ((at start) (done '()))
    (if (if (negative? step) (> at end) (< at end)) (loop (+ at step) (%call cons at done)) (reverse done))))

;;; Elements

(define (%not-filled name x) (%complain name ": expects a non-empty list; given: " (%value x)))

(define (first items) (if (pair? items) (car items) (%not-filled 'first items)))
(define (rest items) (if (pair? items) (cdr items) (%not-filled 'rest items)))

(define (%numbered name items position)
  (let loop ((tail items) (left position))
    (cond ((not (pair? tail))
           (%complain name ": expects a list with " position " or more items; given: " (%value items)))
          ((= left 1) (car tail))
          (else (loop (cdr tail) (- left 1))))))

(define (second items) (%numbered 'second items 2))
(define (third items) (%numbered 'third items 3))
(define (fourth items) (%numbered 'fourth items 4))
(define (fifth items) (%numbered 'fifth items 5))
(define (sixth items) (%numbered 'sixth items 6))
(define (seventh items) (%numbered 'seventh items 7))
(define (eighth items) (%numbered 'eighth items 8))

;;; Searching and removing

(define (%among? name same? x items)
  (let loop ((tail (%list-after name x items)))
    (and (pair? tail) (or (same? x (car tail)) (loop (cdr tail))))))

(define (member x items) (%among? 'member %equal? x items))
(define (member? x items) (%among? 'member? %equal? x items))
(define (memq x items) (%among? 'memq eq? x items))
(define (memq? x items) (%among? 'memq? eq? x items))

(define (%entry name same? key entries)
  (find (lambda (entry)
          (if (pair? entry)
              (same? key (car entry))
              (%complain name ": non-pair found in list\n  non-pair: " (%value entry) "\n  list: " (%value entries))))
        (%list-after name key entries)))

(define (assoc key entries) (%entry 'assoc %equal? key entries))
(define (assq key entries) (%entry 'assq eq? key entries))

(define (remove x items)
  (let loop ((tail (%list-after 'remove x items)) (kept '()))
    (cond ((null? tail) items)
          ((%equal? x (car tail)) (append-reverse kept (cdr tail)))
          (else (loop (cdr tail) (%call cons (car tail) kept))))))

(define (remove-all x items) (delete x (%list-after 'remove-all x items) %equal?))
