;;; What `#lang sicp` adds: the names that Structure and Interpretation of Computer Programs takes for granted.

(define true #t)
(define false #f)
(define nil '())

(define (inc x) (+ x 1))
(define (dec x) (- x 1))
(define (identity x) x)

;;; Streams

(define-syntax cons-stream
  (syntax-rules ()
    ((_ first rest) (cons first (delay rest)))))

(define the-empty-stream '())
(define (stream-null? stream) (null? stream))
(define (stream-pair? x) (and (pair? x) (promise? (cdr x))))
(define (stream-car stream) (car stream))
(define (stream-cdr stream) (force (cdr stream)))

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

(define runtime (%unsupported 'runtime "clocks"))

;;; Search by backtracking

(define (%backtrack) (error "amb: there are no more choices"))

(define (%amb . choices)
  (let ((earlier %backtrack))
    ((call/cc
      (lambda (return)
        (for-each (lambda (choice) (call/cc (lambda (next) (set! %backtrack (lambda () (next #f))) (return choice))))
                  choices)
        (set! %backtrack earlier)
        earlier)))))

(define-syntax amb
  (syntax-rules ()
    ((_ choice ...) (%amb (lambda () choice) ...))))
