;;; Structure types. Each is a record type, with what a record type cannot hold kept in a list beside it.

(define (%struct-info type)
  (let ((entry (assv type %struct-types))) (and entry (cdr entry))))

(define (%info-parent info) (vector-ref info 0))
(define (%info-fields info) (vector-ref info 1))
(define (%info-transparency info) (vector-ref info 2))
(define (%info-guard info) (vector-ref info 3))
(define (%info-properties info) (vector-ref info 4))

;; `transparency` is #f, #t or `prefab`. `properties` is a list of (property . value).
(define (%make-struct-type name parent fields transparency maker guard properties)
  (let* ((above (and parent (%struct-info parent)))
         (fields (append (if above (%info-fields above) '()) fields))
         (is-opaque (not (and transparency (or (not above) (%all-transparent? above)))))
         (is-private (char=? (string-ref (symbol->string name) 0) #\%))
         (type (%call record-type name fields (and (not is-private) maker) parent is-opaque))
         (info (vector above fields transparency guard (append properties (if above (%info-properties above) '())))))
    (set! %struct-types (cons (cons type info) %struct-types))
    type))

(define (%all-transparent? info)
  (or (not info) (and (%info-transparency info) (%all-transparent? (%info-parent info)))))

(define (%info-of x) (and (%call record? x) (%struct-info (%call record-type-of x))))
(define (%type-name type) (string->symbol (%call record-type-name type)))
(define (%field-count type) (length (%info-fields (%struct-info type))))

;; A pattern, a subtype and `struct-copy` name a structure type by its constructor.
(define (%register-constructor! constructor type) (set! %constructors (cons (cons constructor type) %constructors)))

(define (%type-made-by constructor)
  (let ((entry (assq constructor %constructors)))
    (if entry (cdr entry) (error "expected the name of a structure type, found" constructor))))

(define (%construct type arguments)
  (let ((info (%struct-info type)))
    (unless (= (length arguments) (length (%info-fields info)))
      (%arity-error (%type-name type) (number->string (length (%info-fields info))) arguments))
    (let guarded ((info info) (fields arguments))
      (cond ((not info) (%call list->record type fields))
            ((%info-guard info)
             (let* ((count (length (%info-fields info))) (given (append (take fields count) (list (%type-name type)))))
               (guarded (%info-parent info)
                        (append (%receive (%apply (%info-guard info) given) list) (list-tail fields count)))))
            (else (guarded (%info-parent info) fields))))))

(define (%not-an-instance who type x) (%expected who (string-append (%call record-type-name type) "?") x))

;; Each change is a field's name and its new value. Of two fields with one name, the subtype's is meant.
(define (%struct-copy constructor original . changes)
  (let* ((type (%type-made-by constructor)) (names (%info-fields (%struct-info type))))
    (unless (%call record-of? original type) (%not-an-instance 'struct-copy type original))
    (let change ((changes changes) (fields (take (%call record-fields original) (length names))))
      (cond ((null? changes) (%construct type fields))
            ((memq (caar changes) (reverse names))
             => (lambda (before) (change (cdr changes) (list-set fields (- (length before) 1) (cdar changes)))))
            (else (error 'struct-copy "~a has no field ~a" (%type-name type) (caar changes)))))))

;;; Reflection

;; The fields that may be seen, with one #!opaque for each run of the others.
(define (%visible-fields x)
  (let level ((info (%info-of x)) (fields (reverse (%call record-fields x))) (seen '()))
    (if info
        (let ((own (- (length fields) (if (%info-parent info) (length (%info-fields (%info-parent info))) 0))))
          (level (%info-parent info) (list-tail fields own)
                 (cond ((%info-transparency info) (append (reverse (take fields own)) seen))
                       ((and (pair? seen) (eq? (car seen) #!opaque)) seen)
                       (else (cons #!opaque seen)))))
        seen)))

(define (struct? x) (and (%info-of x) (not (equal? (%visible-fields x) '(#!opaque)))))
(define (struct-type? x) (and (%struct-info x) #t))
(define (struct->list x) (remq* '(#!opaque) (%visible-fields x)))

(define (struct->vector x)
  (unless (%info-of x) (%expected 'struct->vector "struct?" x))
  (list->vector (cons (string->symbol (string-append "struct:" (%call record-type-name (%call record-type-of x))))
                      (map (lambda (field) (if (eq? field #!opaque) '... field)) (%visible-fields x)))))

(define (make-inspector . superior) #!inspector)
(define (current-inspector) #!inspector)

;;; Properties

(define prop:procedure #!prop:procedure)
(define prop:custom-write #!prop:custom-write)
(define prop:custom-print-quotable #!prop:custom-print-quotable)

(define (%struct-property x property)
  (let* ((info (%info-of x)) (entry (and info (assq property (%info-properties info)))))
    (and entry (cdr entry))))

(define (%struct-procedure x)
  (let ((value (%struct-property x prop:procedure)))
    (cond ((not value) #f)
          ((integer? value) (list-ref (%call record-fields x) value))
          (else (lambda arguments (%apply value (cons x arguments)))))))

(define (make-struct-type-property name . options)
  (let ((property (list name)))
    (values property
            (lambda (x) (let ((info (%info-of x))) (and info (assq property (%info-properties info)) #t)))
            (lambda (x) (%struct-property x property)))))

(define (make-constructor-style-printer name-of fields-of)
  (lambda (x port mode)
    (let ((fields (map (case mode ((#t) ~s) ((#f) ~a) (else ~v)) (sequence->list (fields-of x)))))
      (if (eqv? mode 0)
          (fprintf port "(~a)" (%join (cons (~a (name-of x)) fields) " "))
          (fprintf port "#<~a>" (%join (cons (~a (name-of x) ":") fields) " "))))))
