; expect: 148933
(define (count-primes limit)
  (let ((composite (make-vector (+ limit 1) #f)) (found 0))
    (do ((n 2 (+ n 1))) ((> n limit) found)
      (unless (vector-ref composite n)
        (set! found (+ found 1))
        (do ((multiple (* n n) (+ multiple n))) ((> multiple limit))
          (vector-set! composite multiple #t))))))
(count-primes 2000000)
