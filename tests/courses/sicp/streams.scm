(load "tools/numbers.scm")

(define (prefix s n) (if (= n 0) nil (cons (stream-car s) (prefix (stream-cdr s) (- n 1)))))
(define (scale s k) (stream-map (lambda (x) (* x k)) s))

(define naturals (cons-stream 0 (stream-map 1+ naturals)))
(define triangles (cons-stream 0 (stream-map + triangles (stream-cdr naturals))))
(define halves (cons-stream 1 (scale halves 1/2)))
(show (prefix triangles 6) (prefix halves 4))

;; Each element is worked out once, and only when it is needed.
(define noisy (stream-map (lambda (x) (show "at " x) (square x)) naturals))
(show (prefix noisy 2))
(show (prefix noisy 3))
(show (stream-null? (stream-cdr (cons-stream 1 the-empty-stream))))

;; The file's own streams take over from here.
(define-syntax cons-stream
  (syntax-rules ()
    ((_ a b) (cons a (lambda () b)))))
(define (stream-cdr s) ((cdr s)))
(define (from n) (cons-stream n (begin (show "after " n) (from (+ n 1)))))
(define counted (from 1))
(show (prefix counted 1) (prefix counted 1))
