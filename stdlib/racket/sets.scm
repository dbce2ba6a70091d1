;;; racket/set. A set holds a hash table of its members. A list serves as a set too.

(define %set-type (%call record-type 'set '(members) #f))

(define (%set members) (%call record %set-type members))
(define (%set? x) (%call record-of? x %set-type))
(define (%set-hash who s) (if (%set? s) (%call record-ref s %set-type 0) (%expected who "set?" s)))

(define (set? x) (and (%set? x) (immutable? (%set-hash 'set? x))))
(define (set-mutable? x) (and (%set? x) (not (set? x))))
(define (generic-set? x) (or (%set? x) (list? x)))
(define (set-equal? s) (hash-equal? (%set-hash 'set-equal? s)))

(define (%set-name s)
  (string-append (if (set? s) "set" "mutable-set") (substring (%hash-name (%set-hash 'print s)) 4)))

(define (%set-of sameness is-mutable items)
  (%check-list 'list->set items)
  (%set (%hash-of sameness is-mutable (map (lambda (x) (cons x #t)) items))))

(define (set . items) (%set-of 'equal #f items))
(define (seteqv . items) (%set-of 'eqv #f items))
(define (seteq . items) (%set-of 'eq #f items))
(define (mutable-set . items) (%set-of 'equal #t items))
(define (mutable-seteqv . items) (%set-of 'eqv #t items))
(define (mutable-seteq . items) (%set-of 'eq #t items))
(define (list->set items) (%set-of 'equal #f items))
(define (list->seteqv items) (%set-of 'eqv #f items))
(define (list->seteq items) (%set-of 'eq #f items))
(define (list->mutable-set items) (%set-of 'equal #t items))
(define (set-copy s) (%set (hash-copy (%set-hash 'set-copy s))))

;;; Reading

(define (%members s) (if (list? s) s (hash-keys (%set-hash 'in-set s))))

;; Racket gathers the members in reverse.
(define (set->list s) (if (list? s) s (reverse (%members s))))
(define (set-map s f) (if (list? s) (map f s) (reverse (map f (%members s)))))
(define (set-for-each s f) (for-each f (%members s)))
(define (set->stream s) (%members s))
(define (set-count s) (if (list? s) (length s) (hash-count (%set-hash 'set-count s))))
(define (set-empty? s) (= (set-count s) 0))
(define (set-member? s x) (if (list? s) (and (member x s) #t) (hash-has-key? (%set-hash 'set-member? s) x)))
(define (set-first s) (if (set-empty? s) (%expected 'set-first "(and/c set? (not/c set-empty?))" s) (car (%members s))))
(define (set-rest s) (set-remove s (set-first s)))

(define (subset? a b) (andmap (lambda (x) (set-member? b x)) (%members a)))
(define (set=? a b) (and (subset? a b) (subset? b a)))
(define (proper-subset? a b) (and (subset? a b) (not (subset? b a))))

;;; Changing

(define (set-add s x)
  (cond ((not (list? s)) (%set (hash-set (%set-hash 'set-add s) x #t))) ((member x s) s) (else (cons x s))))

(define (set-remove s x) (if (list? s) (remove* (list x) s) (%set (hash-remove (%set-hash 'set-remove s) x))))
(define (set-clear s) (if (list? s) '() (%set (hash-clear (%set-hash 'set-clear s)))))

(define (set-union s . others) (foldl (lambda (x s) (set-add s x)) s (append-map %members others)))
(define (set-subtract s . others) (foldl (lambda (x s) (set-remove s x)) s (append-map %members others)))

(define (set-intersect s . others)
  (foldl (lambda (x common) (if (andmap (lambda (other) (set-member? other x)) others) (set-add common x) common))
         (set-clear s) (%members s)))

(define (set-symmetric-difference s . others)
  (foldl (lambda (x s) (if (set-member? s x) (set-remove s x) (set-add s x))) s (append-map %members others)))

(define (set-add! s x) (hash-set! (%set-hash 'set-add! s) x #t))
(define (set-remove! s x) (hash-remove! (%set-hash 'set-remove! s) x))
(define (set-clear! s) (hash-clear! (%set-hash 'set-clear! s)))
(define (set-union! s . others) (for-each (lambda (x) (set-add! s x)) (append-map %members others)))
(define (set-subtract! s . others) (for-each (lambda (x) (set-remove! s x)) (append-map %members others)))

(define (set-intersect! s . others)
  (set-subtract! s (filter-not (lambda (x) (andmap (lambda (other) (set-member? other x)) others)) (%members s))))
