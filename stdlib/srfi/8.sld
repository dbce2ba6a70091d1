;;; SRFI 8, binding to multiple values. Every program sees this name already.

(define-library (srfi 8)
  (export receive))
