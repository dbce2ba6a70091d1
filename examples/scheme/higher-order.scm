; Procedures are values: they can be passed, and they can be returned.

(define (double x) (* 2 x))

; The result is a new procedure, in which `f` has been replaced by the argument.
(define (twice f)
  (lambda (x) (f (f x))))

((twice double) 5)

; `map` is the library's, so only its calls back into this file are shown. Add `--open map` to see the rest.
(map double '(1 2 3))
