;;; Structures are records, whose type says what makes them.

(define (%fields structure) ((%primitive record-fields) structure))

(define (%not-a-structure name type x)
  (let ((kind ((%primitive record-type-name) type)))
    (%complain name ": expects " (if (memv (string-ref kind 0) '(#\a #\e #\i #\o #\u)) "an " "a ") kind ", given "
               (%value x))))

(define (%structure-name structure) (%call record-type-name (%call record-type-of structure)))

;; Images and hash tables are records too.
(define %image-type (%call record-type 'drawing '(width height shape baseline pinhole) #f))
(define %hash-type (%call record-type 'hash '(maker sameness mutable? entries) #f))

(define (%image? x) (%call record-of? x %image-type))
(define (%hash? x) (%call record-of? x %hash-type))
(define (%structure? x) (and (%call record? x) (not (or (%image? x) (%hash? x) (box? x) (promise? x)))))

(define (%structure-type name fields) (%call record-type name fields (symbol-append 'make- name)))

(define (%selector type name index)
  (lambda (x) (if (%call record-of? x type) (%call record-ref x type index) (%not-a-structure name type x))))

(define (%mutator type name index)
  (lambda (x new) (if (%call record-of? x type) (%call record-set! x type index new) (%not-a-structure name type x))))

(define posn (%structure-type 'posn '(x y)))
(define (make-posn x y) (%call record posn x y))
(define (posn? x) (%call record-of? x posn))
(define posn-x (%selector posn 'posn-x 0))
(define posn-y (%selector posn 'posn-y 1))
(define set-posn-x! (%mutator posn 'set-posn-x! 0))
(define set-posn-y! (%mutator posn 'set-posn-y! 1))

;; A function in place of the type is a constructor that `%made-by!` was told of.
(define (%instance? x type patterns)
  (and (%call record-of? x (if (procedure? type) (%type-made-by type) type))
       (or (= (length (%fields x)) (length patterns))
           (%complain "match: wrong number for fields for structure " (%structure-name x)
                      ": expected " (length (%fields x)) " but got " (length patterns)))))

(define %constructors '())

(define (%made-by! constructor type) (set! %constructors (alist-cons constructor type %constructors)))

(define (%type-made-by constructor)
  (or (assq-ref %constructors constructor)
      (%complain "match: " (%function-name constructor) " does not refer to a structure definition")))
