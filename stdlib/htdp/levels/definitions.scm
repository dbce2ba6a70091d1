;;; What is wrong with a definition, or with another form that gives names.

(define (%keyword? scope part) (memq (%kind scope part) '(keyword reserved)))

(define (%check-function scope form parameters body)
  (for-each (lambda (parameter)
              (unless (%name? parameter) (%expected form "a variable" (list parameter)))
              (when (%keyword? scope parameter)
                (%fault parameter (%head form) ": expected a variable, but found a keyword")))
            parameters)
  (let ((again (%repeated parameters)))
    (when again (%fault again (%head form) ": found a variable that is used more than once: " (car again))))
  (%check-body (%with-names scope (map car parameters) 'parameter) form "for the function body" body))

(define (%check-lambda scope form parts)
  (let ((shape "(lambda (variable more-variable ...) expression)"))
    (unless (and (pair? parts) (%group? (car parts))) (%expected form shape parts))
    (when (and (null? (caar parts)) (< (%level scope) 5))
      (%fault form (%head form) ": expected " shape ", but found no variables"))
    (%check-function scope form (%parts (car parts)) (cdr parts))))

(define (%lambda? part) (memq (%head part) '(lambda λ)))

;; At every level, what is given a name may be a `lambda`.
(define (%check-named scope part)
  (if (%lambda? part) (%check-lambda scope part (cdr (%parts part))) (%check scope part)))

;;; Definitions. The shapes of all are checked before any name is looked up.

(define (%definition? part) (memq (%head part) '(define define-struct)))

;; Gives a list of each name that the form defines, as a part, and its kind.
(define (%defined-by scope form)
  ((if (eq? (%head form) 'define) %defined-name %structure-names) scope form (cdr (%parts form))))

(define (%defined-name scope form parts)
  (let ((wanted "a variable name, or a function name and its variables (in parentheses)"))
    (cond ((and (pair? parts) (%name? (car parts)))
           (when (%keyword? scope (car parts)) (%fault (car parts) "define: expected " wanted ", but found a keyword"))
           (let ((value (and (pair? (cdr parts)) (%lambda? (cadr parts)) (cdaadr parts))))
             (list (list (car parts) (if (and (pair? value) (list? (car value))) (length (car value)) 'variable)))))
          ((and (pair? parts) (pair? (caar parts)))
           (let ((header (%parts (car parts))))
             (unless (%name? (car header)) (%expected form "the name of the function" header))
             (when (and (null? (cdr header)) (< (%level scope) 5))
               (%fault form "define: expected at least one variable after the function name, but found none"))
             (list (list (car header) (length (cdr header))))))
          (else (%expected form wanted parts)))))

(define (%structure-names scope form parts)
  (unless (and (pair? parts) (%name? (car parts))) (%expected form "the structure name after define-struct" parts))
  (unless (and (pair? (cdr parts)) (%group? (cadr parts)))
    (%expected form "at least one field name (in parentheses) after the structure name" (cdr parts)))
  (when (pair? (cddr parts))
    (%fault (caddr parts) "define-struct: expected nothing after the field names, but found "
            (%counted (length (cddr parts)) "extra part")))
  (let* ((name (caar parts)) (fields (%parts (cadr parts))) (again (%repeated fields)))
    (define (made kind . pieces) (list (cons (string->symbol (apply %text pieces)) (cdar parts)) kind))
    (for-each (lambda (field) (unless (%name? field) (%expected form "a field name" (list field)))) fields)
    (when again (%fault again "define-struct: found a field name that is used more than once: " (car again)))
    (append (list (made 'structure name) (made (length fields) "make-" name) (made 1 name "?"))
            (map (lambda (field) (made 1 name "-" (car field))) fields)
            (map (lambda (field) (made 2 "set-" name "-" (car field) "!")) (if (= (%level scope) 5) fields '())))))

(define (%check-definition scope form)
  (when (eq? (%head form) 'define)
    (let ((target (cadr (%parts form))) (body (cddr (%parts form))))
      (cond ((not (%name? target)) (%check-function scope form (cdr (%parts target)) body))
            ((= (length body) 1) (%check-named scope (car body)))
            (else (%check-body scope form (%text "after the variable name " (car target)) body))))))

;;; Local names

(define (%check-distinct form names)
  (let ((again (%repeated names)))
    (when again (%fault again (%head form) ": " (car again) " was defined locally more than once"))))

(define (%check-local scope form parts)
  (unless (and (pair? parts) (%group? (car parts)))
    (%expected form "at least one definition (in square brackets) after local" parts))
  (let* ((definitions (%parts (car parts)))
         (names (append-map (lambda (part)
                              (if (%definition? part)
                                  (%defined-by scope part)
                                  (%expected form "a definition" (list part))))
                            definitions))
         (inner (fold (lambda (entry scope) (%with-name scope (caar entry) (cadr entry))) scope names)))
    (%check-distinct form (map car names))
    (for-each (lambda (definition) (%check-definition inner definition)) definitions)
    (%check-body inner form "after the local definitions" (cdr parts))))

(define (%check-let scope form parts)
  (let* ((name (%head form))
         (is-loop (and (pair? parts)
                       (%name? (car parts))
                       (or (eq? name 'recur) (and (eq? name 'let) (= (%level scope) 5)))))
         (rest (if is-loop (cdr parts) parts)))
    (when (and (eq? name 'recur) (not is-loop)) (%expected form "a function name after recur" parts))
    (unless (and (pair? rest) (%group? (car rest)))
      (%expected form (%text "at least one binding (in parentheses) after " name) rest))
    (let* ((bindings (map (lambda (binding) (%binding form binding)) (%parts (car rest))))
           (inner (%with-names scope (map caar bindings) 'variable)))
      (unless (eq? name 'let*) (%check-distinct form (map car bindings)))
      (fold (lambda (binding before)
              (%check-named (case name ((let*) before) ((letrec) inner) (else scope)) (cadr binding))
              (%with-name before (caar binding) 'variable))
            scope bindings)
      (%check-body (if is-loop (%with-name inner (caar parts) 'variable) inner) form "after the bindings" (cdr rest)))))

(define (%binding form binding)
  (let ((parts (if (%group? binding) (%parts binding) '())))
    (unless (and (= (length parts) 2) (%name? (car parts)))
      (%expected form "a binding with a variable and an expression" (list binding)))
    parts))
