; expect: 4
(define (derivative term)
  (cond ((not (pair? term)) (if (eq? term 'x) 1 0))
        ((memq (car term) '(+ -)) (cons (car term) (map derivative (cdr term))))
        (else (list '* term (cons '+ (map (lambda (factor) (list '/ (derivative factor) factor)) (cdr term)))))))
(do ((turn 0 (+ turn 1)) (result #f (derivative '(- (* 7 x x x) (* k x y) (+ (* m x) 2)))))
    ((= turn 100000) (length result)))
