#lang racket/base
;; racket primitives.rkt MODULE < CASES. A case is ((call PRIMITIVE ARGUMENT ...) RESULT), with "no" for undefined.
;; Prints each case where the module's primitive does otherwise, and then how many cases there were.
(require racket/match)

(define module-path `(file ,(vector-ref (current-command-line-arguments) 0)))
(dynamic-require module-path #f)
(define result
  (eval '(λ (call) (let ([result (term (δ ,@call))]) (if (undefined? result) "no" result)))
        (module->namespace module-path)))

(displayln
 (for/sum ([one (in-port read)])
   (match-define (list (cons 'call call) expected) one)
   (unless (equal? (result call) expected)
     (printf "~s is ~s in Treacle, and ~s in Redex\n" call expected (result call)))
   1))
