;;; MIT Scheme's tables of one key and of two, and the table of operations that SICP assumes in section 2.4.

(define (make-1d-table) (make-strong-eqv-hash-table))
(define (1d-table? x) (hash-table? x))
(define (1d-table/put! table key value) (hash-table-set! table key value))
(define (1d-table/get table key default) (hash-table-ref/default table key default))
(define (1d-table/remove! table key) (hash-table-delete! table key))
(define (1d-table/alist table) (hash-table->alist table))

(define (1d-table/lookup table key if-found if-absent) (hash-table-ref table key if-absent if-found))

;; Keys are compared by `equal?`, since the book uses lists of type tags as keys.
(define %associations (make-equal-hash-table))

(define (2d-put! x y value) (hash-table-set! %associations (cons x y) value))
(define (2d-get x y) (hash-table-ref/default %associations (cons x y) #f))
(define (2d-remove! x y) (hash-table-delete! %associations (cons x y)))

(define (%associated key this other)
  (filter-map (lambda (entry) (and (equal? (this (car entry)) key) (cons (other (car entry)) (cdr entry))))
              (hash-table->alist %associations)))

(define (2d-get-alist-x x) (%associated x car cdr))
(define (2d-get-alist-y y) (%associated y cdr car))

(define %operations (make-equal-hash-table))

(define (put operation type item) (hash-table-set! %operations (cons operation type) item))
(define (get operation type) (hash-table-ref/default %operations (cons operation type) #f))

(define %coercions (make-equal-hash-table))

(define (put-coercion from to item) (hash-table-set! %coercions (cons from to) item))
(define (get-coercion from to) (hash-table-ref/default %coercions (cons from to) #f))
