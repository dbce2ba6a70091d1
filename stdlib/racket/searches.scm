;;; Procedures that look for items in a list, or leave them out.

(define (memf test items)
  (let loop ((rest items))
    (cond ((null? rest) #f)
          ((not (pair? rest)) (raise-arguments-error 'memf "not a proper list" "in" items))
          ((test (car rest)) rest)
          (else (loop (cdr rest))))))

(define (findf test items) (let ((rest (memf test items))) (and rest (car rest))))
(define (assf test entries) (findf (lambda (entry) (test (car entry))) entries))

(define (index-where items test)
  (let loop ((rest items) (index 0))
    (cond ((null? rest) #f) ((test (car rest)) index) (else (loop (cdr rest) (+ index 1))))))

(define (indexes-where items test) (filter-map (lambda (x index) (and (test x) index)) items (range (length items))))
(define* (index-of items x [same? equal?]) (index-where items (lambda (item) (same? item x))))
(define* (indexes-of items x [same? equal?]) (indexes-where items (lambda (item) (same? item x))))

(define (splitf-at items test)
  (let loop ((rest items) (taken '()))
    (if (and (pair? rest) (test (car rest))) (loop (cdr rest) (cons (car rest) taken)) (values (reverse taken) rest))))

(define (takef items test) (%receive (splitf-at items test) (lambda (front back) front)))
(define (dropf items test) (%receive (splitf-at items test) (lambda (front back) back)))
(define (splitf-at-right items test) (values (dropf-right items test) (takef-right items test)))
(define (takef-right items test) (reverse (takef (reverse items) test)))
(define (dropf-right items test) (reverse (dropf (reverse items) test)))

(define* (split-common-prefix left right [same? equal?])
  (let loop ((left left) (right right) (common '()))
    (if (and (pair? left) (pair? right) (same? (car left) (car right)))
        (loop (cdr left) (cdr right) (cons (car left) common))
        (values (reverse common) left right))))

(define* (take-common-prefix left right [same? equal?])
  (%receive (split-common-prefix left right same?) (lambda (common left right) common)))
(define* (drop-common-prefix left right [same? equal?])
  (%receive (split-common-prefix left right same?) (lambda (common left right) (values left right))))
(define* (list-prefix? left right [same? equal?])
  (%receive (split-common-prefix left right same?) (lambda (common left right) (null? left))))

;;; Removing

(define (remf test items)
  (%check-list 'remove items)
  (let loop ((rest items) (kept '()))
    (cond ((null? rest) items)
          ((test (car rest)) (append (reverse kept) (cdr rest)))
          (else (loop (cdr rest) (cons (car rest) kept))))))

(define (remf* test items) (filter-not test items))
(define* (remove x items [same? equal?]) (remf (lambda (item) (same? x item)) items))
(define (remq x items) (remove x items eq?))
(define (remv x items) (remove x items eqv?))

(define* (remove* unwanted items [same? equal?])
  (filter-not (lambda (item) (memf (lambda (x) (same? x item)) unwanted)) items))
(define (remq* unwanted items) (remove* unwanted items eq?))
(define (remv* unwanted items) (remove* unwanted items eqv?))

;; A procedure that says whether it has been given its argument before.
(define (%remembering same?)
  (let ((seen '()))
    (if (eq? same? equal?)
        (lambda (x) (or (%call table-ref seen x 'equal #f) (begin (set! seen (%call table-set seen x 'equal #t)) #f)))
        (lambda (x) (or (member x seen same?) (begin (set! seen (cons x seen)) #f))))))

(define* (remove-duplicates items [same? equal?] #:key [key values])
  (%check-list 'remove-duplicates items)
  (let ((seen? (%remembering same?))) (filter-not (lambda (item) (seen? (key item))) items)))

(define* (check-duplicates items [same? equal?] #:key [key values] #:default [default #f])
  (let* ((seen? (%remembering same?)) (rest (memf (lambda (item) (seen? (key item))) items)))
    (if rest (car rest) (%fall-back default))))

(define (%fall-back default) (if (procedure? default) (default) default))
