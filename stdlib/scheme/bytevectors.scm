;;; Bytevectors.

(define-primitives
  bytevector? bytevector make-bytevector bytevector-length bytevector-u8-ref bytevector-u8-set!
  bytevector-copy bytevector-copy! bytevector-append utf8->string string->utf8)
