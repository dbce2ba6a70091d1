#lang racket/base
(provide try)

;; Prints each expression's value, or the message of its error.
(define-syntax try
  (syntax-rules ()
    [(_ e ...) (begin (with-handlers ([exn:fail? (lambda (x) (displayln (exn-message x)))]) (println e)) ...)]))
