;; What Guile lacks of the names that the textbooks take from MIT Scheme and Chez Scheme.
(use-modules ((srfi srfi-1) #:select (remove reduce any append-map delete-duplicates))
             ((rnrs lists) #:select (assp exists remp fold-left fold-right))
             ((rnrs io ports) #:select (call-with-string-output-port)))

(define true #t)
(define false #f)
(define nil '())
(define (identity x) x)
(define inc 1+)
(define add1 1+)
(define sub1 1-)
(define -1+ 1-)
(define (runtime) (get-internal-real-time))

(define-syntax-rule (cons-stream a b) (cons a (delay b)))
(define the-empty-stream '())
(define stream-null? null?)
(define stream-car car)
(define (stream-cdr s) (force (cdr s)))

(define (stream-map f . streams)
  (cons-stream (apply f (map car streams)) (apply stream-map f (map stream-cdr streams))))

(define make-equal-hash-table make-hash-table)
(define hash-table/get hash-ref)
(define hash-table/put! hash-set!)

(define (format control . arguments) (apply simple-format #f control arguments))
(define (printf . arguments) (display (apply format arguments)))
(define (sort less? items) ((@ (guile) stable-sort) items less?))
