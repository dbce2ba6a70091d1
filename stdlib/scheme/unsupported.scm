;;; The names of R7RS that are out of scope. They are defined so that using one says so.

(define-syntax %define-unsupported
  (syntax-rules ()
    ((_ feature name ...)
     (begin (define name (%unsupported 'name feature)) ...))))

(%define-unsupported "complex numbers"
  make-rectangular make-polar real-part imag-part magnitude angle)

(%define-unsupported "bytevectors"
  bytevector make-bytevector bytevector-length bytevector-u8-ref bytevector-u8-set!
  bytevector-copy bytevector-copy! bytevector-append utf8->string string->utf8
  open-input-bytevector open-output-bytevector get-output-bytevector write-u8 write-bytevector)

(%define-unsupported "input ports"
  current-input-port open-input-string close-input-port input-port-open?
  read read-char peek-char read-line read-string char-ready?
  read-u8 peek-u8 u8-ready? read-bytevector read-bytevector!)

(%define-unsupported "file ports"
  call-with-input-file call-with-output-file with-input-from-file with-output-to-file
  open-input-file open-binary-input-file open-output-file open-binary-output-file)

(%define-unsupported "eval and its environments"
  eval environment scheme-report-environment null-environment interaction-environment)

(%define-unsupported "system interfaces"
  file-exists? delete-file command-line exit emergency-exit
  get-environment-variable get-environment-variables current-second current-jiffy jiffies-per-second features)

;; Code that dispatches on a value's type may ask this without ever using a bytevector.
(define (bytevector? x) #f)

(define (load . arguments)
  (%fail "load: system interfaces are not supported; use (include \"FILE\"), or --load FILE"))
