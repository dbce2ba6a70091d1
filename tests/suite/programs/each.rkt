#lang racket/base
;;; Runs each file that standard input names as a module, and ends its output with a NUL and a status.

(read-accept-reader #t)

(for ([file (in-lines)])
  (define status
    (with-handlers ([(lambda (raised) #t) (lambda (raised) (display (if (exn? raised) (exn-message raised) raised)) 1)])
      (define module (string->path file))
      (define configuration `(submod ,module configure-runtime))
      (when (module-declared? configuration #t) (dynamic-require configuration #f))
      (dynamic-require module #f)
      0))
  (printf "\0~a" status))
