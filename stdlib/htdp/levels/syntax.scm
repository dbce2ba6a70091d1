;;; What the checks work with.
;;;
;;; A part of the program is a pair of its datum and its path, which has the indices that lead to it, last first.
;;; A scope holds the level, from 1 to 5; whether a library may have brought unknown names; and a table of kinds.

(define (%parts part)
  (do ((rest (car part) (cdr rest))
       (index 0 (+ index 1))
       (done '() (cons (cons (car rest) (cons index (cdr part))) done)))
      ((not (pair? rest)) (if (null? rest) (reverse done) (%fault part "read-syntax: illegal use of `.`")))))

(define (%name? part) (symbol? (car part)))
(define (%group? part) (or (pair? (car part)) (null? (car part))))
(define (%head part) (and (pair? (car part)) (caar part)))

(define (%fault part . words) (raise (cons (apply %text words) (reverse (cdr part)))))

;; Gives the fault that the thunk raises, as its message and its path from the outside in, or #f.
(define (%fault-of thunk) (guard (fault ((pair? fault) fault)) (thunk) #f))

(define (%found part)
  (cond ((number? (car part)) "found a number")
        ((string? (car part)) "found a string")
        ((pair? (car part)) "found a part")
        (else "found something else")))

;; Refuses the first of `parts`, or the whole form if there is none.
(define (%expected form what parts)
  (%fault (if (pair? parts) (car parts) form)
          (%head form) ": expected " what ", but " (if (pair? parts) (%found (car parts)) "nothing's there")))

(define (%repeated names)
  (and (pair? names) (or (assq (caar names) (cdr names)) (%repeated (cdr names)))))

;;; Scopes

(define (%level scope) (car scope))
(define (%open? scope) (cadr scope))
(define (%kind scope part) (%call table-ref (caddr scope) (car part) 'eq #f))

(define (%with-name scope name kind) (list (%level scope) (%open? scope) (%call table-set (caddr scope) name 'eq kind)))
(define (%with-names scope names kind) (fold (lambda (name scope) (%with-name scope name kind)) scope names))
(define (%opened scope) (list (%level scope) #t (caddr scope)))

(define (%with-listed text scope)
  (fold (lambda (group scope) (%with-names scope (cdr group) (car group))) scope (cadr (%call read-datum text 0 '()))))
