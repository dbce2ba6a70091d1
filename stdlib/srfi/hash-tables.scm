;;; SRFI 69's hash tables.
;;;
;;; A table holds a persistent one, from slots to lists of (key . value). With `equal?`, `eqv?` or `eq?`, the slot is
;;; the key itself. With any other comparison, it is the hash code.

(define %hash-table-type (%call record-type 'hash-table '(contents size same? hash sameness) #f #f #t))

(define (hash-table? x) (%call record-of? x %hash-table-type))

(define (%table-field table index)
  (if (hash-table? table) (%call record-ref table %hash-table-type index) (error "expected a hash table, found" table)))

(define (hash-table-size table) (%table-field table 1))
(define (hash-table-equivalence-function table) (%table-field table 2))
(define (hash-table-hash-function table) (%table-field table 3))

;; Guile's `make-hash-table` takes a size in place of these.
(define (make-hash-table . options)
  (let* ((options (take-while procedure? options))
         (same? (if (pair? options) (car options) equal?))
         (sameness (cond ((or (eq? same? equal?) (eq? same? string=?)) 'equal)
                         ((or (eq? same? eqv?) (eq? same? eq?)) 'eqv)
                         (else #f))))
    (%call record %hash-table-type '() 0 same?
           (cond ((> (length options) 1) (cadr options))
                 ((eq? same? string-ci=?) string-ci-hash)
                 ((eq? sameness 'eqv) hash-by-identity)
                 (else hash))
           sameness)))

(define (%slot table key) (if (%table-field table 4) key ((hash-table-hash-function table) key)))

(define (%bucket table slot) (%call table-ref (%table-field table 0) slot (or (%table-field table 4) 'eqv) '()))

(define (%set-bucket! table slot bucket growth)
  (let ((contents (%table-field table 0)) (sameness (or (%table-field table 4) 'eqv)))
    (%call record-set! table %hash-table-type 0
           (if (null? bucket)
               (%call table-remove contents slot sameness)
               (%call table-set contents slot sameness bucket)))
    (%call record-set! table %hash-table-type 1 (+ (hash-table-size table) growth))))

(define (%table-entry table key)
  (let ((bucket (%bucket table (%slot table key))))
    (and (pair? bucket)
         (if (%table-field table 4) (car bucket) (assoc key bucket (hash-table-equivalence-function table))))))

(define (hash-table-exists? table key) (pair? (%table-entry table key)))

(define (hash-table-ref/default table key default)
  (let ((entry (%table-entry table key))) (if entry (cdr entry) default)))

;; MIT Scheme adds a procedure to call with the value.
(define (hash-table-ref table key . procedures)
  (let ((entry (%table-entry table key)))
    (cond (entry (if (= (length procedures) 2) ((cadr procedures) (cdr entry)) (cdr entry)))
          ((and (pair? procedures) (car procedures)) ((car procedures)))
          (else (error "hash-table-ref: there is no such key:" key)))))

(define (hash-table-set! table key value)
  (let ((entry (%table-entry table key)))
    (if entry
        (set-cdr! entry value)
        (let ((slot (%slot table key))) (%set-bucket! table slot (alist-cons key value (%bucket table slot)) 1)))))

(define (hash-table-delete! table key)
  (let ((entry (%table-entry table key)) (slot (%slot table key)))
    (when entry (%set-bucket! table slot (delete entry (%bucket table slot) eq?) -1))))

(define (hash-table-update! table key f . if-absent)
  (hash-table-set! table key (f (apply hash-table-ref table key if-absent))))

(define (hash-table-update!/default table key f default)
  (hash-table-set! table key (f (hash-table-ref/default table key default))))

;;; Whole tables

(define (hash-table->alist table) (alist-copy (append-map cdr (%call table->list (%table-field table 0)))))
(define (hash-table-keys table) (map car (hash-table->alist table)))
(define (hash-table-values table) (map cdr (hash-table->alist table)))
(define (hash-table-walk table f) (for-each (lambda (entry) (f (car entry) (cdr entry))) (hash-table->alist table)))

(define (hash-table-fold table f initial)
  (fold (lambda (entry result) (f (car entry) (cdr entry) result)) initial (hash-table->alist table)))

(define (alist->hash-table entries . options)
  (let ((table (apply make-hash-table options)))
    (for-each (lambda (entry) (hash-table-update!/default table (car entry) values (cdr entry))) entries)
    table))

(define (hash-table-copy table . ignored)
  (alist->hash-table (hash-table->alist table) (hash-table-equivalence-function table)
                     (hash-table-hash-function table)))

(define (hash-table-merge! table other)
  (hash-table-walk other (lambda (key value) (hash-table-set! table key value)))
  table)

;;; Hash functions

(define (hash x . bound) (modulo (%call equal-hash x) (if (pair? bound) (car bound) 1073741789)))
(define (string-hash text . bound) (apply hash text bound))
(define (string-ci-hash text . bound) (apply hash (string-foldcase text) bound))

;; No code depends on an address, and the contents of what can be changed must not count.
(define (hash-by-identity x . bound) (apply hash (and (or (number? x) (symbol? x) (char? x)) x) bound))
