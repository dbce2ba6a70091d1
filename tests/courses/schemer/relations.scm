(load "tools/relations.scm")

(define-syntax try
  (syntax-rules ()
    ((_ title expression) (printf "~a~%  ~s~%" title expression))))

(define (joinedo a b whole)
  (conde ((== a '()) (== b whole))
         ((fresh (x rest more) (== a `(,x . ,rest)) (== whole `(,x . ,more)) (joinedo rest b more)))))

(define (absento x items)
  (conde ((== items '()))
         ((fresh (y rest) (== items (cons y rest)) (=/= x y) (absento x rest)))))

(try "splits" (run #f (q) (fresh (a b) (joinedo a b '(1 "two" 3)) (== q (list a b)))))
(try "prefixes" (run 3 (q) (fresh (b whole) (joinedo q b whole))))
(try "apart" (run #f (q) (absento q '(pear fig apple))))
(try "nothing" (run #f (q) (absento q '(fig)) (== q 'fig)))
