(module setup mzscheme
  (require (lib "pretty.ss"))
  (provide (all-from (lib "pretty.ss")) (all-defined))
  (define quiet (make-parameter #t))
  (define (say text) (if (not (quiet)) (printf "~a~%" text)))
  'not-printed)
