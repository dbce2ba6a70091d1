; expect: ()
; Numbers, exact and inexact.

(define failures '())
(define (check expected found)
  (unless (equal? expected found) (set! failures (cons (list 'expected expected 'found found) failures))))

;; Types
(check '(#t #f #t #f #t #t #f)
  (list (integer? 2.0) (integer? 1/2) (rational? 0.5) (rational? +inf.0) (real? +nan.0) (complex? 1) (number? 'a)))
(check '(#f #t #t #f #t #f #f)
  (list (exact-integer? 2.0) (exact? 1/2) (inexact? 1e3) (finite? +nan.0) (infinite? -inf.0) (nan? 1)
        (integer? +inf.0)))
(check '(255 -5 15 3/2 0.25 16 100.0 0.5 -0.0 3/2 5 10 1.0 1000)
  (list #xFF #b-101 #o17 #e1.5 #i1/4 #e#x10 1e2 .5 -0.0 6/4 +5 #d10 1. #e1e3))

;; Comparison
(check '(#t #f #t #t #f #t #t #t #t)
  (list (= 1 1.0 1) (< 1 2 2) (<= 1 2 2) (> 3 2 1) (= +nan.0 +nan.0) (< 1/3 0.34) (zero? -0.0) (odd? -3) (even? 4.0)))
(check '(#f #t #t)
  (list (= 9007199254740993 9007199254740992.0) (< 9007199254740992.0 9007199254740993) (< (expt 10 400) +inf.0)))
(check '(2.0 3.0 1/3 1/2 0.0 +nan.0) (list (max 1 2.0) (max 3 2.0) (min 1/2 1/3) (abs -1/2) (abs -0.0) (max 1 +nan.0)))
(check '(#f #f #t #t #f)
  (list (eqv? 0.0 -0.0) (eqv? 1 1.0) (eqv? (expt 2 80) (expt 2 80)) (eqv? 1/2 2/4) (equal? 2.0 2)))

;; Arithmetic
(check '(0 1 -1 1/2 -0.0 3/2 1/6 1 1.0 +inf.0 -4 1/4)
  (list (+) (*) (- 1) (/ 2) (- 0.0) (/ 6 4) (/ 1 2 3) (+ 1/2 1/2) (* 2 0.5) (/ 1 0.0) (- 1 2 3) (square 1/2)))
(check '(9223372036854775808 9223372036854775808 18446744073709551616 9223372036854775808)
  (list (+ 9223372036854775807 1) (- -9223372036854775808) (* 4294967296 4294967296) (abs -9223372036854775808)))
(check '(9223372036854775808 0 9223372036854775808)
  (list (quotient -9223372036854775808 -1) (remainder -9223372036854775808 -1) (gcd -9223372036854775808 0)))
(check '((3 -3 -3 3.0) (1 -1 1 -1.0) (1 1 -1 -1.0) (3 -4 -4 3.0))
  (map (lambda (f) (list (f 7 2) (f -7 2) (f 7 -2) (f -7.0 -2))) (list quotient remainder modulo floor-quotient)))
(check '((-4 1) (-3 -1)) (map (lambda (f) (call-with-values (lambda () (f -7 2)) list)) (list floor/ truncate/)))
(check '(0 1 6 12 12.0 0 3 1 4.0)
  (list (gcd) (lcm) (gcd 12 -18) (lcm 4 -6) (lcm 4.0 6) (lcm 0 0) (numerator 6/4) (denominator 0) (denominator 0.75)))
(check '((-3.0 3.0 3 -3 1) (-2.0 4.0 4 -2 1) (-2.0 3.0 3 -2 1) (-2.0 4.0 4 -2 1))
  (map (lambda (f) (map f '(-2.5 3.5 7/2 -5/2 1))) (list floor ceiling truncate round)))
(check '(1/3 0.3333333333333333 -1 1/8 0.3333333333333333 1000000000000000000)
  (list (rationalize 3/10 1/10) (rationalize .3 1/10) (rationalize -7/5 1/2) (exact 0.125) (inexact 1/3) (exact 1e18)))

;; Powers and roots
(check '(1267650600228229401496703205376 1/4 1 8.0 4/9 2.0 1)
  (list (expt 2 100) (expt 2 -2) (expt 0 0) (expt 2.0 3) (expt 2/3 2) (expt 4 0.5) (expt -1 (expt 10 30))))
(check '(4 1/2 1.4142135623730951 4.0 100000000000000000000 (4 1))
  (list (sqrt 16) (sqrt 1/4) (sqrt 2) (sqrt 16.0) (sqrt (expt 10 40))
        (call-with-values (lambda () (exact-integer-sqrt 17)) list)))
(check '(2.718281828459045 0.0 3.0 0.0 1.0 0.7853981633974483 -3.141592653589793 3.141592653589793 1.5707963267948966
         -inf.0)
  (list (exp 1) (log 1.0) (log 8 2) (sin 0.0) (cos 0.0) (atan 1 1) (atan -0.0 -1) (acos -1) (asin 1) (log 0.0)))
(check '(1.0 0 0.0 0.0 2.0) (list (exp 0) (sin 0) (log 1) (* 0 1.5) (expt 8 1/3)))
(check 921.0340371976182 (log (expt 10 400)))

;; Text
(check '("ff" "-101/11" "1.0e21" "1.5e-7" "123456.789")
  (list (number->string 255 16) (number->string -5/3 2) (number->string 1e21) (number->string 1.5e-7)
        (number->string 123456.789)))
(check '(100.0 -1/2 255 #f #f #f #f +inf.0 #f #f #f 0.5 #f #f #f)
  (map string->number '("1e2" "-1/2" "#xff" "" "-" "." "1/0" "+inf.0" "1 " "1e" "abc" "+.5" "1_0" "inf" "nan")))
(check '(255 #f 10 482)
  (list (string->number "ff" 16) (string->number "12" 2) (string->number "#d10" 16) (string->number "1e2" 16)))

failures
