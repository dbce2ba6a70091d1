; An interpreter for arithmetic. A term is a number, a variable, (add A B) or (multiply A B).
; An environment is a list of pairs, each a variable and its value.

(define (evaluate term env)
  (cond ((pair? term) (apply combine env term))
        ((symbol? term) (cdr (assq term env)))
        (else term)))

; `apply` has taken the term apart. Its operands are terms too, so the interpreter recurs on them.
(define (combine env operator a b)
  ((meaning operator) (evaluate a env) (evaluate b env)))

; Each operator of the little language borrows its meaning from Scheme.
(define (meaning operator)
  (case operator
    ((add) +)
    ((multiply) *)))

(evaluate '(add x 1) '((x . 2)))
