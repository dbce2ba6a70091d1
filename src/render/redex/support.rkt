;; The states that follow, each with the name of its rule. A silent rule is taken, and is no step.
(define (successors state)
  (append-map (λ (step) (if (member (first step) silent-rules) (successors (second step)) (list step)))
              (for/list ([step (apply-reduction-relation/tag-with-names mixed state)])
                (list (first step) (settled (second step))))))
(define (settled state)
  (define steps (if (null? silent-rules) '() (apply-reduction-relation/tag-with-names mixed state)))
  (if (and (= (length steps) 1) (member (caar steps) silent-rules)) (settled (cadar steps)) state))

;; A cell of the store, a context that is held as a value, and what is left of a run that raised an error.
(struct cell (name number) #:prefab)
(struct captured (context) #:prefab)
(struct failure (message) #:prefab)
(define (failure-of state) (and (failure? (program-of state)) (failure-message (program-of state))))
(define (readable t)
  (cond [(cell? t) (string->symbol (format "~a@~a" (cell-name t) (cell-number t)))]
        [(captured? t) (readable (plug (captured-context t) 'hole))]
        [(pair? t) (map readable t)]
        [else t]))

;; The result of a call that is undefined. The nonterminal `defined` matches anything else.
(struct undefined-result ())
(define undefined (undefined-result))
(define (undefined? t) (eq? t undefined))

(define-metafunction Machine
  [(δ variable any ...)
   ,(with-handlers ([exn:fail:contract? (λ (_) undefined)])
      (apply (cdr (assq (term variable) primitives)) (term (any ...))))])

(define (call? form) (or (null? form) (not (memq (car form) heads))))

(define (applies? label t [store '()]) (pair? (apply-reduction-relation matches (list label t store))))

;; Of several ways to match, the first is the one whose earlier ellipses are shortest.
(define (first-of? way ways)
  (define (before? a b)
    (and (pair? a) (or (< (length (car a)) (length (car b)))
                       (and (= (length (car a)) (length (car b))) (before? (cdr a) (cdr b))))))
  (not (ormap (λ (other) (before? other way)) ways)))

(define (first-way? way label t [store '()]) (first-of? way (apply-reduction-relation matches (list label t store))))

(define (left-out what) (error 'mixed "~a was left out of this module; its head comment says why" what))

(define (give-up parts) (error 'mixed "~a" (printed parts)))

;; Rewrites a term by the table of binding forms. `meanings` maps variables to what replaces them, and
;; `rename` gives each binder its new name.
(struct visit (meanings rename renamed))
(define current-visit (make-parameter #f))
(define (rewrite t meanings rename)
  (cond [(symbol? t) (hash-ref meanings t t)]
        [(not (pair? t)) t]
        [(hash-has-key? meanings (car t)) (map (λ (item) (rewrite item meanings rename)) t)]
        [else (parameterize ([current-visit (visit meanings rename (make-hasheq))] [caching-enabled? #f])
                (term (scope ,t)))]))
(define (new-name x)
  (hash-ref! (visit-renamed (current-visit)) x (λ () ((visit-rename (current-visit)) x))))
(define (within binder meanings)
  (cond [(symbol? binder) (hash-set meanings binder (new-name binder))]
        [(and (pair? binder) (eq? (car binder) 'as-is)) (hash-remove meanings (cadr binder))]
        [(list? binder) (foldl within meanings binder)]
        [else meanings]))
(define-metafunction Machine
  [(binder variable) ,(new-name (term variable))]
  [(binder any) any])
(define-metafunction Machine
  [(part any any_binder ...)
   ,(rewrite (term any)
             (foldl within (visit-meanings (current-visit)) (term (any_binder ...)))
             (visit-rename (current-visit)))])

(define (replaces? names) (ormap (λ (x) (not (eq? x (hash-ref (visit-meanings (current-visit)) x x)))) names))

;; For each turn of an ellipsis, the binders that reach it: those of later, the same and earlier turns.
(define-metafunction Machine
  [(turns boolean_later boolean_same boolean_earlier (any ...))
   ,(for/list ([turn (length (term (any ...)))])
      (for/list ([binders (term (any ...))]
                 [own (in-naturals)]
                 #:when (cond [(> own turn) (term boolean_later)]
                              [(= own turn) (term boolean_same)]
                              [else (term boolean_earlier)]))
        binders))])

(define-metafunction Machine
  [(prepend any_first ... (any_rest ...)) (any_first ... any_rest ...)])

(define-metafunction Machine
  [(alike any any) #t]
  [(alike _ _) #f])

;; A pattern binds each name in it that is no keyword.
(define-metafunction Machine
  [(pattern-variables any)
   ,(filter (λ (x) (and (symbol? x) (not (memq x keywords)))) (flatten (term any)))])
(define-metafunction Machine
  [(pattern-binder (any ...)) ((pattern-binder any) ...)]
  [(pattern-binder any) ,(if (memq (term any) keywords) (term any) (term (binder any)))])

;; A copy of the first argument for each of the others.
(define-metafunction Machine
  [(spread any any_turn ...) ,(map (λ (_) (term any)) (term (any_turn ...)))])

;; Renames the binders that clash, to names that are not in `taken`.
(define (renaming clashes? taken)
  (λ (x)
    (define new (if (clashes? x) (variable-not-in (cons reserved taken) x) x))
    (set! taken (cons new taken))
    new))
(define (free? x t)
  (and (memq x (flatten t)) (not (equal? t (rewrite t (hasheq x #f) values)))))
(define (unreserved t) (rewrite t (hasheq) (renaming (λ (x) (memq x reserved)) t)))

;; Two terms differ only in the names of their binders if these are equal.
(define (canonical t)
  (define count 0)
  (rewrite t (hasheq) (λ (_) (set! count (add1 count)) (string->symbol (format "«~a»" count)))))

(define-metafunction Machine
  [(subst any (any_x any_new) ...)
   ,(rewrite (term any)
             (make-immutable-hasheq (map cons (term (any_x ...)) (term (any_new ...))))
             (renaming (λ (x) (ormap (λ (new) (free? x new)) (term (any_new ...))))
                       (term (any any_new ...))))])

;; Gives each binder a name that no other variable has, so that no rule can capture one.
(define-metafunction Machine
  [(apart any)
   ,(let ([seen (make-hasheq)])
      (define (clashes? x)
        (begin0 (or (hash-ref seen x #f) (free? x (term any))) (hash-set! seen x #t)))
      (rewrite (term any) (hasheq) (renaming clashes? (term any))))])

(define-metafunction Machine
  [(unused string any ...) ,(variable-not-in (cons reserved (term (any ...))) (string->symbol (term string)))])

;; A store is a list of cells, each with its content.
(define-metafunction Machine
  [(allocate (any_entry ...) (any_name any) ...)
   ((any_entry ... (any_cell any) ...) any_cell ...)
   (where (any_cell ...)
          ,(for/list ([name (term (any_name ...))] [number (in-naturals (length (term (any_entry ...))))])
             (cell name number)))])

(define-metafunction Machine
  [(fetch (_ ... (any_cell any) _ ...) any_cell) any]
  [(fetch _ _) ,undefined])

(define-metafunction Machine
  [(update any_store (any_cell any) ...)
   (,(for/fold ([store (term any_store)]) ([entry (term ((any_cell any) ...))])
       (list-set store (cell-number (car entry)) entry))
    any ...)
   (side-condition (andmap cell? (term (any_cell ...))))]
  [(update _ ...) ,undefined])

(define (printed parts)
  (apply string-append (for/list ([t parts]) (if (string? t) t (format "~s" (readable t))))))

(define-metafunction Machine
  [(emit string any ...) (,(string-append (term string) (printed (term (any ...)))) ,(last (term (#f any ...))))])

(define-metafunction Machine
  [(fail any ...) ,(failure (printed (term (any ...))))])

(define-metafunction Machine
  [(suspend any) ,(captured (term any))])

(define-metafunction Machine
  [(reinstate any_captured any) ,(plug (captured-context (term any_captured)) (term any))])

(define-metafunction Machine
  [(stuck? any) ,(null? (apply-reduction-relation ordinary (term any)))])

;; In a stuck state: the innermost use in evaluation position whose expansion could go on, or #f.
(define-metafunction Machine
  [(forced-use any)
   ,(let ()
      (define (goes-on? use)
        (define expanded (term (expansion ,use)))
        (and (not (undefined? expanded))
             (or (not (term (stuck? ,(with-program (term any) expanded))))
                 (ormap goes-on? (uses-in expanded)))))
      (and (term (stuck? any))
           (findf goes-on? (sort (uses-in (program-of (term any))) < #:key (λ (use) (length (flatten use)))))))])

(module+ main
  (for ([program (in-port read)])
    (define seen (make-hash))
    (let follow ([state (inject program)] [printed-so-far 0])
      (unless (hash-ref seen state #f)
        (hash-set! seen state #t)
        (eprintf "~a" (substring (output-of state) printed-so-far))
        (cond [(failure-of state) => (λ (message) (eprintf "error: ~a\n" message))]
              [else (writeln (readable (program-of state)))
                    (for ([step (successors state)])
                      (follow (second step) (string-length (output-of state))))])))))
