#lang htdp/bsl+
(define SCORES '(("Ada" 7 9) ("Bo" 4 5.5)))

(check-expect (cells '(1 "a")) '((td "1") (td "a")))
(define (cells row)
  (cond [(empty? row) '()]
        [else (cons `(td ,(if (number? (first row)) (number->string (first row)) (first row))) (cells (rest row)))]))

(check-expect (rows '()) empty)
(define (rows table)
  (if (empty? table) '() (cons `(tr ,@(cells (first table))) (rows (rest table)))))

`(table ((border "1")) ,@(rows SCORES))
(list (second (first SCORES)) (third (second SCORES)) (assoc "Bo" SCORES) (assq 'c '((a 1))))
(list 'yes #true #\a (make-posn 1/3 -0.125) (exact->inexact 1/8) (expt 2 70) (sqrt -9))
(range 0 1 0.25)
(list (substring "abcd" 1) (string-ith "abc" 2) (replicate 2 "ab") (implode (reverse (explode "abc"))))
(format "~a scored ~s" "Ada" (rest (first SCORES)))
