;;; What is wrong with a whole program, which is found before any of it runs.

;; Gives a list of the first fault or #f, the scope of the top level, and whether any test has a fault of its own.
(define (%check-program level data)
  (let* ((forms (%parts (list data)))
         (scope (fold %with-required (fold %with-listed (list level #f '()) (take %level-names level)) data)))
    (let ((fault (%fault-of (lambda ()
                              (set! scope (%with-definitions scope forms))
                              (for-each (lambda (form) (%check-top-level scope form)) forms)))))
      (list fault scope (and (not fault) (any (lambda (form) (%faulty-test? scope form)) data))))))

;; Any library but the usual teachpacks may bring any name, and so may a form that defines variants.
(define (%with-required form scope)
  (case (and (list? form) (pair? form) (car form))
    ((require)
     (fold (lambda (library scope)
             (let ((known (assoc (%library-name library) %teachpack-names)))
               (if known (%with-listed (cadr known) scope) (%opened scope))))
           scope (cdr form)))
    ((define-type define-datatype) (%opened scope))
    (else scope)))

;; DrRacket's header names a teachpack as (lib "image.rkt" "teachpack" "2htdp").
(define (%library-name library)
  (cond ((symbol? library) (symbol->string library))
        ((and (list? library) (= (length library) 4) (string? (cadr library)))
         (%text (last library) "/" (car (string-split (cadr library) #\.))))
        (else #f)))

(define (%with-definitions known forms)
  (fold (lambda (entry scope)
          (let ((name (car entry)))
            (when (%kind scope name)
              (%fault name (car name) ": this name was defined "
                      (if (%kind known name) "in the language or a required library" "previously")
                      " and cannot be re-defined"))
            (%with-name scope (car name) (cadr entry))))
        known
        (append-map (lambda (form) (%defined-by known form)) (filter %definition? forms))))

;; The tested expression is left to `%fault-in-test`.
(define (%check-top-level scope form)
  (define (check-test least most)
    (%check-count form least most (cdr (%parts form)))
    (for-each (lambda (part)
                (unless (and (eq? (%head form) 'check-satisfied) (%name? part) (%kind scope part)) (%check scope part)))
              (cddr (%parts form))))
  (case (%head form)
    ((define define-struct) (%check-definition scope form))
    ((require) #t)
    ((check-expect check-random check-satisfied) (check-test 2 2))
    ((check-within check-range) (check-test 3 3))
    ((check-error) (check-test 1 2))
    ((check-member-of) (check-test 2 #f))
    (else (%check scope form))))

(define (%fault-in-test scope datum)
  (let ((fault (%fault-of (lambda () (%check scope (list datum))))))
    (and fault (car fault))))

(define (%faulty-test? scope form)
  (and (pair? form) (eq? (%kind scope form) 'form) (string-prefix? "check-" (symbol->string (car form)))
       (%fault-in-test scope (cadr form))))
