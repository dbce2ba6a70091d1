;;; The procedures on lists that MIT Scheme, Chez Scheme and Guile add to SRFI 1's.

(define (atom? x) (not (pair? x)))

(define (list* first . more) (apply cons* first more))
(define (list-head items count) (take items count))
(define (sublist items start end) (take (list-tail items start) (- end start)))
(define (except-last-pair items) (drop-right items 1))
(define (except-last-pair! items) (drop-right! items 1))
(define (make-initialized-list count f) (list-tabulate count f))
(define (tree-copy tree) (if (pair? tree) (cons (tree-copy (car tree)) (tree-copy (cdr tree))) tree))

;;; Searching

(define (exists test . lists) (apply any test lists))
(define (for-all test . lists) (apply every test lists))
(define (ormap test . lists) (apply any test lists))
(define (andmap test . lists) (apply every test lists))
(define (memp test items) (find-tail test items))
(define (assp test entries) (find (lambda (entry) (test (car entry))) entries))
(define (list-search-positive items test) (find test items))
(define (list-search-negative items test) (find (lambda (x) (not (test x))) items))
(define (find-matching-item items test) (find test items))

;;; Removing

(define (remp drop? items) (filter (lambda (x) (not (drop? x))) items))
(define (remq x items) (delete x items eq?))
(define (remv x items) (delete x items eqv?))
(define (delq x items) (delete x items eq?))
(define (delv x items) (delete x items eqv?))
(define (remq! x items) (delete! x items eq?))
(define (remv! x items) (delete! x items eqv?))
(define (delq! x items) (delete! x items eq?))
(define (delv! x items) (delete! x items eqv?))
(define (del-assq key entries) (alist-delete key entries eq?))
(define (del-assv key entries) (alist-delete key entries eqv?))
(define (del-assoc key entries) (alist-delete key entries))
(define (del-assq! key entries) (alist-delete! key entries eq?))
(define (del-assv! key entries) (alist-delete! key entries eqv?))
(define (del-assoc! key entries) (alist-delete! key entries))
(define (keep-matching-items items keep?) (filter keep? items))
(define (delete-matching-items items drop?) (remp drop? items))
(define (list-transform-positive items keep?) (filter keep? items))
(define (list-transform-negative items drop?) (remp drop? items))

;;; Folding and sorting

(define (reduce-left f if-empty items) (if (null? items) if-empty (fold-left f (car items) (cdr items))))

(define (list-sort less? items) (sort items less?))
(define (vector-sort less? items) (sort items less?))
(define (stable-sort items less?) (sort items less?))
(define (merge-sort items less?) (sort! items less?))

(define (sort! first second)
  (let ((items (if (procedure? first) second first)) (sorted (sort first second)))
    (if (vector? items)
        (vector-copy! items 0 sorted)
        (pair-for-each (lambda (place new) (set-car! place (car new))) items sorted))
    items))

(define (sorted? items less?)
  (let ((items (if (vector? items) (vector->list items) items)))
    (or (null? items) (not (any less? (cdr items) items)))))

;;; Guile's association lists

(define (%entry-value entry) (and entry (cdr entry)))

(define (%with-entry entries entry key value)
  (cond (entry (set-cdr! entry value) entries)
        (else (alist-cons key value entries))))

(define (acons key value entries) (alist-cons key value entries))
(define (assq-ref entries key) (%entry-value (assq key entries)))
(define (assv-ref entries key) (%entry-value (assv key entries)))
(define (assoc-ref entries key) (%entry-value (assoc key entries)))
(define (assq-set! entries key value) (%with-entry entries (assq key entries) key value))
(define (assv-set! entries key value) (%with-entry entries (assv key entries) key value))
(define (assoc-set! entries key value) (%with-entry entries (assoc key entries) key value))
(define (assq-remove! entries key) (delq! (assq key entries) entries))
(define (assv-remove! entries key) (delq! (assv key entries) entries))
(define (assoc-remove! entries key) (delq! (assoc key entries) entries))

;;; Vectors

(define (subvector items start end) (vector-copy items start end))
(define (vector-head items end) (vector-copy items 0 end))
(define (vector-tail items start) (vector-copy items start))
(define (vector-first items) (vector-ref items 0))
(define (vector-last items) (vector-ref items (- (vector-length items) 1)))
(define (subvector->list items start end) (vector->list items start end))
(define (make-initialized-vector count f) (list->vector (list-tabulate count f)))
(define (vector-tabulate f count) (make-initialized-vector count f))
(define (vector-count test items) (count test (vector->list items)))
(define (vector-grow items size) (vector-append items (make-vector (- size (vector-length items)) #f)))

;; `compare` takes the key and an element, and gives a number whose sign says where the key lies.
(define (vector-binary-search items key compare)
  (let loop ((low 0) (high (vector-length items)))
    (and (< low high)
         (let* ((middle (quotient (+ low high) 2)) (order (compare key (vector-ref items middle))))
           (cond ((zero? order) (vector-ref items middle))
                 ((negative? order) (loop low middle))
                 (else (loop (+ middle 1) high)))))))
