; expect: 800000
(define (from n) (delay (cons n (from (+ n 1)))))
(define (each f stream) (delay (let ((pair (force stream))) (cons (f (car pair)) (each f (cdr pair))))))
(define (nth stream n) (let ((pair (force stream))) (if (= n 0) (car pair) (nth (cdr pair) (- n 1)))))
(nth (each (lambda (x) (* x 2)) (from 0)) 400000)
