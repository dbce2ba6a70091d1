(import (scheme base) (scheme write) (srfi 41))

(define (show . streams) (write (map stream->list streams)) (newline))

(define-stream (sieve s)
  (stream-cons (stream-car s)
               (sieve (stream-filter (lambda (n) (> (remainder n (stream-car s)) 0)) (stream-cdr s)))))

(show (stream-take 5 (sieve (stream-from 2))) (stream-range 10 0 -4) (stream-take 3 (stream-constant 'a 'b)))
(show (stream-map + (stream 1 2) (stream-iterate - 1)) (stream-zip (stream 1) (stream 2 3)) (stream-scan + 0 (stream 1 2)))
(show (stream-append (stream 1) stream-null (stream 2)) (stream-concat (stream (stream 1) (stream 2 3)))
      (stream-reverse (list->stream '(1 2))) (stream-drop-while odd? (stream 1 2 3)) (stream-drop 1 (stream (/ 1 0) 2)))
(show (stream-of (list x y) (x in (stream-range 0 3)) (y in (stream-range 0 x)) (odd? (+ x y)))
      (stream-unfold - positive? (lambda (n) (- n 1)) 2)
      (stream-let loop ((n 2)) (if (= n 0) stream-null (stream-cons n (loop (- n 1))))))
(write (list (stream-length (stream (/ 1 0))) (stream-ref (stream-from 0) 1000) (stream-fold - 0 (stream 1 2))
             (stream-match (stream 1 2 3) (() 'none) ((a b . rest) (< a b) (stream-car rest)) (_ 'other))))
(newline)
