#lang racket
;; examples/models/lists.lang in Redex. Given a number of seconds, it searches for that long with each of
;; two generators, and prints each one's name, how many counterexamples it found, and the seconds that they took.

(require redex/reduction-semantics)

(define-language L
  (x ::= variable-not-otherwise-mentioned)
  (n ::= integer)
  (t ::= Int (List t) (-> t t))
  (Γ ::= · (x t Γ))
  (e ::= x n (λ (x t) e) (e e) (+ e e) (nil t) (cons e e) (head e) (tail e))
  (v ::= n (λ (x t) e) (nil t) (cons v v))
  (E ::= hole (E e) (v E) (+ E e) (+ v E) (cons E e) (cons v E) (head E) (tail E)))

;; Only closed values are substituted, so nothing is renamed. That is quicker than #:binding-forms.
(define-metafunction L
  [(subst x x any) any]
  [(subst (λ (x t) any_body) x any) (λ (x t) any_body)]
  [(subst (any_part ...) x any) ((subst any_part x any) ...)]
  [(subst any_atom x any) any_atom])

(define step
  (reduction-relation
   L
   (--> (in-hole E ((λ (x t) e) v)) (in-hole E (subst e x v)))
   (--> (in-hole E (+ n_1 n_2)) (in-hole E ,(+ (term n_1) (term n_2))))
   (--> (in-hole E (head (cons v_1 v_2))) (in-hole E v_1))
   (--> (in-hole E (tail (cons v_1 v_2))) (in-hole E v_2))
   (--> (in-hole E (head (nil t))) "error")
   (--> (in-hole E (tail (nil t))) "error")))

(define-judgment-form L
  #:mode (typed I I O)
  [(typed Γ x t) (lookup Γ x t)]
  [(typed Γ n Int)]
  [(typed Γ (λ (x t_1) e) (-> t_1 t_2)) (typed (x t_1 Γ) e t_2)]
  [(typed Γ (e_1 e_2) t_2) (typed Γ e_1 (-> t_1 t_2)) (typed Γ e_2 t_1)]
  [(typed Γ (+ e_1 e_2) Int) (typed Γ e_1 Int) (typed Γ e_2 Int)]
  [(typed Γ (nil t) (List t))]
  [(typed Γ (cons e_1 e_2) (List t)) (typed Γ e_1 t) (typed Γ e_2 (List t))]
  [(typed Γ (head e) t) (typed Γ e (List t))]
  [(typed Γ (tail e) (List t)) (typed Γ e (List t))])

(define-judgment-form L
  #:mode (lookup I I O)
  [(lookup (x t Γ) x t)]
  [(lookup (x_1 t_1 Γ) x t) (where #t (differ x x_1)) (lookup Γ x t)])

(define-metafunction L
  [(differ x x) #f]
  [(differ x_1 x_2) #t])

(define value? (redex-match? L v))

;; Progress and preservation.
(define (sound? e t)
  (or (value? e)
      (match (apply-reduction-relation step e)
        ['() #f]
        [(cons next _) (or (string? next) (member t (judgment-holds (typed · ,next t_1) t_1)))])))

(define attempts 1000000000)

(define (from-rules)
  (redex-check L #:satisfying (typed · e t) (sound? (term e) (term t)) #:attempts attempts #:print? #f))

;; This enumerates small terms first, and later chooses at random.
(define (from-grammar)
  (redex-check L e
               (for/and ([t (judgment-holds (typed · e t) t)]) (sound? (term e) t))
               #:attempts attempts #:print? #f))

(define (measure name search seconds)
  (define found 0)
  (define start (current-inexact-monotonic-milliseconds))
  (define searcher
    (thread (λ ()
              (for ([seed 100])
                (random-seed seed)
                (when (counterexample? (parameterize ([redex-pseudo-random-generator (current-pseudo-random-generator)])
                                         (search)))
                  (set! found (add1 found)))))))
  (sync/timeout seconds searcher)
  (kill-thread searcher)
  (printf "~a ~a ~a\n" name found (/ (- (current-inexact-monotonic-milliseconds) start) 1000)))

(module+ main
  (define seconds (string->number (vector-ref (current-command-line-arguments) 0)))
  (measure "rules" from-rules seconds)
  (measure "grammar" from-grammar seconds))
