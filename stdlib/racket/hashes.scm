;;; Hash tables. Each holds a persistent table, which a mutable one replaces when it is changed.

(define %hash-type (%call record-type 'hash '(sameness is-mutable table) #f))

(define (%hash sameness is-mutable table) (%call record %hash-type sameness is-mutable table))
(define (hash? x) (%call record-of? x %hash-type))
(define (%sameness h) (%call record-ref h %hash-type 0))
(define (%mutable-hash? h) (%call record-ref h %hash-type 1))
(define (%table who h) (if (%call record-of? h %hash-type) (%call record-ref h %hash-type 2) (%expected who "hash?" h)))

(define (hash-equal? h) (eq? (%sameness h) 'equal))
(define (hash-eqv? h) (eq? (%sameness h) 'eqv))
(define (hash-eq? h) (eq? (%sameness h) 'eq))
(define (%hash-name h) (case (%sameness h) ((equal) "hash") ((eqv) "hasheqv") (else "hasheq")))

(define (immutable? x)
  (cond ((hash? x) (not (%mutable-hash? x)))
        ((string? x) (and (%call refusal (%primitive string-fill!) x #\a) #t))
        (else #f)))

;;; Making

(define (%hash-of sameness is-mutable entries)
  (let loop ((rest entries) (table '()))
    (cond ((null? rest) (%hash sameness is-mutable table))
          ((and (pair? rest) (pair? (car rest)))
           (loop (cdr rest) (%call table-set table (caar rest) sameness (cdar rest))))
          (else (%expected (if is-mutable 'make-hash 'make-immutable-hash) "(listof pair?)" entries)))))

(define (%paired who items)
  (cond ((null? items) '())
        ((pair? (cdr items)) (cons (cons (car items) (cadr items)) (%paired who (cddr items))))
        (else (raise-arguments-error who "key does not have a value (i.e., an odd number of arguments were provided)"
                                     "key" (car items)))))

(define (hash . items) (%hash-of 'equal #f (%paired 'hash items)))
(define (hasheqv . items) (%hash-of 'eqv #f (%paired 'hasheqv items)))
(define (hasheq . items) (%hash-of 'eq #f (%paired 'hasheq items)))
(define* (make-hash [entries '()]) (%hash-of 'equal #t entries))
(define* (make-hasheqv [entries '()]) (%hash-of 'eqv #t entries))
(define* (make-hasheq [entries '()]) (%hash-of 'eq #t entries))
(define* (make-weak-hash [entries '()]) (%hash-of 'equal #t entries))
(define* (make-weak-hasheq [entries '()]) (%hash-of 'eq #t entries))
(define* (make-immutable-hash [entries '()]) (%hash-of 'equal #f entries))
(define* (make-immutable-hasheqv [entries '()]) (%hash-of 'eqv #f entries))
(define* (make-immutable-hasheq [entries '()]) (%hash-of 'eq #f entries))
(define (hash-copy h) (let ((table (%table 'hash-copy h))) (%hash (%sameness h) #t table)))
(define (hash-copy-clear h) (%hash (%sameness h) (%mutable-hash? h) '()))

;;; Reading

(define (%lookup who h key)
  (if (hash? h) (%call table-ref (%table who h) key (%sameness h) #!absent) (%wrong-table who "hash?" h (list key))))

(define* (hash-ref h key [default #!absent])
  (let ((found (%lookup 'hash-ref h key)))
    (cond ((not (eq? found #!absent)) found)
          ((eq? default #!absent) (raise-arguments-error 'hash-ref "no value found for key" "key" key))
          (else (%fall-back default)))))

(define (hash-has-key? h key) (not (eq? (%lookup 'hash-has-key? h key) #!absent)))
(define (hash-count h) (%call table-count (%table 'hash-count h)))
(define (hash-empty? h) (null? (%table 'hash-empty? h)))

;; Keys that are all of one kind with an order, in that order; others as the table has them.
(define (%sorted-entries h)
  (let* ((entries (%call table->list (%table 'hash->list h)))
         (order (findf (lambda (order) (andmap (lambda (entry) ((car order) (car entry))) entries))
                       (list (cons real? <) (cons symbol? symbol<?) (cons string? string<?) (cons char? char<?)))))
    (if order (sort entries (cdr order) #:key car) entries)))

;; Racket promises no order, but programs print it. Its immutable tables are tries like these, of which `for` and
;; `hash-keys` take a branch's own keys first, and the other procedures take them last.
(define (%entries who h is-sorted)
  (let ((table (%table who h)))
    (cond ((or is-sorted (%mutable-hash? h)) (%sorted-entries h))
          ((memq who '(for hash-keys)) (%call table->list table))
          (else (let gather ((table table))
                  (if (vector? table)
                      (let-values (((branches others) (partition vector? (vector->list table 0 16))))
                        (append-map gather (append branches others)))
                      table))))))

(define (%hash-cursor h) (map (lambda (entry) (values (car entry) (cdr entry))) (%entries 'for h #f)))

(define* (hash->list h [is-sorted #f]) (%entries 'hash->list h is-sorted))
(define* (hash-keys h [is-sorted #f]) (map car (%entries 'hash-keys h is-sorted)))
(define* (hash-values h [is-sorted #f]) (map cdr (%entries 'hash-values h is-sorted)))
(define* (hash-map h f [is-sorted #f])
  (map (lambda (entry) (f (car entry) (cdr entry))) (%entries 'hash-map h is-sorted)))

(define* (hash-for-each h f [is-sorted #f])
  (for-each (lambda (entry) (f (car entry) (cdr entry))) (%entries 'hash-for-each h is-sorted)))

(define (hash-map/copy h f)
  (%hash-of (%sameness h) (%mutable-hash? h) (hash-map h (lambda (key x) (%receive (f key x) cons)))))

(define (hash-keys-subset? a b) (andmap (lambda (key) (hash-has-key? b key)) (hash-keys a)))

;;; Changing

;; `others` are the call's other arguments, for the message.
(define (%immutable-table who h . others)
  (if (and (hash? h) (not (%mutable-hash? h))) (%table who h) (%wrong-table who "(and/c hash? immutable?)" h others)))

(define (%mutable-table who h . others)
  (if (and (hash? h) (%mutable-hash? h)) (%table who h) (%wrong-table who "(and/c hash? (not/c immutable?))" h others)))

(define (%wrong-table who what h others) (%apply raise-argument-error (list* who what 0 h others)))

(define (%with-table table h) (%hash (%sameness h) #f table))
(define (%set-table! table h) (%call record-set! h %hash-type 2 table))

(define (hash-set h key x) (%with-table (%call table-set (%immutable-table 'hash-set h key x) key (%sameness h) x) h))
(define (hash-set! h key x) (%set-table! (%call table-set (%mutable-table 'hash-set! h key x) key (%sameness h) x) h))
(define (hash-remove h key)
  (%with-table (%call table-remove (%immutable-table 'hash-remove h key) key (%sameness h)) h))
(define (hash-remove! h key)
  (%set-table! (%call table-remove (%mutable-table 'hash-remove! h key) key (%sameness h)) h))
(define (hash-clear h) (%immutable-table 'hash-clear h) (%with-table '() h))
(define (hash-clear! h) (%mutable-table 'hash-clear! h) (%set-table! '() h))

(define (hash-set* h . items)
  (foldl (lambda (entry h) (hash-set h (car entry) (cdr entry))) h (%paired 'hash-set* items)))
(define (hash-set*! h . items)
  (for-each (lambda (entry) (hash-set! h (car entry) (cdr entry))) (%paired 'hash-set*! items)))

(define (%old-value who h key default)
  (let ((found (%lookup who h key)))
    (cond ((not (eq? found #!absent)) found)
          ((eq? default #!absent) (raise-mismatch-error who "no value found for key: " key))
          (else (%fall-back default)))))

(define* (hash-update h key f [default #!absent]) (hash-set h key (f (%old-value 'hash-update h key default))))
(define* (hash-update! h key f [default #!absent]) (hash-set! h key (f (%old-value 'hash-update! h key default))))

(define (hash-ref! h key default)
  (hash-ref h key (lambda () (let ((x (%fall-back default))) (hash-set! h key x) x))))

(define* (hash-union h #:combine [combine #f] #:combine/key [combine-with-key #f] . others)
  (define (add entry h)
    (let ((key (car entry)) (new (cdr entry)))
      (hash-set h key (cond ((not (hash-has-key? h key)) new)
                            (combine-with-key (combine-with-key key (hash-ref h key) new))
                            (combine (combine (hash-ref h key) new))
                            (else (error 'hash-union "duplicate values for key: ~e" key))))))
  (foldl add h (append-map hash->list others)))
