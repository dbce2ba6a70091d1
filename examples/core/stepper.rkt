#lang racket
;; A core as a Redex model, and as a stepper for `treacle --core`: it answers each line's term with the next term.
(require redex/reduction-semantics)

(define-language L
  [e ::= v x (e e ...) (if e e e) (let ((x e) ...) e) (op e e)]
  [v ::= boolean number (λ (x ...) e)]
  [op ::= + - * < > =]
  [x ::= variable-not-otherwise-mentioned]
  [E ::= hole (v ... E e ...) (if E e e) (let ((x v) ... (x E) (x e) ...) e) (op E e) (op v E)])

;; Only closed values are substituted, so no binder needs a new name.
(define (substitute body names terms)
  (define (under binders body)
    (define-values (kept their) (for/lists (kept their) ([x names] [v terms] #:unless (memq x binders)) (values x v)))
    (substitute body kept their))
  (match body
    [`(λ ,xs ,e) `(λ ,xs ,(under xs e))]
    [`(let ((,xs ,es) ...) ,e) `(let ,(map list xs (substitute es names terms)) ,(under xs e))]
    [(? list?) (for/list ([part body]) (substitute part names terms))]
    [_ (dict-ref (map cons names terms) body body)]))

(define operators (hasheq '+ + '- - '* * '< < '> > '= =))

(define step
  (reduction-relation L
    [==> ((λ (x ..._1) e) v ..._1) ,(substitute (term e) (term (x ...)) (term (v ...)))]
    [==> (let ((x v) ...) e) ,(substitute (term e) (term (x ...)) (term (v ...)))]
    [==> (if #t e_1 e_2) e_1]
    [==> (if #f e_1 e_2) e_2]
    [==> (op number_1 number_2) ,((hash-ref operators (term op)) (term number_1) (term number_2))]
    with
    [(--> (in-hole E a) (in-hole E b)) (==> a b)]))

(for ([line (in-lines)])
  (for-each write (apply-reduction-relation step (read (open-input-string line))))
  (newline)
  (flush-output))
