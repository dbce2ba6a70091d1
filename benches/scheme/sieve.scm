; expect: 239
(define (range from to) (if (> from to) '() (cons from (range (+ from 1) to))))
(define (without prime numbers)
  (cond ((null? numbers) '())
        ((zero? (remainder (car numbers) prime)) (without prime (cdr numbers)))
        (else (cons (car numbers) (without prime (cdr numbers))))))
(define (primes numbers) (if (null? numbers) '() (cons (car numbers) (primes (without (car numbers) (cdr numbers))))))
(do ((turn 0 (+ turn 1)) (count 0 (length (primes (range 2 1500))))) ((= turn 100) count))
