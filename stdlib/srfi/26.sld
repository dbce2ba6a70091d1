;;; SRFI 26, procedures with some arguments filled in. Every program sees these names already.

(define-library (srfi 26)
  (export cut cute))
