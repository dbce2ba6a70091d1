;;; What the rest of the library needs from the start.

;; Each type, with what a record type cannot hold, and each constructor with its type.
(define %struct-types '())
(define %constructors '())

;; Scheme has no names for these.
(define-primitives keyword? keyword->string string->keyword string->uninterned-symbol)
