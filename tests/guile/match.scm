;;; Programs that use `match`, from ice-9/match.upstream.scm.

(define (show x) (write x) (newline))

;;; Symbolic differentiation

(define (derive term x)
  (match term
    ((? number?) 0)
    ((? symbol? y) (if (eq? x y) 1 0))
    (('+ terms ...) `(+ ,@(map (lambda (term) (derive term x)) terms)))
    (('* a b) `(+ (* ,(derive a x) ,b) (* ,a ,(derive b x))))
    (('expt a (? integer? n)) `(* (* ,n (expt ,a ,(- n 1))) ,(derive a x)))))

(define (simplify term)
  (match (if (pair? term) (map simplify term) term)
    ((or ('* 0 _) ('* _ 0) ('+)) 0)
    ((or ('* 1 a) ('* a 1) ('+ a) ('expt a 1)) a)
    (('+ 0 . rest) (simplify `(+ . ,rest)))
    (('+ rest ... 0) (simplify `(+ . ,rest)))
    (other other)))

(show (simplify (derive '(+ (expt x 2) (* 3 x) 7) 'x)))
(show (simplify (derive '(* (+ x y) (expt y 3)) 'y)))

;;; Red-black trees

(define balance
  (match-lambda
    ((or ('black ('red ('red a x b) y c) z d) ('black ('red a x ('red b y c)) z d)
         ('black a x ('red ('red b y c) z d)) ('black a x ('red b y ('red c z d))))
     `(red (black ,a ,x ,b) ,y (black ,c ,z ,d)))
    (tree tree)))

(define (insert x tree)
  (define into
    (match-lambda
      (() `(red () ,x ()))
      ((colour left y right)
       (balance (if (< x y) (list colour (into left) y right) (list colour left y (into right)))))))
  (match-let (((_ . parts) (into tree))) (cons 'black parts)))

(show (let loop ((items '(5 1 9 2 8 3 7 4 6)) (tree '()))
        (match items
          (() tree)
          ((x . rest) (loop rest (insert x tree))))))

;;; An interpreter

(define-record-type closure (make-closure names body scope) closure?
  (names closure-names) (body closure-body) (scope closure-scope))

(define (evaluate term scope)
  (match term
    ((? symbol?) (cdr (assq term scope)))
    ((not (_ . _)) term)
    (`(if ,test ,yes ,no) (evaluate (if (evaluate test scope) yes no) scope))
    (('let ((names terms) ...) body) (evaluate `((lambda ,names ,body) ,@terms) scope))
    (('lambda ((? symbol? names) ...) body) (make-closure names body scope))
    ((_ ..1)
     (match (map (lambda (term) (evaluate term scope)) term)
       ((($ closure names body scope) . arguments) (evaluate body (append (map cons names arguments) scope)))
       ((primitive . arguments) (apply primitive arguments))))))

(show (evaluate '(let ((fact (lambda (self n) (if (= n 0) 1 (* n (self self (- n 1))))))) (fact fact 25))
                `((= . ,=) (* . ,*) (- . ,-))))

;;; The rarer patterns

(show (map (match-lambda ((a a) 'twins) (#(first rest ...) rest) ((and (_ _) (= car a)) a) ("s" 'text) (_ 'other))
           '((1 1) (1 2) #(1 2 3) "s" 4)))
(show (match '(1 2) ((a b) (=> next) (if (< a b) (next) 'falling)) (_ 'rising)))
(show (match '(a (b (c 7))) ((path *** 7) path)))
(show (let ((pair (list 1 2))) (match pair (((set! put!) (get! take)) (put! (* 10 (take))))) pair))
(show (match-let* (((a . b) '(1 2 3)) ((c d) b)) (list d c a)))
(show (match-let loop (((x . rest) '(1 2 3)) (sum 0)) (if (null? rest) (+ x sum) (loop rest (+ x sum)))))
(show ((match-lambda* (((a b ...) ...) (list a b))) '(1 2 3) '(4)))

;; The user's names are those that the library uses for its own ends.
(show (let ((v 1) (w 2) (failure 3) (loop 4))
        (match '((5 6) (7 8) 9)
          (((car ls) ... if) (list v w failure loop car ls if)))))
