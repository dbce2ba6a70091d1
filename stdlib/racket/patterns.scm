;;; What `match` calls as it runs.

(define (%no-match who x) ((%on-demand "%match-error") who x))
(define (%match-error who x) (%raise exn:misc:match (symbol->string who) ": no matching clause for " (%shown x)))

;; The fields of an instance of the constructor's type, or #f.
(define (%fields-for constructor count x)
  (let ((type (%type-made-by constructor)))
    (and (%call record-of? x type)
         (let ((fields (%call record-fields x)))
           (cond ((not (= count (%field-count type)))
                  (error 'match "wrong number for fields for structure ~a: expected ~a but got ~a"
                         (%type-name type) (%field-count type) count))
                 ((= count (length fields)) fields)
                 (else (take fields count)))))))

(define (%named-field constructor name x)
  (let* ((type (%type-made-by constructor)) (before (memq name (reverse (%info-fields (%struct-info type))))))
    (unless before (error 'match "~a has no field ~a" (%type-name type) name))
    (%call record-ref x type (- (length before) 1))))

;; Matches as many items as it can, and at least `least`, such that `finish` matches what is left. `match-item` gives a
;; list of `width` values or #f, and `finish` takes the rest of the list and then a list for each of those values.
(define (%match-repeated items least width match-item finish)
  (let loop ((rest items) (least least) (rows '()))
    (let ((row (and (pair? rest) (match-item (car rest)))))
      (or (and row (loop (cdr rest) (- least 1) (cons row rows)))
          (and (<= least 0) (finish rest (lambda () (%columns rows width))))))))

(define (%columns rows width)
  (if (null? rows) (make-list width '()) (%call transpose (reverse rows))))

;; Tries each item in turn as the first, with the others after it.
(define (%match-any-order items try)
  (and (list? items)
       (let loop ((before '()) (rest items))
         (and (pair? rest)
              (or (try (car rest) (append (reverse before) (cdr rest))) (loop (cons (car rest) before) (cdr rest)))))))

(define (%regexp-groups pattern x) (and (string? x) (regexp-match pattern x)))
