; expect: 5000050000
; needs: ice-9/match.upstream.scm
(define (evaluate term)
  (match term
    ((? number? n) n)
    (('negate a) (- (evaluate a)))
    (('add a b) (+ (evaluate a) (evaluate b)))
    (('times a b) (* (evaluate a) (evaluate b)))
    (('choose test a b) (evaluate (if (> (evaluate test) 0) a b)))))
(do ((n 0 (+ n 1))
     (total 0 (+ total (evaluate `(add (times 2 ,n) (choose (negate 1) 0 (add 1 (negate ,n))))))))
    ((= n 100000) total))
