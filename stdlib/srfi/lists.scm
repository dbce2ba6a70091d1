;;; SRFI 1's procedures that build lists and take them apart.
;;;
;;; Where the SRFI allows a procedure with a ! to reuse its argument, it does so as other implementations do.

(define (xcons tail head) (cons head tail))
(define (cons* first . more) (if (null? more) first (cons first (apply cons* more))))
(define (list-tabulate count f) (map f (iota count)))

(define (circular-list . items)
  (unless (null? items) (set-cdr! (last-pair items) items))
  items)

;;; Kinds of list

;; What follows the last pair, or a pair if the list is circular.
(define (%list-end x)
  (let race ((slow x) (fast x))
    (cond ((not (pair? fast)) fast)
          ((not (pair? (cdr fast))) (cdr fast))
          ((eq? (cdr slow) (cddr fast)) slow)
          (else (race (cdr slow) (cddr fast))))))

(define (proper-list? x) (list? x))
(define (circular-list? x) (pair? (%list-end x)))
(define (dotted-list? x) (not (or (list? x) (circular-list? x))))
(define (not-pair? x) (not (pair? x)))
(define (length+ items) (and (not (circular-list? items)) (length items)))

(define (null-list? x)
  (cond ((pair? x) #f)
        ((null? x) #t)
        (else (error "null-list?: expected a list, found" x))))

(define (list= same? . lists)
  (or (null? lists)
      (every (lambda (a b) (or (eq? a b) (and (= (length a) (length b)) (every same? a b) #t))) lists (cdr lists))))

;;; Elements

(define (%element name items index)
  (let loop ((rest items) (left index))
    (cond ((not (pair? rest)) (error (string-append name ": the list is too short:") items))
          ((= left 0) (car rest))
          (else (loop (cdr rest) (- left 1))))))

(define (first items) (if (pair? items) (car items) (%element "first" items 0)))
(define (second items) (%element "second" items 1))
(define (third items) (%element "third" items 2))
(define (fourth items) (%element "fourth" items 3))
(define (fifth items) (%element "fifth" items 4))
(define (sixth items) (%element "sixth" items 5))
(define (seventh items) (%element "seventh" items 6))
(define (eighth items) (%element "eighth" items 7))
(define (ninth items) (%element "ninth" items 8))
(define (tenth items) (%element "tenth" items 9))
(define (car+cdr pair) (values (car pair) (cdr pair)))

;;; Prefixes and suffixes

(define (take items count)
  (let loop ((rest items) (left count) (done '()))
    (cond ((= left 0) (reverse done))
          ((pair? rest) (loop (cdr rest) (- left 1) (cons (car rest) done)))
          (else (error (string-append "take: expected " (number->string count) " elements or more, found") items)))))

(define (drop items count) (list-tail items count))

(define (%pair-count items)
  (do ((rest items (cdr rest)) (count 0 (+ count 1))) ((not (pair? rest)) count)))

(define (take-right items count) (drop items (%pair-count (drop items count))))
(define (drop-right items count) (take items (%pair-count (drop items count))))
(define (split-at items count) (values (take items count) (drop items count)))

(define (take! items count)
  (cond ((= count 0) '())
        (else (set-cdr! (drop items (- count 1)) '()) items)))

(define (drop-right! items count) (take! items (%pair-count (drop items count))))
(define (split-at! items count) (let ((rest (drop items count))) (values (take! items count) rest)))

(define (span keep? items)
  (let loop ((rest items) (done '()))
    (if (and (pair? rest) (keep? (car rest)))
        (loop (cdr rest) (cons (car rest) done))
        (values (reverse done) rest))))

(define (break stop? items) (span (lambda (x) (not (stop? x))) items))
(define (take-while keep? items) (let-values (((kept rest) (span keep? items))) kept))
(define (drop-while drop? items) (if (and (pair? items) (drop? (car items))) (drop-while drop? (cdr items)) items))

(define span! span)
(define break! break)
(define take-while! take-while)

;;; Joining and splitting

(define (concatenate lists) (apply append lists))
(define (append-reverse reversed tail) (fold cons tail reversed))

(define (append! . lists)
  (reduce-right (lambda (items tail)
                  (cond ((null? items) tail)
                        (else (set-cdr! (last-pair items) tail) items)))
                '()
                lists))

(define (concatenate! lists) (apply append! lists))
(define (append-reverse! reversed tail) (pair-fold (lambda (pair tail) (set-cdr! pair tail) pair) tail reversed))
(define (reverse! items) (append-reverse! items '()))

(define (zip first . more) (apply map list first more))
(define (unzip1 rows) (map car rows))
(define (unzip2 rows) (values (map car rows) (map cadr rows)))
(define (unzip3 rows) (values (map car rows) (map cadr rows) (map caddr rows)))
(define (unzip4 rows) (values (map car rows) (map cadr rows) (map caddr rows) (map cadddr rows)))
(define (unzip5 rows) (values (map car rows) (map cadr rows) (map caddr rows) (map cadddr rows) (map fifth rows)))

;;; Folding, unfolding and mapping

(define (count test . lists)
  (let loop ((rows (apply zip lists)) (total 0))
    (if (null? rows) total (loop (cdr rows) (if (apply test (car rows)) (+ total 1) total)))))

(define (reduce-right f if-empty items)
  (let ((reversed (reverse items)))
    (if (null? reversed)
        if-empty
        (let loop ((rest (cdr reversed)) (result (car reversed)))
          (if (null? rest) result (loop (cdr rest) (f (car rest) result)))))))

(define (pair-fold f initial . lists)
  (let loop ((rests lists) (result initial))
    (if (every pair? rests)
        (let ((next (map cdr rests))) (loop next (apply f (append rests (list result)))))
        result)))

(define (pair-fold-right f initial . lists)
  (let loop ((rests lists))
    (if (every pair? rests) (apply f (append rests (list (loop (map cdr rests))))) initial)))

(define (pair-for-each f . lists)
  (let loop ((rests lists))
    (when (every pair? rests)
      (let ((next (map cdr rests)))
        (apply f rests)
        (loop next)))))

(define (unfold stop? item next seed . make-tail)
  (let loop ((seed seed) (done '()))
    (if (stop? seed)
        (append-reverse done (if (pair? make-tail) ((car make-tail) seed) '()))
        (let ((x (item seed))) (loop (next seed) (cons x done))))))

(define (unfold-right stop? item next seed . tail)
  (let loop ((seed seed) (done (if (pair? tail) (car tail) '())))
    (if (stop? seed) done (let ((x (item seed))) (loop (next seed) (cons x done))))))

(define (filter-map f . lists)
  (let loop ((rows (apply zip lists)) (done '()))
    (if (null? rows)
        (reverse done)
        (let ((result (apply f (car rows)))) (loop (cdr rows) (if result (cons result done) done))))))

(define (map! f items . more)
  (pair-for-each (lambda (pair new) (set-car! pair (car new))) items (apply map f items more))
  items)

(define map-in-order map)
(define append-map! append-map)

;;; Searching and filtering

(define (find-tail test items)
  (cond ((null? items) #f)
        ((test (car items)) items)
        (else (find-tail test (cdr items)))))

(define (find test items)
  (cond ((null? items) #f)
        ((test (car items)) (car items))
        (else (find test (cdr items)))))

(define (partition test items)
  (let loop ((rest items) (in '()) (out '()))
    (cond ((null? rest) (values (reverse in) (reverse out)))
          ((test (car rest)) (loop (cdr rest) (cons (car rest) in) out))
          (else (loop (cdr rest) in (cons (car rest) out))))))

;; Chez Scheme's `remove` takes the element itself, so anything but a procedure is taken as that.
(define (remove drop? items)
  (if (procedure? drop?) (filter (lambda (x) (not (drop? x))) items) (delete drop? items)))

(define (filter! keep? items)
  (let ((before (cons #f items)))
    (let loop ((last before))
      (cond ((null? (cdr last)) (cdr before))
            ((keep? (cadr last)) (loop (cdr last)))
            (else (set-cdr! last (cddr last)) (loop last))))))

(define (%comparison optional) (if (pair? optional) (car optional) equal?))

(define (remove! drop? items)
  (if (procedure? drop?) (filter! (lambda (x) (not (drop? x))) items) (delete! drop? items)))

(define (delete! x items . same?) (remove! (lambda (item) ((%comparison same?) x item)) items))

(define (delete-duplicates items . same?)
  (let ((same? (%comparison same?)))
    (reverse (fold (lambda (x kept) (if (any (lambda (earlier) (same? earlier x)) kept) kept (cons x kept)))
                   '() items))))

(define partition! partition)
(define delete-duplicates! delete-duplicates)

;;; Association lists

(define (alist-cons key value entries) (cons (cons key value) entries))
(define (alist-copy entries) (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) entries))
(define (alist-delete key entries . same?) (remove (lambda (entry) ((%comparison same?) key (car entry))) entries))
(define (alist-delete! key entries . same?) (remove! (lambda (entry) ((%comparison same?) key (car entry))) entries))
