;;; The names that MIT Scheme, Chez Scheme and Guile give to hash tables, which are SRFI 69's. A size is ignored.

;;; MIT Scheme

(define (make-equal-hash-table . size) (make-hash-table equal?))
(define (make-eqv-hash-table . size) (make-hash-table eqv?))
(define (make-eq-hash-table . size) (make-hash-table eq?))
(define (make-string-hash-table . size) (make-hash-table string=?))
(define make-strong-eqv-hash-table make-eqv-hash-table)
(define make-strong-eq-hash-table make-eq-hash-table)
(define make-key-weak-eqv-hash-table make-eqv-hash-table)

(define (hash-table/get table key default) (hash-table-ref/default table key default))
(define (hash-table/put! table key value) (hash-table-set! table key value))
(define (hash-table/remove! table key) (hash-table-delete! table key))
(define (hash-table/count table) (hash-table-size table))
(define (hash-table/key-list table) (hash-table-keys table))
(define (hash-table/datum-list table) (hash-table-values table))
(define (hash-table/for-each table f) (hash-table-walk table f))
(define (hash-table/clear! table) (hash-table-clear! table))
(define (hash-table-count table) (hash-table-size table))
(define (hash-table-contains? table key) (hash-table-exists? table key))
(define (hash-table-empty? table) (= (hash-table-size table) 0))
(define (hash-table-clear! table) (for-each (lambda (key) (hash-table-delete! table key)) (hash-table-keys table)))

(define (hash-table-intern! table key make-value)
  (unless (hash-table-exists? table key) (hash-table-set! table key (make-value)))
  (hash-table-ref table key))

;;; Chez Scheme

(define (make-eq-hashtable . size) (make-hash-table eq?))
(define (make-eqv-hashtable . size) (make-hash-table eqv?))
(define (make-hashtable hash same? . size) (make-hash-table same? hash))
(define (equal-hash x) (hash x))
(define (symbol-hash x) (hash x))

(define (hashtable? x) (hash-table? x))
(define (hashtable-ref table key default) (hash-table-ref/default table key default))
(define (hashtable-set! table key value) (hash-table-set! table key value))
(define (hashtable-delete! table key) (hash-table-delete! table key))
(define (hashtable-contains? table key) (hash-table-exists? table key))
(define (hashtable-update! table key f default) (hash-table-update!/default table key f default))
(define (hashtable-size table) (hash-table-size table))
(define (hashtable-copy table . ignored) (hash-table-copy table))
(define (hashtable-clear! table . size) (hash-table-clear! table))
(define (hashtable-keys table) (list->vector (hash-table-keys table)))
(define (hashtable-values table) (list->vector (hash-table-values table)))
(define (hashtable-entries table) (values (hashtable-keys table) (hashtable-values table)))

;;; Guile, where the procedure and not the table says how keys are compared

(define (hash-ref table key . default) (hash-table-ref/default table key (and (pair? default) (car default))))
(define (hash-set! table key value) (hash-table-set! table key value) value)
(define (hash-remove! table key) (hash-table-delete! table key))
(define (hash-clear! table) (hash-table-clear! table))
(define (hash-for-each f table) (hash-table-walk table f))
(define (hash-fold f initial table) (hash-table-fold table f initial))
(define (hash-map->list f table) (map (lambda (entry) (f (car entry) (cdr entry))) (hash-table->alist table)))
(define (hash-count test table) (count values (hash-map->list test table)))
