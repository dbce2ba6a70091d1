; expect: 58786
;; Every parse of n words by the grammar S -> S S | word.
(define (parses n)
  (define chart (make-vector (* (+ n 1) (+ n 1)) '()))
  (define (place from to) (+ (* from (+ n 1)) to))
  (define (found from to) (vector-ref chart (place from to)))
  (define (add! from to tree) (vector-set! chart (place from to) (cons tree (found from to))))
  (do ((at 0 (+ at 1))) ((= at n)) (add! at (+ at 1) 'word))
  (do ((width 2 (+ width 1))) ((> width n) (found 0 n))
    (do ((from 0 (+ from 1)) (to width (+ to 1))) ((> to n))
      (do ((middle (+ from 1) (+ middle 1))) ((= middle to))
        (for-each (lambda (left) (for-each (lambda (right) (add! from to (list 's left right))) (found middle to)))
                  (found from middle))))))
(do ((turn 0 (+ turn 1)) (count 0 (length (parses 12)))) ((= turn 8) count))
