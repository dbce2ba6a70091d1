;;; Section 6.2: numbers.

(check
 (map complex? '(1 1.5 2+3i a)) (#t #t #t #f)
 (map real? '(1 -2.5+0i 1e10 +inf.0 1+i)) (#t #t #t #t #f)
 (map rational? '(6/10 -inf.0 +nan.0 .5 +i)) (#t #f #f #t #f)
 (map integer? '(3+0i 3.0 8/4 3.5 +inf.0 2.0+1.0i)) (#t #t #t #f #f #f)
 (list (exact? #e3.0) (inexact? 3.) (exact-integer? 32.0) (inexact? 1.0+2i)) (#t #t #f #t)
 (map finite? '(3 +inf.0 3.0+inf.0i +nan.0)) (#t #f #f #f)
 (map infinite? '(3 -inf.0 +nan.0 3.0+inf.0i)) (#f #t #f #t)
 (map nan? '(+nan.0 32 +nan.0+5.0i 1+2i)) (#t #f #t #f)
 (list (= 1 1.0 1+0i) (= 1+2i 1.0+2.0i) (= 1+2i 1-2i) (= +nan.0 +nan.0) (< 1 2 2) (<= 1 2 2)) (#t #t #f #f #f #t)
 (let ((big (expt 2 1000))) (list (= (- big 1) (inexact big)) (< (- big 1) (inexact big) (+ big 1)))) (#f #t)
 (map zero? '(0 -0.0 0.0+0.0i +i)) (#t #t #t #f)
 (list (positive? +nan.0) (negative? -0.0) (odd? -1) (even? 2.0)) (#f #f #t #t)
 (list (max 3.9 4) (min 3 3.1) (max 5 +inf.0)) (4.0 3.0 +inf.0)
 (< 1 +i) !
 (max 1 +i) !
 (list (+) (*) (- 3) (/ 3) (/ 3 4 5) (- 0.0) (- 0 0.0)) (0 1 -3 1/3 3/20 -0.0 -0.0)
 (* 4611686018427387904 -2 -1) 9223372036854775808
 (/ -9223372036854775808 -1) 9223372036854775808
 (/ 1 0) !
 (list (abs -7/2) (magnitude -7) (square 1/3)) (7/2 7 1/9)
 (list (all-values (floor/ -7 2)) (all-values (floor/ 7 -2)) (all-values (truncate/ -7 2))) ((-4 1) (-4 -1) (-3 -1))
 (all-values (truncate/ -7.0 -2)) (3.0 -1.0)
 (list (modulo 13 -4) (remainder -13 -4.0) (quotient 7 -2)) (-3 -1.0 -3)
 (list (gcd) (gcd 32 -36) (lcm) (lcm 32.0 -36) (lcm 0 5)) (0 4 1 288.0 0)
 (list (numerator 6/4) (denominator 0) (denominator 1.5) (numerator 5.5)) (3 1 2.0 11.0)
 (map (lambda (f) (f -4.5)) (list floor ceiling truncate round)) (-5.0 -4.0 -4.0 -4.0)
 (map round '(7/2 5/2 -7/10 3.5)) (4 2 -1 4.0)
 (list (rationalize (exact .3) 1/10) (rationalize .3 1/10)) (1/3 .3333333333333333)
 (list (all-values (exact-integer-sqrt 17)) (sqrt 9) (sqrt 1/4) (sqrt 2)) ((4 1) 3 1/2 1.4142135623730951)
 (list (expt 0 0) (expt 0 2) (expt 2 -2) (expt 2.0 3) (expt 4 .5) (expt 0.0 0)) (1 0 1/4 8.0 2.0 1.0)
 (list (exp 1) (log 100 10) (log 4096 2) (atan 1 -1)) (2.718281828459045 2.0 12.0 2.356194490192345)
 (list (atan -0.0 1.0) (atan -0.0 -1.0) (atan 0.0 -1.0)) (-0.0 -3.141592653589793 3.141592653589793)
 (list (exact 2.5) (inexact 1/4) (exact 1e18)) (5/2 .25 1000000000000000000)
 (exact +inf.0) !)

;; Complex numbers
(check
 (list (* 1.0+2.0i 3.0-1.0i) (/ 1.0+2.0i 3.0+4.0i) (- 1.5+2.0i) (+ 1 2.0+1.0i)) (5.0+5.0i .44+.08i -1.5-2.0i 3.0+1.0i)
 (list (real-part 1.5+2.0i) (imag-part 1.5+2.0i) (imag-part 3) (magnitude 3.0+4.0i)) (1.5 2.0 0 5.0)
 (list (angle 0.0+1.0i) (angle -1.0)) (1.5707963267948966 3.141592653589793)
 (make-polar 2.0 .5) 1.7551651237807455+.958851077208406i
 (list (sqrt -4.0) (sqrt -1.0+0.0i) (sqrt 3.0+4.0i)) (+2.0i +1.0i 2.0+1.0i)
 (list (exp +1.0i) (log -1.0) (log +1.0i)) (.5403023058681398+.8414709848078965i +3.141592653589793i +1.5707963267948966i)
 (list (sin +1.0i) (cos 1.0+1.0i)) (+1.1752011936438014i .8337300251311491-.9888977057628651i)
 (list (asin 2) (acos 2)) (1.5707963267948966-1.3169578969248166i +1.3169578969248166i)
 (list (expt -8 1/3) (expt 2 +1.0i)) (1.0+1.7320508075688772i .7692389013639721+.6389612763136348i)
 (list (eqv? 1.0+2.0i 1.0+2.0i) (equal? '(1+2i) '(1+2i))) (#t #t))
(check-here
 (list (sqrt -1) (sqrt -9/4) (sqrt -3+4i) (* +i +i) (/ 1+i) (expt 1+i 8) (expt +i -1)) (+i +3/2i 1+2i -1 1/2-1/2i 16 -i)
 (list (make-rectangular 1 2) (make-rectangular 1.5 0) (magnitude 3+4i) (exact 1.5+2.0i)) (1+2i 1.5 5 3/2+2i)
 (list (exact? 1+2i) (real? -2.5+0.0i) (eqv? 1+2i 1.0+2.0i) (expt 0 1+i)) (#t #f #f 0)
 (sqrt -1.0-0.0i) 0.0-1.0i
 (asin -2) -1.5707963267948966+1.3169578969248166i
 (map number->string '(+i -i 1-i 1/2+3/4i 1.5-0.0i +inf.0-inf.0i)) ("+i" "-i" "1-i" "1/2+3/4i" "1.5-0.0i" "+inf.0-inf.0i")
 (number->string 10+11i 16) "a+bi")

;; Numbers as text
(check
 (map string->number '("#x-fF" "#b101/11" "#e1.5" "#i1/2" "#e#x10" "#x#i10" "1." "-.5e1" "1E2" "+InF.0"))
 (-255 5/3 3/2 .5 16 16.0 1.0 -5.0 100.0 +inf.0)
 (map string->number '("1s2" "1F2" "1d2" "1L2" "1.0+2.0i" "1@0" "#x1.0+ai.")) (100.0 100.0 100.0 100.0 1.0+2.0i 1 #f)
 (map string->number '("" "+" "." "1 2" "1/0" "#b2" "1e" "i" "1+2" "--1")) (#f #f #f #f #f #f #f #f #f #f)
 (list (string->number "100" 16) (string->number "#d100" 16) (string->number "1e2" 16)) (256 100 482)
 (list (number->string 255 2) (number->string -1/3 3) (number->string .1) (number->string -0.0)) ("11111111" "-1/10" "0.1" "-0.0")
 (map (lambda (x) (= x (string->number (number->string x)))) '(5e-324 1.7976931348623157e308 1e21 .3)) (#t #t #t #t))
