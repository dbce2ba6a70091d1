;;; The advanced language's hash tables. A table knows the function that made it, which says how it compares keys
;;; and whether it can be changed.

(define (hash? x) (%hash? x))
(define (%hash-field name table index) (%call record-ref (%checked name hash? "a hash" table) %hash-type index))
(define (%sameness table) (%hash-field 'hash table 1))
(define (%entries name table) (%hash-field name table 3))

(define (%new-hash maker sameness is-mutable optional)
  (define (add entry table)
    (%checked maker (lambda (x) (and (list? x) (= (length x) 2))) "a list of two elements" entry)
    (%call table-set table (car entry) sameness (cadr entry)))
  (%call record %hash-type maker sameness is-mutable (fold add '() (if (null? optional) '() (car optional)))))

(define (make-hash . entries) (%new-hash 'make-hash 'equal #t entries))
(define (make-hasheq . entries) (%new-hash 'make-hasheq 'eq #t entries))
(define (make-hasheqv . entries) (%new-hash 'make-hasheqv 'eqv #t entries))
(define (make-immutable-hash . entries) (%new-hash 'make-immutable-hash 'equal #f entries))
(define (make-immutable-hasheq . entries) (%new-hash 'make-immutable-hasheq 'eq #f entries))
(define (make-immutable-hasheqv . entries) (%new-hash 'make-immutable-hasheqv 'eqv #f entries))

(define (hash-equal? table) (eq? (%sameness table) 'equal))
(define (hash-eq? table) (eq? (%sameness table) 'eq))
(define (hash-eqv? table) (eq? (%sameness table) 'eqv))

(define (hash-copy table)
  ((case (%sameness table) ((eq) make-hasheq) ((eqv) make-hasheqv) (else make-hash)) (hash-map table list)))

(define (hash-count table) (%call table-count (%entries 'hash-count table)))
(define (hash-map table f)
  (map (lambda (entry) (f (car entry) (cdr entry))) (%call table->list (%entries 'hash-map table))))
(define (hash-for-each table f) (hash-map table f) (void))

(define (%found name table key) (%call table-ref (%entries name table) key (%sameness table) #!absent))
(define (hash-has-key? table key) (not (eq? (%found 'hash-has-key? table key) #!absent)))

;; A default that is a function is called.
(define (hash-ref table key . default)
  (let ((found (%found 'hash-ref table key)))
    (cond ((not (eq? found #!absent)) found)
          ((null? default) (%complain "hash-ref: no value found for key\n  key: " (%value key)))
          ((procedure? (car default)) ((car default)))
          (else (car default)))))

(define (%changed! name table entries)
  (%checked name (lambda (table) (%hash-field name table 2)) "a mutable hash" table)
  (%call record-set! table %hash-type 3 entries))

(define (%changed name table entries)
  (%checked name (lambda (table) (not (%hash-field name table 2))) "an immutable hash" table)
  (%call record %hash-type (%hash-field name table 0) (%sameness table) #f entries))

(define (%with name table key value) (%call table-set (%entries name table) key (%sameness table) value))
(define (%without name table key) (%call table-remove (%entries name table) key (%sameness table)))

(define (hash-set! table key value) (%changed! 'hash-set! table (%with 'hash-set! table key value)))
(define (hash-set table key value) (%changed 'hash-set table (%with 'hash-set table key value)))
(define (hash-remove! table key) (%changed! 'hash-remove! table (%without 'hash-remove! table key)))
(define (hash-remove table key) (%changed 'hash-remove table (%without 'hash-remove table key)))
(define (hash-update! table key f . default) (hash-set! table key (f (apply hash-ref table key default))))
(define (hash-update table key f . default) (hash-set table key (f (apply hash-ref table key default))))

(define (hash-ref! table key default)
  (let ((value (hash-ref table key default)))
    (hash-set! table key value)
    value))
