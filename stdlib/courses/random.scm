;;; Chance. Every run draws the same numbers, so that a trace can be repeated.

(define %seed 1)

;; The high 32 bits of a linear congruential generator.
(define (%draw)
  (set! %seed (modulo (+ (* %seed 6364136223846793005) 1442695040888963407) 18446744073709551616))
  (quotient %seed 4294967296))

(define (random limit)
  (cond ((not (and (real? limit) (positive? limit) (or (inexact? limit) (integer? limit))))
         (error "random: expected a positive integer or float, found" limit))
        ((inexact? limit) (* limit (/ (%draw) 4294967296.)))
        (else (let widen ((drawn (%draw)) (range 1))
                (if (< range limit)
                    (widen (+ (* drawn 4294967296) (%draw)) (* range 4294967296))
                    (modulo drawn limit))))))

(define (random-seed . seed) (if (pair? seed) (set! %seed (car seed)) %seed))
