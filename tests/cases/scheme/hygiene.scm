; expect: ()
; Hygiene, with keywords shadowed, local macros, and macros that define things.

(define failures '())
(define (check expected found)
  (unless (equal? expected found) (set! failures (cons (list 'expected expected 'found found) failures))))

;; Keywords are ordinary names.
(check '(1 2 3) (let ((if list)) (if 1 2 3)))
(check '(1 (1 1)) (let ((lambda list) (begin list)) (let ((x 1)) (lambda x (begin x x)))))
(check -1 ((lambda (quote) (quote 1)) -))
(check '(1 2) (let ((define list)) (define 1 2)))
(check '(1 2) ((lambda lambda lambda) 1 2))
(check 1 (let ((let 1)) (let* ((let* let)) (letrec ((letrec let*)) letrec))))
(check '(2 3 4)
  (let ((memv 1) (key 2) (t 3) (loop 4)) (list (case 1 ((1) key)) (or #f t) (do ((i 0 (+ i 1))) ((= i 1) loop)))))
(check '(1 2 3) (let ((cons 1) (append 2) (list 3)) `(,cons ,@(vector->list `#(,append)) ,list)))
(check '(1 2 3)
  (let ((values 1) (result 2) (raise-again 3))
    (letrec ((a values)) (guard (e (#t (list a result raise-again))) (raise 0)))))
(check -3 (let - ((n (- 3))) n))
(check 1 (let f ((f 1)) f))
(check 8 (let () (define (when x) (* x 2)) (when 4)))
(check '(1 2) (let () (define (f) (unless 1 2)) (define (unless a b) (list a b)) (f)))

;; Local macros
(check 'outer (let ((x 'outer)) (let-syntax ((m (syntax-rules () ((_) x)))) (let ((x 'inner)) (m)))))
(check '(2 1)
  (let ((f (lambda () 1))) (let-syntax ((f (syntax-rules () ((_) 2))) (g (syntax-rules () ((_) (f))))) (list (f) (g)))))
(check '(2 2)
  (let ((f (lambda () 1)))
    (letrec-syntax ((f (syntax-rules () ((_) 2))) (g (syntax-rules () ((_) (f))))) (list (f) (g)))))
(check '(#t #f)
  (letrec-syntax ((ev? (syntax-rules () ((_) #t) ((_ a . r) (od? . r))))
                  (od? (syntax-rules () ((_) #f) ((_ a . r) (ev? . r)))))
    (list (ev? a b) (ev? a b c))))
(check 1 (let ((x 1)) (let-syntax () (define x 2) x) x))
(check 2 (let ((n 0)) (define-syntax bump! (syntax-rules () ((_) (set! n (+ n 1))))) (let ((n 10)) (bump!) (bump!)) n))
(check '(1 2 3) (map (lambda (x) (define-syntax get (syntax-rules () ((_) x))) (let ((x 0)) (get))) '(1 2 3)))
(check '(2 1 0)
  (let loop ((i 0) (all '()))
    (let-syntax ((thunk (syntax-rules () ((_) (lambda () i)))))
      (if (= i 3) (map (lambda (f) (f)) all) (loop (+ i 1) (cons (thunk) all))))))
(check 1
  (let ((x 1))
    (let-syntax ((a (syntax-rules () ((_ y) (let-syntax ((b (syntax-rules () ((_) (let ((x 2)) y))))) (b)))))) (a x))))
(check 2
  (let () (define (f) (later 1)) (define-syntax later (syntax-rules () ((_ a) (g a)))) (define (g a) (+ a 1)) (f)))
(check '(2 1) (let-syntax ((if (syntax-rules () ((_ a b c) (if a c b))))) (list (if #t 1 2) (cond (#t 1) (else 2)))))

;; Macros that define
(define-syntax def-counter
  (syntax-rules () ((_ name) (begin (define count 0) (define (name) (set! count (+ count 1)) count)))))
(check '(3 1 10) (let () (def-counter a) (def-counter b) (define count 10) (a) (a) (list (a) (b) count)))
(check 1 (let ((x 1)) (define-syntax hide (syntax-rules () ((_) (define x 2)))) (hide) x))
(check 5
  (let ()
    (define-syntax def (syntax-rules () ((_ n v) (define n v))))
    (def f (lambda () (g)))
    (def g (lambda () 5))
    (f)))
(check '(1 2 3)
  (let ()
    (define-syntax def-all
      (syntax-rules ()
        ((_ get () (t ...)) (define (get) (list t ...)))
        ((_ get (v . more) (t ...)) (begin (define new v) (def-all get more (t ... new))))))
    (def-all get (1 2 3) ())
    (get)))
(check 3
  (let ()
    (define-syntax def-alias
      (syntax-rules () ((_ new old) (define-syntax new (syntax-rules () ((_ a (... ...)) (old a (... ...))))))))
    (def-alias both and)
    (def-alias def define)
    (def and-also 3)
    (let ((and list)) (both 1 and-also))))
(define-syntax def-constant (syntax-rules () ((_ name v) (define-syntax name (syntax-rules () ((_ x) (list x v)))))))
(check '(1 mine) (let ((x 'mine)) (def-constant c x) (c 1)))
(define-syntax def-maker
  (syntax-rules ()
    ((_ maker tag)
     (define-syntax maker
       (syntax-rules () ((_ name) (define-syntax name (syntax-rules () ((_ v) (let ((t 'tag)) (list t v)))))))))))
(check '(red 1) (let ((t 1)) (def-maker make red) (make paint) (paint t)))

;; Each expansion has temporaries of its own.
(define-syntax gather
  (syntax-rules () ((_ () (t v) ...) (let ((t v) ...) (list t ...))) ((_ (a . r) p ...) (gather r p ... (new a)))))
(check '(1 0 3 (0 5)) (let ((new 0)) (gather (1 new 3 (gather (new 5))))))
(define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
(check '(2 3 1) (let ((tmp 1) (let 2) (set! 3)) (swap! tmp let) (swap! let set!) (list tmp let set!)))
(check '(1 2) (let-syntax ((m (syntax-rules () ((_ a) (lambda (a x) (list a x)))))) ((m x) 1 2)))
(check #t (let-syntax ((m (syntax-rules () ((_ a) (eq? 'a 'x))))) (m x)))
(check 'yes (let-syntax ((m (syntax-rules () ((_ a) (case a ((x) 'yes) (else 'no)))))) (m 'x)))
(check '(x 3 3 #(y 3)) (let-syntax ((m (syntax-rules () ((_ a) `(x ,a ,@(list a) #(y ,a)))))) (m (+ 1 2))))
(check '(1 2)
  (let ()
    (define-syntax def-box
      (syntax-rules () ((_ make get also f) (define-record-type box (make x f) box? (x get) (f also)))))
    (def-box make get also x)
    (list (get (make 1 2)) (also (make 1 2)))))

;; A redefinition leaves alone the code that was read before it.
(define-syntax version (syntax-rules () ((_) 1)))
(define (old-version) (version))
(define-syntax version (syntax-rules () ((_) 2)))
(define (new-version) (version))
(define (version) 3)
(check '(1 2 3) (list (old-version) (new-version) (version)))
(define (reverse items) 'mine)
(check '((-1 -2) mine) (list (map - '(1 2)) (reverse '(1 2))))

failures
