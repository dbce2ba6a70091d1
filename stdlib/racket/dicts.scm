;;; racket/dict, on hash tables and lists of pairs.

(define (dict? x) (or (hash? x) (and (list? x) (andmap pair? x))))

(define (%dict-entries who dict)
  (cond ((hash? dict) (hash->list dict)) ((dict? dict) dict) (else (%expected who "dict?" dict))))

(define (dict->list dict) (%dict-entries 'dict->list dict))
(define (dict-keys dict) (map car (%dict-entries 'dict-keys dict)))
(define (dict-values dict) (map cdr (%dict-entries 'dict-values dict)))
(define (dict-count dict) (length (%dict-entries 'dict-count dict)))
(define (dict-empty? dict) (null? (%dict-entries 'dict-empty? dict)))
(define (dict-map dict f) (map (lambda (entry) (f (car entry) (cdr entry))) (%dict-entries 'dict-map dict)))
(define (dict-for-each dict f) (void (dict-map dict f)))
(define (dict-has-key? dict key) (if (hash? dict) (hash-has-key? dict key) (and (assoc key dict) #t)))

(define* (dict-ref dict key [default #!absent])
  (cond ((hash? dict) (hash-ref dict key default))
        ((assoc key dict) => cdr)
        ((eq? default #!absent) (error 'dict-ref "no value for key: ~e in: ~e" key dict))
        (else (%fall-back default))))

(define (dict-set dict key x)
  (cond ((hash? dict) (hash-set dict key x))
        ((index-of (dict-keys dict) key) => (lambda (index) (list-set dict index (cons key x))))
        (else (append dict (list (cons key x))))))

(define (dict-remove dict key)
  (if (hash? dict) (hash-remove dict key) (filter-not (lambda (entry) (equal? (car entry) key)) dict)))

(define* (dict-update dict key f [default #!absent]) (dict-set dict key (f (dict-ref dict key default))))
(define (dict-set* dict . items)
  (foldl (lambda (entry dict) (dict-set dict (car entry) (cdr entry))) dict (%paired 'dict-set* items)))
(define (dict-set! dict key x) (hash-set! dict key x))
(define (dict-remove! dict key) (hash-remove! dict key))
(define (dict-ref! dict key default) (hash-ref! dict key default))
(define* (dict-update! dict key f [default #!absent]) (hash-update! dict key f default))
