;;; Sections 4 and 5: expressions, macros and program structure.

(check
 ((lambda (a . rest) rest) 1 2 3) (2 3)
 ((if #f + *) 3 4) 12
 (cond ((assv 2 '((1 . a) (2 . b))) => cdr) (else 'none)) b
 (case (* 2 4) ((1 2) 'low) (else => (lambda (n) (+ n 1)))) 9
 (case 'b ((a b) => list) (else 'no)) (b)
 (let ((=> #f)) (cond (#t => 'plain))) plain
 (let ((else #f)) (cond (else 1) (#t 2))) 2
 (letrec* ((a 1) (b (+ a 1))) (list a b)) (1 2)
 (let*-values (((a b) (values 1 2)) ((c . d) (values b a 0))) (list c d)) (2 (1 0))
 (let ((a 'x)) (let-values (((a) 1) (all (values a a))) all)) (x x)
 (let-values () 1) 1
 (let ((x 1)) (let*-values () (define x 2) #f) x) 1
 (do ((v (make-vector 3)) (i 0 (+ i 1))) ((= i 3) v) (vector-set! v i (* i i))) #(0 1 4)
 (let () (define-values () (values)) 'none) none
 (let () (define-values all (values 1 2)) all) (1 2)
 (let () (define-values (a b . c) (values 1 2 3)) (list a b c)) (1 2 (3))
 (let () (begin (define a 1) (begin (define b 2))) (+ a b)) 3)

;; Promises and parameters
(check
 (let* ((n 0) (p (delay (begin (set! n (+ n 1)) n)))) (force p) (force p)) 1
 (letrec ((n 0) (p (delay (begin (set! n (+ n 1)) (if (> n 3) n (force p)))))) (force p)) 4
 (force (let loop ((n 20000)) (if (= n 0) (delay 'end) (delay-force (loop (- n 1)))))) end
 (map promise? (list (delay 1) (make-promise 1) 1)) (#t #t #f)
 (let ((p (make-parameter 1 (lambda (n) (* n 10))))) (list (p) (parameterize ((p 2)) (p)) (p))) (10 20 10)
 (let ((p (make-parameter 1 -))) (p 2) (let ((inner (parameterize ((p 3)) (p 4) (p)))) (list inner (p)))) (-4 -2)
 ((case-lambda ((a) 'one) ((a b) 'two) ((a . more) 'many)) 1 2 3) many
 ((case-lambda (all 'any) ((a) 'one)) 1) any
 ((case-lambda ((a) 'one))) !)
(check-here (force (make-promise (make-promise 4))) 4)

;; Quasiquotation
(check
 `(1 ,@'() . ,(+ 1 1)) (1 . 2)
 `#(a ,(+ 1 1) ,@(list 3 4)) #(a 2 3 4)
 `(a `(b ,(c ,(+ 1 2)))) (a `(b ,(c 3)))
 (let ((x 'y)) `(a `(b ,,x ,',x))) (a `(b ,y ,'y))
 `(1 `(2 ,(3 ,@(list 4 5)))) (1 `(2 ,(3 4 5)))
 (quasiquote (a (unquote (+ 1 2)))) (a 3))

;; Macros
(define-syntax define-sequencer
  (syntax-rules () ((_ name) (define-syntax name (syntax-rules () ((_ e (... ...)) (begin e (... ...))))))))
(define-sequencer in-turn)
(define-syntax define-lister
  (syntax-rules () ((_ name) (define-syntax name (... (syntax-rules () ((_ e ...) (list e ...))))))))
(define-lister as-list)
(define-syntax dotted (syntax-rules ::: () ((_ e :::) '(e ::: ...))))
(define-syntax escapes (syntax-rules () ((_) '(... ...)) ((_ a) '(... (a ...))) ((_ a b) '(... (... a b)))))
(define-syntax ends (syntax-rules () ((_ a (k v) ... z) '(a (k ...) (v ...) z)) ((_ . other) 'other)))
(define-syntax tail-of (syntax-rules () ((_ (a ... z . tail)) '((a ...) z tail))))
(define-syntax ignores (syntax-rules () ((_ _ _) 2) ((_ _) '_) ((_ . _) 'other)))
(define-syntax underscores (syntax-rules (_) ((_ _) 'literal) ((_ x) 'other)))
(define-syntax flattened (syntax-rules () ((_ (a ...) ...) '(a ... ...))))
(define-syntax from-vector (syntax-rules () ((_ #(a ... z)) '#(z a ...))))
(define-syntax define-constant
  (syntax-rules () ((_ name) (begin (define hidden 42) (define-syntax name (syntax-rules () ((_) hidden)))))))
(define-constant constant)
(define-syntax define-forward
  (syntax-rules () ((_ name) (begin (define (name n) (later n)) (define (later n) (* n n))))))
(define-forward squared)

(check
 (in-turn 1 2 3) 3
 (as-list 1 2) (1 2)
 (dotted 1 2) (1 2 ...)
 (list (escapes) (escapes 1) (escapes 1 2)) (... (1 ...) (... 1 2))
 (ends 0 (a 1) (b 2) 9) (0 (a b) (1 2) 9)
 (ends 0) (0)
 (tail-of (1 2 3 . 4)) ((1 2) 3 4)
 (tail-of (1)) (() 1 ())
 (list (ignores a b) (ignores a) (ignores)) (2 _ other)
 (flattened (1 2) () (3)) (1 2 3)
 (from-vector #(1 2 3)) #(3 1 2)
 (constant) 42
 (let ((x 'outer)) (let-syntax ((m (syntax-rules () ((_) x)))) (let ((x 'inner)) (m)))) outer
 (letrec-syntax ((either (syntax-rules () ((_) #f) ((_ a b ...) (let ((t a)) (if t t (either b ...)))))))
   (let ((t 7) (let odd?) (if even?)) (either #f (let 8) (if t) t)))
 7
 (let () (define-syntax m (syntax-rules () ((_) (f)))) (define (g) (m)) (define (f) 5) (g)) 5
 (let ((a 1))
   (letrec-syntax ((one (syntax-rules () ((_ b) (two a b))))
                   (two (syntax-rules () ((_ c d) (cons c (let ((c 3)) (list d c 'c)))))))
     (let ((a 2)) (one a))))
 (1 2 3 a)
 (let-syntax ((outer (syntax-rules ()
                       ((_ k) (let-syntax ((inner (syntax-rules (k) ((_ x) 'variable) ((_ y) 'other)))) (inner z))))))
   (outer x))
 variable
 (let ()
   (define-syntax maker (syntax-rules () ((_ name y) (define-syntax name (syntax-rules () ((_ x) (let ((y x)) y)))))))
   (maker made z)
   (made 1))
 1
 (let ()
   (define-syntax maker (syntax-rules () ((_ name y) (define-syntax name (syntax-rules () ((_ x) 'y))))))
   (maker made x)
   (made 1))
 x)
(check-here
 (squared 3) 9
 (list (underscores _) (underscores a)) (literal other)
 (let-syntax ((m (syntax-rules ... (...) ((_ a) '(a ...))))) (m 1)) (1 ...)
 (let-syntax ((m (syntax-rules (...) ((_ ...) 'dots) ((_ a) 'other)))) (list (m ...) (m 1))) (dots other)
 (let ((x 1)) (let-syntax () (define x 2) #f) x) 1)

;; Records
(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y) (label label set-label!))
(check
 (map point? (list (make-point 1 2) (vector 1 2) 'point)) (#t #f #f)
 (let ((p (make-point 1 2))) (set-point-x! p 3) (set-label! p 'a) (list (point-x p) (point-y p) (label p))) (3 2 a)
 (map (lambda (is?) (is? (make-point 1 2))) (list vector? pair? procedure?)) (#f #f #f)
 (point-x 5) !)
