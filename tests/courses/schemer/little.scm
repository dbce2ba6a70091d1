;; A reader of The Little Schemer builds arithmetic and lists again, under the usual names.
(define atom? (lambda (x) (and (not (pair? x)) (not (null? x)))))
(define plus (lambda (n m) (cond ((zero? m) n) (else (add1 (plus n (sub1 m)))))))
(define times (lambda (n m) (cond ((zero? m) 0) (else (plus n (times n (sub1 m)))))))

(define first (lambda (p) (car p)))
(define second (lambda (p) (car (cdr p))))
(define length (lambda (l) (cond ((null? l) 0) (else (add1 (length (cdr l)))))))

(define leaves
  (lambda (l)
    (cond ((null? l) (quote ()))
          ((atom? (first l)) (cons (first l) (leaves (cdr l))))
          (else (append (leaves (first l)) (leaves (cdr l)))))))

(printf "~a ~a ~s~%" (times 6 7) (length (leaves '((a) (() b) c))) (second '(tea "cup")))

(define add1 (lambda (n) (+ n 2)))
(printf "~a~%" (plus 0 3))
