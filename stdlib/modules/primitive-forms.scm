;;; `require` and `provide` for the dialects that lack them.

(define-syntax #%require
  (syntax-rules ()
    ((_ specification ...) (%requires specification ...))))

(define-syntax #%provide
  (syntax-rules ()
    ((_ specification ...) (%provides specification ...))))
