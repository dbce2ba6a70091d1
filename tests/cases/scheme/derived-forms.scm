; expect: ()
; The derived forms, and records.

(define failures '())
(define (check expected found)
  (unless (equal? expected found) (set! failures (cons (list 'expected expected 'found found) failures))))

;; Conditionals
(check '(#t #f 2 2 #f 1 3 3)
  (list (and) (or) (and 1 2) (or #f 2) (and 1 #f (car '())) (or 1 (car '())) (when 1 2 3) (unless #f 2 3)))
(check '(b 7 3) (list (cond ((assv 2 '((1 . a) (2 . b))) => cdr) (else 0)) (cond (#f) (7)) (cond (#f 1) (else 2 3))))
(check '(low (a) (#\b) #(2.0))
  (map (lambda (x) (case x ((1 2) 'low) ((a #\b) => list) (() 'never) (else => vector))) '(2 a #\b 2.0)))
(check 'not-eqv (case (list 1) (((1)) 'equal) (else 'not-eqv)))
(check '(1 2) (list (cond-expand (r7rs 1) (else 2)) (cond-expand ((or nothing (not r7rs)) 1) ((and) 2))))
(check '(1 2) (list (cond-expand ((library (scheme base)) 1) (else 2)) (cond-expand ((library (no such)) 1) (else 2))))
(check 1 (let () (cond-expand (r7rs (define x 1))) x))

;; Binding
(check '(1 3 5 1)
  (let ((x 1)) (list (let ((x 2) (y x)) y) (let* ((x 2) (x (+ x 1)) (y x)) y) (let* () (define x 5) x) x)))
(check #f
  (letrec ((ev? (lambda (n) (or (= n 0) (od? (- n 1))))) (od? (lambda (n) (and (> n 0) (ev? (- n 1)))))) (ev? 9)))
(check '((7 2) 1 1) (list (letrec* ((a 1) (b (+ a 1))) (define a 7) (list a b)) (letrec () 1) (letrec ((a 1)) a)))
(check '(2 1 1 (2 3) ())
  (let ((a 1) (b 2)) (let-values (((a b) (values b a)) ((c . d) (values a b 3)) (e (values))) (list a b c d e))))
(check '(2 1 2 1) (let ((a 1) (b 2)) (let*-values (((a b) (values b a)) ((c d) (values a b))) (list a b c d))))
(check '(1 2 3) (list (let-values () 1) (let*-values () 2) (let-values ((() (values))) 3)))
(check '(1 2 (3) (4))
  (let ()
    (define-values (a b . c) (values 1 2 3))
    (define-values d (values 4))
    (define-values () (values))
    (list a b c d)))
(check 3 (let () (begin) (begin (define a 1) (begin (define b 2))) (+ a b)))
(check '(() () (1 2)) (list ((lambda (a . b) b) 1) ((lambda a a)) (let () (define (f . a) a) (f 1 2))))
(check '(0 1 (1 2) (4))
  (let ((f (case-lambda (() 0) ((a) 1) ((a b c . d) d) (all all)))) (list (f) (f 1) (f 1 2) (f 1 2 3 4))))

;; Loops
(check '#(0 1 4) (do ((v (make-vector 3)) (i 0 (+ i 1))) ((= i 3) 'ignored v) (vector-set! v i (* i i))))
(check '(2 1 0) (do ((i 0 (+ i 1)) (all '() (cons (lambda () i) all))) ((= i 3) (map (lambda (f) (f)) all))))
(check '(2 1) (do ((a 1 b) (b 2 a) (n 0 (+ n 1))) ((= n 3) (list a b))))
(check 1 (let loop () (define x 1) x))

;; Quasiquotation
(check '((1 . 2) (1 2 3) (1 . 2) 3 #(1 2 3) (1 . 2) () #())
  (list `(1 ,@'() . 2) `(,@'(1 2) ,@'(3)) `(1 . ,(+ 1 1)) `,(+ 1 2) `#(1 ,@'(2 3)) `(1 ,@2) `() `#()))
(check '(a (quasiquote (b (unquote (c 3)) (unquote-splicing (d 4 5))))) `(a `(b ,(c ,(+ 1 2)) ,@(d ,@'(4 5)))))
(check '(a (quasiquote (b (unquote 1 2)))) `(a `(b ,,@'(1 2))))
(check '(a (quasiquote ((unquote (quote y)) unquote y))) (let ((x 'y)) `(a `(,',x . ,,x))))
(check '#(a unquote b) `#(a unquote b))
(check '(1 unquote) `(1 unquote))
(check #t (let ((f (lambda () '(1 2)))) (eq? (f) (f))))

;; Parameters
(define radix (make-parameter 10 (lambda (x) (* x 2))))
(define other (make-parameter 'a))
(check '(20 (2 20) 20 1)
  (list (radix) (parameterize ((radix 1) (other (radix))) (list (radix) (other))) (radix) (parameterize () 1)))
(check '(1 2) (parameterize ((other 1)) (define x (other)) (parameterize ((other 2)) (list x (other)))))
(check '(1 2) (call-with-values (lambda () (parameterize ((other 1)) (values 1 2))) list))

;; Promises
(check '(1 #t #f)
  (let* ((n 0) (p (delay (begin (set! n (+ n 1)) n)))) (force p) (list (force p) (promise? p) (promise? 1))))
(check '(1 2 #t) (list (force (make-promise 1)) (force (make-promise (delay 2))) (promise? (force (delay (delay 1))))))
(check '(3 3)
  (letrec ((n 0) (p (delay (begin (set! n (+ n 1)) (if (< n 3) (+ 10 (force p)) n))))) (list (force p) (force p))))
(check '(1 1 1 1)
  (let* ((n 0) (a (delay (begin (set! n (+ n 1)) n))) (b (delay-force a)) (c (delay-force b)))
    (list (force c) (force a) (force b) n)))
(check 'end (let () (define (down n) (delay-force (if (= n 0) (delay 'end) (down (- n 1))))) (force (down 1000))))

;; Records
(define-record-type point (make-point y x) point? (x point-x set-point-x!) (y point-y) (z point-z set-point-z!))
(check '(2 1 3) (let ((p (make-point 1 2))) (set-point-z! p 3) (list (point-x p) (point-y p) (point-z p))))
(check '(#t #f #f #f #f #f)
  (let ((p (make-point 1 2)))
    (list (point? p) (point? 1) (vector? p) (pair? p) (procedure? p) (eqv? p (make-point 1 2)))))
(check '(#t #f)
  (let ((new (lambda () (define-record-type t (make) is?) (cons make is?))))
    (let ((a (new)) (b (new))) (list ((cdr a) ((car a))) ((cdr a) ((car b)))))))
(check 1 (let () (define-record-type t (make a) is? (a a)) (a (make 1))))
(check 'refused (guard (e (#t 'refused)) (point-x 5)))

failures
