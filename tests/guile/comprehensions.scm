;;; Programs that use eager comprehensions, from srfi/srfi-42/ec.scm.

(define (show x) (write x) (newline))

(define (triples limit)
  (list-ec (:range c 1 limit) (:range b 1 c) (:range a 1 b)
           (if (= (* c c) (+ (* a a) (* b b))))
           (list a b c)))

(define (primes limit)
  (let ((prime? (make-vector limit #t)))
    (do-ec (:range n 2 limit) (if (vector-ref prime? n)) (:range multiple (* n n) limit n)
           (vector-set! prime? multiple #f))
    (list-ec (:vector flag (index n) prime?) (and flag (> n 1)) n)))

(define (queens size)
  (define (safe? column placed)
    (every?-ec (:list other (index distance) placed)
               (not (memv (abs (- column other)) (list 0 (+ distance 1))))))
  (fold-ec '(()) (:range row size) row
           (lambda (row boards)
             (list-ec (:list board boards) (:range column size) (if (safe? column board)) (cons column board)))))

(define (product a b)
  (list-ec (:list row a)
           (list-ec (:list column (apply map list b))
                    (sum-ec (:parallel (:list x row) (:list y column)) (* x y)))))

(show (triples 21))
(show (primes 60))
(show (queens 6))
(show (product '((1 2) (3 4)) '((0 1/2) (5 6))))

;;; The other generators and collectors

(show (list-ec (: x '(a b)) (: n 2) (: c "yz") (list x n c)))
(show (list-ec (:while (:integers n) (< (* n n) 30)) (:let square (* n n)) (not (odd? square)) square))
(show (list-ec (:until (:do ((a 0) (b 1)) #t (b (+ a b))) (> a 50)) a))
(show (list (string-ec (:char-range c #\a #\e) (char-upcase c)) (string-append-ec (:string c "ab") (string c c))))
(show (list (vector-ec (:real-range x 0 1 0.25) x) (vector-of-length-ec 3 (:range i 3 0 -1) i)))
(show (list (product-ec (:range i 1 26) i) (min-ec (: i '(3 1 2)) i) (max-ec (: i #(3 1 2)) i)))
(show (list (first-ec #f (:integers n) (if (> (expt 2 n) 1000)) n) (last-ec #f (: i 4) i) (any?-ec (: i 0) #t)))
(show (append-ec (nested (: i 3) (begin (display i))) (list i i)))

;;; A generator of the user's own

(define-syntax :tails
  (syntax-rules ()
    ((_ continue tail items) (:do continue ((tail items)) (pair? tail) ((cdr tail))))))

(show (list-ec (:tails loop '(1 2 3)) (:list result loop) (cons result (length loop))))
