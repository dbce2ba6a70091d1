; expect: ()
; The pattern language of `syntax-rules`.

(define failures '())
(define (check expected found)
  (unless (equal? expected found) (set! failures (cons (list 'expected expected 'found found) failures))))

;; Ellipses
(check '((1 () 2 3) (1 (2 3) 4 5))
  (let-syntax ((m (syntax-rules () ((_ a b ... c d) '(a (b ...) c d))))) (list (m 1 2 3) (m 1 2 3 4 5))))
(check '(1 2 3) (let-syntax ((m (syntax-rules () ((_ (a ...) ...) '(a ... ...))))) (m (1 2) () (3))))
(check '(1 2 3 4)
  (let-syntax ((m (syntax-rules () ((_ ((a ...) ...) ...) '(a ... ... ...))))) (m ((1) (2 3)) () ((4)))))
(check '((a 1) (a 2) (c 3))
  (let-syntax ((m (syntax-rules () ((_ (k v ...) ...) '((k v) ... ...))))) (m (a 1 2) (b) (c 3))))
(check '(((z 1) (z 2)) ((z 3)))
  (let-syntax ((m (syntax-rules () ((_ k (v ...) ...) '(((k v) ...) ...))))) (m z (1 2) (3))))
(check '((1 x y z) (2 x y z))
  (let-syntax ((m (syntax-rules () ((_ (a ...) (b ...)) '((a b ...) ...))))) (m (1 2) (x y z))))
(check '((5 (2 4) 1 3) (() ()))
  (let-syntax ((m (syntax-rules () ((_ (a b) ... . r) '(r (b ...) a ...))))) (list (m (1 2) (3 4) . 5) (m))))
(check '((3 4) (1 ())) (let-syntax ((m (syntax-rules () ((_ (a ... z . r)) '(z r))))) (list (m (1 2 3 . 4)) (m (1)))))
(check '(7 (1 . 2)) (let-syntax ((m (syntax-rules () ((_ (a ... . r)) '(a ... . r))))) (list (m 7) (m (1 . 2)))))
(check 3 (let-syntax ((m (syntax-rules () ((_ _ ... z) 'z)))) (m 1 2 3)))

;; Vectors and constants
(check '(#(3 2 1) no no)
  (let-syntax ((m (syntax-rules () ((_ #(a b ... c)) '#(c b ... a)) ((_ x) 'no))))
    (list (m #(1 2 3)) (m #(1)) (m (1 2)))))
(check '#((x 1) (y 2)) (let-syntax ((m (syntax-rules () ((_ #(a b) ...) #((b a) ...))))) (m #(1 x) #(2 y))))
(check '(one 0 text char false nil 0)
  (let-syntax ((m (syntax-rules ()
                    ((_ 1) 'one)
                    ((_ "s") 'text)
                    ((_ #\c) 'char)
                    ((_ #f) 'false)
                    ((_ ()) 'nil)
                    ((_ x) 0))))
    (list (m 1) (m 1.0) (m "s") (m #\c) (m #f) (m ()) (m #t))))
(check '(1 2) (let-syntax ((m (syntax-rules (quote) ((_ 'a) 1) ((_ a) 2)))) (list (m 'x) (m (f x)))))

;; Escapes, and other ellipses
(check '(1 ...) (let-syntax ((m (syntax-rules () ((_ a) '(a (... ...)))))) (m 1)))
(check '(1 ... (... ...)) (let-syntax ((m (syntax-rules () ((_ a) '(... (a ... (... ...))))))) (m 1)))
(check '((1 ...) (2 ...)) (let-syntax ((m (syntax-rules etc () ((_ a etc) '((a ...) etc))))) (m 1 2)))
(check '(2 3 1 etc) (let-syntax ((m (syntax-rules etc () ((_ ... a etc) '(a etc ... (etc etc)))))) (m 1 2 3)))
(check '(dots two) (let-syntax ((m (syntax-rules (...) ((_ a ...) 'dots) ((_ a b) 'two)))) (list (m 1 ...) (m 1 2))))
(check '(blank other) (let-syntax ((m (syntax-rules (_) ((m _) 'blank) ((m a) 'other)))) (list (m _) (m 1))))
(check '_ (let-syntax ((m (syntax-rules () ((_ _ _) '_)))) (m 1 2)))
(check '(1 2) (let-syntax ((m (syntax-rules () ((m . m) 'm)))) (m 1 2)))

;; Names that mean something in a language file mean nothing here.
(check '((+ 1 2) 3 y z e2 hole E !)
  (let-syntax ((m (syntax-rules () ((_ v x e1 number) '(v x e1 number e2 hole E !))))) (m (+ 1 2) 3 y z)))

;; Literals match by binding.
(define-syntax which (syntax-rules (in car) ((_ in) 'in) ((_ car) 'car) ((_ x) 'other)))
(check '(in other car other) (list (which in) (let ((in 1)) (which in)) (which car) (let ((car car)) (which car))))
(check '(same other)
  (let ((in 1))
    (let-syntax ((m (syntax-rules (in) ((_ in) 'same) ((_ x) 'other)))) (list (m in) (let ((in 2)) (m in))))))
(check 2 (let ((else #f)) (cond (else 1) (#t 2))))
(check 'last (let ((=> 1)) (cond (#t => 'last))))
(check '(1 (unquote 2)) (let ((unquote -)) `(1 ,2)))
(check 2 (let-syntax ((m (syntax-rules () ((_ c) (cond (c 1) (else 2)))))) (let ((else #f)) (m else))))

;; Comparing identifiers with a macro made for the purpose
(define-syntax if-identifier
  (syntax-rules ()
    ((_ x yes no) (let-syntax ((test (syntax-rules () ((_ x y n) y) ((_ other y n) n)))) (test probe yes no)))))
(check '(1 2 2 2) (list (if-identifier a 1 2) (if-identifier 5 1 2) (if-identifier (a) 1 2) (if-identifier "a" 1 2)))
(define-syntax if-same
  (syntax-rules ()
    ((_ a b yes no) (let-syntax ((test (syntax-rules (a) ((_ a y n) y) ((_ other y n) n)))) (test b yes no)))))
(check '(1 2 1) (list (if-same p p 1 2) (if-same p q 1 2) (let ((p 0)) (if-same p p 1 2))))
(define-syntax if-ellipsis
  (syntax-rules ()
    ((_ x yes no) (let-syntax ((test (syntax-rules () ((_ (a x) y n) y) ((_ other y n) n)))) (test (1 2 3) yes no)))))
(check '(1 2) (list (if-ellipsis ... 1 2) (if-ellipsis a 1 2)))
(check 'variable
  (let-syntax ((outer (syntax-rules ()
                        ((_ a)
                         (let-syntax ((inner (syntax-rules (k) ((_ a) 'variable) ((_ b) 'literal)))) (inner z))))))
    (outer k)))

failures
