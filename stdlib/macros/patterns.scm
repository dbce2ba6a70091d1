;;; The patterns and templates of `syntax-case`.
;;;
;;; A pattern variable is a local variable that holds a match: what it matched, and the ellipses that it is under,
;;; outermost first. `%syntax` hands each identifier of a template the value of its variable.

(define %match-type ((%primitive record-type) 'pattern-variable '(ellipses syntax) #f #f #t))

(define (%match ellipses syntax) (%call record %match-type ellipses syntax))
(define (%match-ellipses match) (%call record-ref match %match-type 0))
(define (%matched match) (%call record-ref match %match-type 1))

(define (%named? x name) (and (%object? x) (eq? (%unwrap x) name)))

(define (%ellipsis-follows? items) (and (pair? (cdr items)) (%named? (cadr items) '...)))

(define (%literal? identifier literals) (member identifier literals bound-identifier=?))

;; Calls `found` for each variable, in the order written, and lists its results.
(define (%map-variables found pattern literals ellipses)
  (let ((content (%unwrap pattern)))
    (cond ((symbol? content)
           (if (or (memq content '(_ ...)) (%literal? pattern literals)) '() (list (found pattern ellipses))))
          ((pair? content)
           (append (%map-variables found (car content) literals
                                   (if (%ellipsis-follows? content) (append ellipses (list (cadr content))) ellipses))
                   (%map-variables found (cdr content) literals ellipses)))
          ((vector? content) (%map-variables found (vector->list content) literals ellipses))
          (else '()))))

(define (%pattern-variables pattern literals)
  (let* ((variables (%map-variables (lambda (variable ellipses) variable) pattern literals '()))
         (again (check-duplicate-identifier variables)))
    (if again (syntax-violation 'syntax-case "this variable is in the pattern twice" pattern again) variables)))

(define (%constant? x) (not (or (symbol? x) (%pair-or-null? x) (vector? x))))

;; What each variable matches, the last first, in front of `found`; or #f.
(define (%match-syntax pattern x literals found)
  (let ((content (%unwrap pattern)))
    (cond ((not found) #f)
          ((symbol? content)
           (cond ((%literal? pattern literals) (and (identifier? x) (%same-meaning? x pattern) found))
                 ((eq? content '_) found)
                 (else (cons x found))))
          ((null? content) (and (null? (%unwrap-if %pair-or-null? x)) found))
          ((vector? content)
           (let ((items (%unwrap-if vector? x)))
             (and items (%match-syntax (vector->list content) (vector->list items) literals found))))
          ((not (pair? content))
           (if (and (%object? x) (not (%constant? (%content x))))
               (begin (%note! x 1) #f)
               (and (equal? (%unwrap x) content) found)))
          ((%ellipsis-follows? content) (%match-repeated (car content) (cddr content) x literals found))
          (else (let ((items (%unwrap-if %pair-or-null? x)))
                  (and (pair? items)
                       (%match-syntax (cdr content) (cdr items) literals
                                      (%match-syntax (car content) (car items) literals found))))))))

(define (%count-items x)
  (let loop ((rest (%unwrap-if %pair-or-null? x)) (count 0))
    (if (pair? rest) (loop (%unwrap-if %pair-or-null? (cdr rest)) (+ count 1)) count)))

(define (%match-repeated pattern after x literals found)
  (let loop ((rest x)
             (spare (- (%count-items x) (%count-items after)))
             (columns (%map-variables (lambda (variable ellipses) '()) pattern literals '())))
    (if (> spare 0)
        (let* ((items (%unwrap rest)) (row (%match-syntax pattern (car items) literals '())))
          (and row (loop (cdr items) (- spare 1) (map cons row columns))))
        (%match-syntax after rest literals (append (map reverse columns) found)))))

;; Each clause is its pattern, its fender or #f, and its body.
(define (%syntax-case x literals . clauses)
  (let try ((clauses clauses) (literals (%unwrap literals)))
    (if (null? clauses)
        (syntax-violation #f "bad syntax: no pattern matches this" x)
        (let* ((pattern (car clauses))
               (found (%match-syntax pattern x literals '()))
               (matches (and found
                             (map %match (%map-variables (lambda (variable ellipses) ellipses) pattern literals '())
                                  (reverse found))))
               (chosen? (and matches (or (not (cadr clauses)) (%apply (cadr clauses) matches)))))
          (if (%tried-pattern x pattern literals chosen?)
              (%apply (caddr clauses) matches)
              (try (cdddr clauses) literals))))))

;;; Templates. `turns` pairs an occurrence of a variable with its match in the present turns of the ellipses around it.

(define (%match-of identifier turns)
  (cond ((assq identifier turns) => cdr)
        (else (and (%call record-of? (%value-of identifier) %match-type) (%value-of identifier)))))

(define (%fill-template template turns escaped?)
  (let ((content (%unwrap template)))
    (cond ((symbol? content)
           (let ((match (%match-of template turns)))
             (cond ((not match) template)
                   ((null? (%match-ellipses match)) (%matched match))
                   (else (syntax-violation 'syntax "this pattern variable needs an ellipsis after it" template)))))
          ((vector? content) (list->vector (%fill-items (vector->list content) turns escaped?)))
          ((not (pair? content)) template)
          ((and (not escaped?) (%named? (car content) '...) (pair? (cdr content)))
           (%fill-template (cadr content) turns #t))
          (else (%fill-items content turns escaped?)))))

(define (%fill-items items turns escaped?)
  (cond ((null? items) items)
        ((not (pair? items)) (%fill-template items turns escaped?))
        (else (let count ((rest (cdr items)) (ellipses 0))
                (if (and (not escaped?) (pair? rest) (%named? (car rest) '...))
                    (count (cdr rest) (+ ellipses 1))
                    (let ((filled (%fill-repeated (car items) ellipses turns escaped?)))
                      (append filled (%fill-items rest turns escaped?))))))))

;; Each occurrence of a variable, with its match and how many of the template's ellipses are still to enclose it.
(define (%occurrences template turns depth)
  (let ((content (%unwrap template)))
    (cond ((symbol? content)
           (let ((match (%match-of template turns))) (if match (list (list template match depth)) '())))
          ((vector? content) (%occurrences (vector->list content) turns depth))
          ((pair? content)
           (let count ((rest (cdr content)) (inner depth))
             (if (and (pair? rest) (%named? (car rest) '...))
                 (count (cdr rest) (+ inner 1))
                 (append (%occurrences (car content) turns inner) (%occurrences rest turns depth)))))
          (else '()))))

;; An ellipsis moves through the variables that the inner ones cannot finish. In `((x y) ...) ...`, an `x` that was
;; matched beside `y ...` keeps in step with it.
(define (%drivers template ellipses turns)
  (define all (%occurrences template turns (- ellipses 1)))
  (define (under occurrence) (%match-ellipses (cadr occurrence)))
  (define (leads? occurrence) (> (length (under occurrence)) (caddr occurrence)))
  (define (follows? occurrence leader)
    (and (leads? leader) (< 0 (length (under occurrence)) (length (under leader)))
         (eq? (car (under occurrence)) (car (under leader)))))
  (let keep ((rest all))
    (cond ((null? rest) rest)
          ((or (leads? (car rest)) (member (car rest) all follows?)) (cons (car rest) (keep (cdr rest))))
          (else (keep (cdr rest))))))

(define (%fill-repeated template ellipses turns escaped?)
  (if (= ellipses 0)
      (list (%fill-template template turns escaped?))
      (let* ((drivers (%drivers template ellipses turns))
             (columns (map (lambda (driver) (%matched (cadr driver))) drivers))
             (turn (lambda (driver syntax) (cons (car driver) (%match (cdr (%match-ellipses (cadr driver))) syntax)))))
        (cond ((null? drivers) (syntax-violation 'syntax "the ellipsis after this has nothing to repeat" template))
              ((not (apply = (length (car columns)) (map length columns)))
               (syntax-violation 'syntax "the pattern variables in this matched different numbers of parts" template)))
        (apply append
               (apply map
                      (lambda row
                        (%fill-repeated template (- ellipses 1) (append (map turn drivers row) turns) escaped?))
                      columns)))))

;;; Quasisyntax

;; The template with a new variable for each unquoted expression, and the bindings of those for `with-syntax`.
(define (%lift-unquoted template)
  (define bindings '())
  (define (bind! pattern expression) (set! bindings (cons (list pattern expression) bindings)))
  (define (form? items name) (and (pair? items) (%named? (car items) name) (pair? (cdr items)) (null? (cddr items))))
  (define (walk template level)
    (let ((items (%unwrap template)))
      (cond ((vector? items) (list->vector (walk (vector->list items) level)))
            ((not (pair? items)) template)
            ((and (form? items 'unsyntax) (= level 0))
             (let ((variable (%temporary))) (bind! variable (cadr items)) variable))
            ((or (form? items 'unsyntax) (form? items 'unsyntax-splicing))
             (list (car items) (walk (cadr items) (- level 1))))
            ((form? items 'quasisyntax) (list (car items) (walk (cadr items) (+ level 1))))
            ((and (= level 0) (form? (%unwrap (car items)) 'unsyntax-splicing))
             (let ((variables (list (%temporary) (%syntax ...))))
               (bind! variables (cadr (%unwrap (car items))))
               (append variables (walk (cdr items) level))))
            (else (let ((first (walk (car items) level))) (cons first (walk (cdr items) level)))))))
  (let ((lifted (walk template 0)))
    (cons lifted (reverse bindings))))
