#lang racket/base
;; racket evaluate.rkt MODULE < EXPRESSIONS. Writes each expression's values, with Redex and the module in scope.
(parameterize ([current-namespace (make-base-namespace)])
  (namespace-require 'redex/reduction-semantics)
  (namespace-require `(file ,(vector-ref (current-command-line-arguments) 0)))
  (for ([expression (in-port read)])
    (call-with-values (λ () (eval expression)) (λ results (for-each writeln results)))))
