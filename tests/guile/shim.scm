;;; What Guile's libraries expect of their host. It is loaded before them, so that they need no change.

;; A module header says nothing that `--load` needs.
(define-syntax define-module
  (syntax-rules ()
    ((_ . header) (begin))))

;; `match` says this when no pattern fits.
(define (throw key who message . irritants) (apply error (string-append who ": " message) irritants))

;; `match` takes records apart with these.
(define (is-a? x type) ((%primitive record-of?) x type))
(define (slot-ref type record index) ((%primitive record-ref) record type index))
(define (slot-set! type record index x) ((%primitive record-set!) record type index x))
