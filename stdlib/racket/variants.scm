;;; Datatypes, as `define-type` and `define-datatype` make them. Each variant is a transparent structure type, and all
;;; those of a datatype have one parent.

;; `variants` has a list of the type, the name and the fields' names for each.
(struct %datatype-info (name parent variants))
(%made-by %datatype-info %datatype-info? %datatype-info-name %datatype-info-parent %datatype-info-variants)

(define (%datatype name variants)
  (let ((parent (%make-struct-type name #f '() #t #f #f '())))
    (define (described variant)
      (cons (%make-struct-type (car variant) parent (cdr variant) #t (car variant) #f '()) variant))
    (%datatype-info name parent (map described variants))))

(define (%datatype-parent datatype) (%datatype-info-parent datatype))

(define (%variant-named datatype name)
  (findf (lambda (variant) (eq? (cadr variant) name)) (%datatype-info-variants datatype)))

(define (%variant-type datatype name) (car (%variant-named datatype name)))

;; Racket finds these faults before the program runs, so no handler sees them.
(define (%misused who message) (%abort (%where) (string-append who ": " message)))

(define %checked-shapes '())

;; A shape has, for each clause, `else` or a list of the variant's name and its number of fields.
(define (%check-shape who datatype shape)
  (define (refuse . arguments) (%misused who (%apply format arguments)))
  (for-each (lambda (clause)
              (let ((variant (%variant-named datatype (car clause))))
                (cond ((not variant) (refuse "~a is not a variant of ~a" (car clause) (%datatype-info-name datatype)))
                      ((not (= (cadr clause) (length (cddr variant))))
                       (refuse "variant ~a has the fields ~a, and its clause names ~a" (car clause) (cddr variant)
                               (cadr clause))))))
            (filter pair? shape))
  (unless (memq 'else shape)
    (let ((missing (filter-not (lambda (name) (assq name shape)) (map cadr (%datatype-info-variants datatype)))))
      (when (pair? missing)
        (refuse "missing cases for the following variants: ~a" (%join (map symbol->string missing) " ")))))
  (set! %checked-shapes (cons shape %checked-shapes)))

(define (%variant-of who datatype x shape)
  (unless (%datatype-info? datatype) (%misused who (format "expected a datatype's name, found ~e" datatype)))
  (unless (memq shape %checked-shapes) (%check-shape who datatype shape))
  (let ((variant (and (%call record? x) (assv (%call record-type-of x) (%datatype-info-variants datatype)))))
    (cond (variant (cadr variant))
          ((equal? who "cases") (error 'cases "not a ~a: ~s" (%datatype-info-name datatype) x))
          (else (error 'type-case "expected a value from type ~a, got: ~a" (%datatype-info-name datatype) x)))))
