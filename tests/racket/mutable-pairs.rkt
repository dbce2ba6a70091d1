#lang racket
(require r5rs)
(define queue (list 1 2))
(set-cdr! (cdr queue) (cons 3 '()))
queue
(display queue)
(newline)
(define (total . numbers) (apply + numbers))
(total 1 2 3)
(map (lambda (x) (* x x)) '(1 2))
(assq 'b `((a 1) (b ,(cadr queue) ,@(list 4))))
(write (append (reverse queue) '("end" . 5)))
(length (string->list "abc"))
