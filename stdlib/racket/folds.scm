;;; Procedures that call a procedure on each item of a list.
;;;
;;; A step names library code by its top-level definition, so each calls the user's procedure from a loop of its own.

(define (%check-procedure who f) (unless (procedure? f) (%expected who "procedure?" f)))

;; One list of arguments for each call.
(define (%rows who f lists)
  (%check-procedure who f)
  (let check ((rest lists))
    (cond ((null? rest) (%call transpose lists))
          ((not (list? (car rest))) (%expected who "list?" (car rest)))
          ((= (length (car rest)) (length (car lists))) (check (cdr rest)))
          (else (raise-arguments-error who "all lists must have same size" "first list length" (length (car lists))
                                       "other list length" (length (car rest)) "procedure" f)))))

;; The items of one list, or the rows of several.
(define (%items who f items more)
  (if (and (null? more) (list? items) (%call procedure? f)) items (%rows-or-items who f items more)))

(define (%rows-or-items who f items more)
  (let ((rows (%rows who f (cons items more)))) (if (null? more) items rows)))

(define-syntax %call-on
  (syntax-rules ()
    ((_ f item more) (if (null? more) (f item) (%apply f item)))
    ((_ f item more last) (if (null? more) (f item last) (%apply f (append item (list last)))))))

(define (map f items . more)
  (let loop ((rest (%items 'map f items more)) (done '()))
    (if (pair? rest) (loop (cdr rest) (cons (%call-on f (car rest) more) done)) (reverse done))))

(define (for-each f items . more)
  (let loop ((rest (%items 'for-each f items more)))
    (if (pair? rest) (begin (%call-on f (car rest) more) (loop (cdr rest))))))

(define (%check-fold who f initial items)
  (unless (list? items) (raise-argument-error who "list?" 2 f initial items)))

(define (foldl f initial items . more)
  (%check-fold 'foldl f initial items)
  (let loop ((rest (%items 'foldl f items more)) (result initial))
    (if (pair? rest) (loop (cdr rest) (%call-on f (car rest) more result)) result)))

(define (foldr f initial items . more)
  (%check-fold 'foldr f initial items)
  (let loop ((rest (reverse (%items 'foldr f items more))) (result initial))
    (if (pair? rest) (loop (cdr rest) (%call-on f (car rest) more result)) result)))

(define (andmap f items . more)
  (let loop ((rest (%items 'andmap f items more)))
    (cond ((null? rest) #t)
          ((null? (cdr rest)) (%call-on f (car rest) more))
          (else (and (%call-on f (car rest) more) (loop (cdr rest)))))))

(define (ormap f items . more)
  (let loop ((rest (%items 'ormap f items more)))
    (cond ((null? rest) #f)
          ((null? (cdr rest)) (%call-on f (car rest) more))
          (else (or (%call-on f (car rest) more) (loop (cdr rest)))))))

(define (count f items . more)
  (let loop ((rest (%items 'count f items more)) (total 0))
    (if (pair? rest) (loop (cdr rest) (if (%call-on f (car rest) more) (+ total 1) total)) total)))

(define (filter-map f items . more)
  (let loop ((rest (%items 'filter-map f items more)) (done '()))
    (if (pair? rest)
        (let ((result (%call-on f (car rest) more))) (loop (cdr rest) (if result (cons result done) done)))
        (reverse done))))

(define (filter keep? items)
  (unless (procedure? keep?) (%expected 'filter "(any/c . -> . any/c)" keep?))
  (let loop ((rest (%items 'filter keep? items '())) (kept '()))
    (if (pair? rest) (loop (cdr rest) (if (keep? (car rest)) (cons (car rest) kept) kept)) (reverse kept))))

(define (filter-not drop? items)
  (let loop ((rest (%items 'filter-not drop? items '())) (kept '()))
    (if (pair? rest) (loop (cdr rest) (if (drop? (car rest)) kept (cons (car rest) kept))) (reverse kept))))

(define (partition keep? items)
  (let loop ((rest (%items 'partition keep? items '())) (kept '()) (others '()))
    (cond ((null? rest) (values (reverse kept) (reverse others)))
          ((keep? (car rest)) (loop (cdr rest) (cons (car rest) kept) others))
          (else (loop (cdr rest) kept (cons (car rest) others))))))

(define (build-list count f)
  (%check-natural 'build-list count)
  (let loop ((index 0) (done '()))
    (if (< index count) (loop (+ index 1) (cons (f index) done)) (reverse done))))

(define (%best who better? f items)
  (unless (and (pair? items) (list? items)) (%not-a-nonempty-list who items))
  (let loop ((rest (cdr items)) (best (car items)) (score (f (car items))))
    (if (null? rest)
        best
        (let ((next (f (car rest))))
          (if (better? next score) (loop (cdr rest) (car rest) next) (loop (cdr rest) best score))))))

(define (argmin f items) (%best 'argmin < f items))
(define (argmax f items) (%best 'argmax > f items))

(define* (sort items less? #:key [key #f] #:cache-keys? [caches #f])
  (define (before? a b) (if key (less? (key a) (key b)) (less? a b)))
  ;; Taking from the left unless the right is less keeps equal items in their order.
  (define (merge left right)
    (cond ((null? left) right)
          ((null? right) left)
          ((before? (car right) (car left)) (cons (car right) (merge left (cdr right))))
          (else (cons (car left) (merge (cdr left) right)))))
  (%items 'sort less? items '())
  (let sort-first ((count (length items)) (items items))
    (if (< count 2)
        (if (= count 0) '() (list (car items)))
        (let ((half (quotient count 2)))
          (merge (sort-first half items) (sort-first (- count half) (list-tail items half)))))))

(define* (group-by key items [same? equal?])
  (let loop ((rest (%items 'group-by key items '())) (groups '()))
    (if (null? rest)
        (reverse (map (lambda (group) (reverse (cdr group))) groups))
        (let* ((its-key (key (car rest))) (group (assoc its-key groups same?)))
          (when group (set-cdr! group (cons (car rest) (cdr group))))
          (loop (cdr rest) (if group groups (cons (list its-key (car rest)) groups)))))))
