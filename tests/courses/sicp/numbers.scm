(load "tools/numbers.scm")

(define (root x) (settle (lambda (guess) (average guess (/ x guess))) 1.))
(show (root 2) " " (root 1e-4) " " (root 1e44) " " (settle cos 1))

;; A later definition counts for earlier callers too.
(define (close-enough? a b) (< (abs (- a b)) .1))
(show (root 2))

(define (fraction numerator-at count)
  (define (from i) (if (> i count) 0 (/ (numerator-at i) (+ 1 (from (inc i))))))
  (from 1))
(show (fraction identity 5) " " (exact->inexact (fraction (lambda (i) 1) 20)))

(show (list (sqrt 16) (sqrt 1/4) (sqrt 15) (expt 2 100) (expt 2. 100) (exp 1) (atan 1 1) (/ 1 3.) (/ 6 4) (* 1.5 2)))
(show (list 6.02e23 1e21 1e20 1.5e-7 .001 -0.0 (/ 1. 0.) (round 2.5) (max 1 2.) (gcd 12 18) (1+ 1) (-1+ 1)))

(define started (runtime))
(show (if (and (>= (runtime) started) (< -1 (random 10) 10) (< (random 1.) 1)) true false))
