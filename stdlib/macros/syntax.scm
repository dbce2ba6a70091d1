;;; Syntax objects. Wherever one is expected, a list or a vector of them will do, and so will a plain constant.
;;;
;;; Each object of a use notes how closely it has been looked at: 1 for its kind, 2 for its content. An argument whose
;;; content was never looked at can be reduced in place, so nothing here may read a content without noting it.

(define %syntax-type ((%primitive record-type-of) (%syntax #f)))

(define (%object? x) (%call record-of? x %syntax-type))
(define (%content x) (%call record-ref x %syntax-type 0))
(define (%context-of x) (%call record-ref x %syntax-type 1))
(define (%like x) (%call record-ref x %syntax-type 2))
(define (%place-of x) (%call record-ref x %syntax-type 4))
(define (%value-of x) (%call record-ref x %syntax-type 5))
(define (%module-of-syntax x) (%call record-ref x %syntax-type 6))

(define (%note! x closeness)
  (if (< (%call record-ref x %syntax-type 3) closeness) (%call record-set! x %syntax-type 3 closeness)))

(define (%unwrap x)
  (if (%object? x) (begin (%note! x 2) (%content x)) x))

;; The content if it is of a kind, and otherwise #f.
(define (%unwrap-if is-of-kind? x)
  (if (%object? x)
      (if (is-of-kind? (%content x)) (%unwrap x) (begin (%note! x 1) #f))
      (and (is-of-kind? x) x)))

(define (%pair-or-null? x) (or (pair? x) (null? x)))

(define (identifier? x) (and (%object? x) (%unwrap-if symbol? x) #t))

(define (syntax? x)
  (or (%object? x) (and (pair? x) (syntax? (car x)) (or (null? (cdr x)) (syntax? (cdr x))))))

(define (syntax-e x)
  (let ((content (%unwrap x)))
    (or (and (pair? content) (syntax->list content)) content)))

(define (syntax->list x)
  (let loop ((rest (%unwrap-if %pair-or-null? x)) (items '()))
    (cond ((pair? rest) (loop (%unwrap-if %pair-or-null? (cdr rest)) (cons (car rest) items)))
          (else (and rest (reverse items))))))

;; A use's list keeps its copy. If that comes back in the expansion, it is known for what the user wrote.
(define (syntax->datum x)
  (cond ((%object? x)
         (let ((datum (syntax->datum (%unwrap x))))
           (if (and (pair? datum) (eq? (%like x) #t)) (%call record-set! x %syntax-type 5 datum))
           datum))
        ((pair? x) (cons (syntax->datum (car x)) (syntax->datum (cdr x))))
        ((vector? x) (vector-map syntax->datum x))
        (else x)))

(define (%first-identifier x)
  (let ((content (%unwrap x)))
    (cond ((symbol? content) (and (%object? x) x))
          ((pair? content) (or (%first-identifier (car content)) (%first-identifier (cdr content))))
          (else #f))))

(define (%object-like model content)
  (if model
      (%call record %syntax-type content (%context-of model) (if (eq? (%like model) #t) model (%like model))
             0 (%place-of model) #f (%module-of-syntax model))
      (%call record %syntax-type content #f #f 0 #f #f #f)))

(define (datum->syntax context datum . source)
  (let ((model (%first-identifier context)))
    (let convert ((datum datum))
      (cond ((%object? datum) datum)
            ((pair? datum)
             (%object-like model (let each ((rest datum))
                                   (cond ((pair? rest) (cons (convert (car rest)) (each (cdr rest))))
                                         ((null? rest) rest)
                                         (else (convert rest))))))
            ((vector? datum) (%object-like model (vector-map convert datum)))
            (else (%object-like model datum))))))

(define (%check-identifiers who a b)
  (unless (and (identifier? a) (identifier? b))
    (error (string-append who ": expected an identifier, found") (syntax->datum (if (identifier? a) b a)))))

(define (free-identifier=? a b)
  (%check-identifiers "free-identifier=?" a b)
  (%same-meaning? a b))

(define (bound-identifier=? a b)
  (%check-identifiers "bound-identifier=?" a b)
  (and (eq? (%content a) (%content b)) (eq? (%context-of a) (%context-of b)) (eq? (not (%like a)) (not (%like b)))))

(define (%temporary) (%object-like #f (%call string->uninterned-symbol "temp")))

(define (generate-temporaries items)
  (map (lambda (item) (%temporary))
       (or (syntax->list items) (error "generate-temporaries: expected a list, found" (syntax->datum items)))))

(define (check-duplicate-identifier identifiers)
  (and (pair? identifiers)
       (let ((again (member (car identifiers) (cdr identifiers) bound-identifier=?)))
         (if again (car again) (check-duplicate-identifier (cdr identifiers))))))

;; Each ~a stands for the next part. Keywords, which say where the name is to be blamed, are skipped with their values.
(define (format-id context template . parts)
  (datum->syntax context (%format-symbol template parts)))

(define (format-symbol template . parts) (%format-symbol template parts))

(define (%format-symbol template parts)
  (let loop ((rest (string->list template)) (parts parts) (text ""))
    (cond ((null? rest) (string->symbol text))
          ((and (pair? parts) (%call keyword? (car parts))) (loop rest (cddr parts) text))
          ((and (char=? (car rest) #\~) (pair? (cdr rest)) (char-ci=? (cadr rest) #\a) (pair? parts))
           (loop (cddr rest) (cdr parts) (string-append text (%call displayed (syntax->datum (car parts))))))
          (else (loop (cdr rest) parts (string-append text (string (car rest))))))))

(define (syntax-violation who message form . subform)
  (let* ((culprit (if (and (pair? subform) (car subform)) (car subform) form))
         (keyword (%first-identifier form))
         (name (or who (and keyword (%content keyword))))
         (text (string-append (if name (string-append (%call displayed name) ": ") "") message))
         (place (and (%object? culprit) (%place-of culprit))))
    (cond ((and place (null? (%handlers (%state)))) (%abort place text))
          (culprit (error (string-append text " in") (syntax->datum culprit)))
          (else (error text)))))

(define (raise-syntax-error who message . forms)
  (syntax-violation who message (and (pair? forms) (car forms)) (and (pair? forms) (pair? (cdr forms)) (cadr forms))))

;; What Treacle calls for each use of a procedural macro.
(define (%transform transformer use)
  (unless (procedure? transformer)
    (error "define-syntax: expected (syntax-rules ...) or a procedure, found" transformer))
  (transformer use))
