;;; Multiple values, continuations, exceptions, parameters, promises and records.

;;; Values. One value is itself; any other number of them travel as a tuple.

(define %values-type ((%primitive record-type) 'values '() 'values))

(define (values . results)
  (if (and (pair? results) (null? (cdr results)))
      (car results)
      ((%primitive list->record) %values-type results)))

(define (call-with-values producer consumer) (%receive (producer) consumer))

(define (apply f next . more)
  (%apply f (let spread ((next next) (more more))
              (cond ((pair? more) (cons next (spread (car more) (cdr more))))
                    ((list? next) next)
                    (else (error "apply: expected a list as the last argument, found" next))))))

(define procedure? (%primitive procedure?))

;;; The dynamic state: open extents of `dynamic-wind` and handlers, each innermost first; and a table of parameters' values.

(define (%state) (or (%local) '#(() () ())))
(define (%winds state) (vector-ref state 0))
(define (%handlers state) (vector-ref state 1))
(define (%bindings state) (vector-ref state 2))
(define (%with-handlers state handlers) (vector (%winds state) handlers (%bindings state)))

(define (dynamic-wind before during after)
  (let ((outside (%state)))
    (before)
    (%set-local! (vector (cons (vector before after outside) (%winds outside)) (%handlers outside) (%bindings outside)))
    (let ((result (during)))
      (%set-local! outside)
      (after)
      result)))

;; Leaves the extents that the target is not in, and enters those that it is.
(define (%travel-to target)
  (define (cross wind which)
    (%set-local! (vector-ref wind 2))
    ((vector-ref wind which)))
  (let travel ((from (%winds (%state))) (to (%winds target)) (excess #f))
    (unless (eq? from to)
      (let ((excess (or excess (- (length from) (length to)))))
        (cond ((>= excess 0) (cross (car from) 1) (travel (cdr from) to (- excess 1)))
              (else (travel from (cdr to) (+ excess 1)) (cross (car to) 0))))))
  (%set-local! target))

;; A step prints a procedure by the definition that it came from, and a continuation must not look like its capture.
(define (%continuation context state)
  (lambda results
    (unless (eq? state (%state)) (%travel-to state))
    (%resume context (%apply values results))))

(define (call/cc receiver) (%capture (lambda (context) (receiver (%continuation context (%state))))))

(define call-with-current-continuation call/cc)

;;; Exceptions

(define %error-type ((%primitive record-type) 'error '(message irritants hint) #f))

(define (error-object? x) ((%primitive record-of?) x %error-type))
(define (%error-field name x index)
  (if (error-object? x)
      ((%primitive record-ref) x %error-type index)
      (error (string-append name ": expected an error object, found") x)))
(define (error-object-message x) (%error-field "error-object-message" x 0))
(define (error-object-irritants x) (%error-field "error-object-irritants" x 1))

(define (error message . irritants) (raise ((%primitive record) %error-type message irritants #f)))

(define (with-exception-handler handler thunk)
  (let ((outside (%state)))
    (unless (procedure? handler) (error "with-exception-handler: expected a procedure, found" handler))
    (%set-local! (%with-handlers outside (cons handler (%handlers outside))))
    (let ((result (thunk)))
      (%set-local! outside)
      result)))

;; A handler runs with the handlers that were in force where it was installed.
(define (%handle condition)
  (let* ((state (%state)) (handlers (%handlers state)))
    (when (null? handlers) (%abort (%where) (%describe condition)))
    (%set-local! (%with-handlers state (cdr handlers)))
    ((car handlers) condition)))

(define (raise-continuable condition)
  (let* ((state (%state)) (result (%handle condition)))
    (%set-local! state)
    result))

(define (raise condition)
  (%handle condition)
  (error "a handler returned from `raise`, which cannot be continued:" condition))

;; What follows a line that starts with = is a note on the message.
(define (%describe condition)
  (if (error-object? condition)
      (let loop ((text ((%primitive displayed) ((%primitive record-ref) condition %error-type 0)))
                 (rest ((%primitive record-ref) condition %error-type 1)))
        (let ((hint ((%primitive record-ref) condition %error-type 2)))
          (cond ((pair? rest) (loop (string-append text " " ((%primitive written) (car rest))) (cdr rest)))
                (hint (string-append text "\n= " hint))
                (else text))))
      (string-append "uncaught exception: " ((%primitive written) condition))))

;; The clauses run in the guard's own dynamic state. If none applies, the condition is raised again where it first was.
;; It gives a thunk, which the sugar calls in tail position.
(define (%guarded body clauses)
  (call/cc
   (lambda (leave)
     (with-exception-handler
      (lambda (condition)
        ((call/cc
          (lambda (return)
            (leave (lambda () (clauses condition (lambda () (return (lambda () (raise-continuable condition)))))))))))
      (lambda () (let ((result (body))) (lambda () result)))))))

;;; The core's own errors

(define (%fail message . irritants) (raise ((%primitive record) %error-type message irritants #f)))

(define (%unbound name advice)
  (raise ((%primitive record) %error-type "unbound variable:" (list (string->symbol name)) advice)))

(define (%wrong-arity procedure formals arguments)
  (let tally ((rest formals) (least 0))
    (if (pair? rest)
        (tally (cdr rest) (+ least 1))
        (%fail (string-append ((%primitive procedure-name) procedure) ": expected " (if (null? rest) "" "at least ")
                              (number->string least) (if (= least 1) " argument" " arguments")
                              ", given " (number->string (length arguments)))))))

(define (%unsupported name feature)
  (lambda arguments (%fail (string-append (symbol->string name) ": " feature " are not supported"))))

;;; Parameters. Given this token, one answers with its key and its converter.

(define %token (list 'parameter))

(define (%setting-of default) ((%primitive table-ref) (%bindings (%state)) default 'eq default))

(define (make-parameter value . converter)
  (let* ((convert (if (pair? converter) (car converter) (lambda (x) x)))
         (default (cons convert (convert value))))
    (lambda request
      (cond ((null? request) (cdr (%setting-of default)))
            ((eq? (car request) %token) default)
            ((null? (cdr request))
             (let ((new (convert (car request))))
               (set-cdr! (%setting-of default) new)))
            (else (error "a parameter takes one argument at most, given" (length request)))))))

(define (%parameterized body . settings)
  (let ((outside (%state)))
    (let bind ((settings settings) (bindings (%bindings outside)))
      (if (pair? settings)
          (let ((key (and (procedure? (caar settings)) ((caar settings) %token))))
            (unless (pair? key) (error "parameterize: expected a parameter, found" (caar settings)))
            (bind (cdr settings) ((%primitive table-set) bindings key 'eq (cons key ((car key) (cdar settings))))))
          (%set-local! (vector (%winds outside) (%handlers outside) bindings))))
    (let ((result (body)))
      (%set-local! outside)
      result)))

;;; Promises. Each holds a pair, of whether it is done and its value or its thunk, which a chain of them comes to share.

(define %promise-type ((%primitive record-type) 'promise '(state) #f))

(define (%lazy thunk) ((%primitive record) %promise-type (cons #f thunk)))
(define (%eager value) ((%primitive record) %promise-type (cons #t value)))
(define (promise? x) ((%primitive record-of?) x %promise-type))
(define (make-promise x) (if (promise? x) x (%eager x)))

(define (%state-of promise) ((%primitive record-ref) promise %promise-type 0))

(define (force promise)
  (cond ((not (promise? promise)) promise)
        ((car (%state-of promise)) (cdr (%state-of promise)))
        (else (let* ((next (make-promise ((cdr (%state-of promise))))) (state (%state-of promise)))
                (unless (car state)
                  (set-car! state (car (%state-of next)))
                  (set-cdr! state (cdr (%state-of next)))
                  (unless (car state) ((%primitive record-set!) next %promise-type 0 state)))
                (force promise)))))

;;; `case-lambda`. Each case is its formals and its procedure.

(define (%case-lambda . cases)
  (define (accepts? formals arguments)
    (if (pair? formals)
        (and (pair? arguments) (accepts? (cdr formals) (cdr arguments)))
        (or (symbol? formals) (null? arguments))))
  (lambda arguments
    (let try ((cases cases))
      (cond ((null? cases) (error "case-lambda: no clause takes this many arguments:" (length arguments)))
            ((accepts? (caar cases) arguments) (%apply (cdar cases) arguments))
            (else (try (cdr cases)))))))

;;; Records

(define (%record-type name fields constructor arguments definition)
  ((%primitive record-type) name fields (and (equal? fields arguments) constructor) #f #f definition))

(define (%predicate type) (lambda (x) ((%primitive record-of?) x type)))

(define (%not-a-record name type x)
  (error (string-append (symbol->string name) ": expected a " ((%primitive record-type-name) type) ", found") x))

(define (%accessor type name index)
  (lambda (x)
    (if ((%primitive record-of?) x type) ((%primitive record-ref) x type index) (%not-a-record name type x))))

(define (%modifier type name index)
  (lambda (x value)
    (if ((%primitive record-of?) x type) ((%primitive record-set!) x type index value) (%not-a-record name type x))))

;; `indices` has the field that each argument fills.
(define (%constructor type fields indices name)
  (let ((arity (length indices)) (is-in-order (equal? indices (iota (length fields)))))
    (lambda arguments
      (cond ((not (= (length arguments) arity))
             (error (string-append (symbol->string name) ": expected " (number->string arity)
                                   (if (= arity 1) " argument, given" " arguments, given"))
                    (length arguments)))
            (is-in-order ((%primitive list->record) type arguments))
            (else (let ((contents (make-vector (length fields) #f)))
                    (for-each (lambda (index value) (vector-set! contents index value)) indices arguments)
                    ((%primitive list->record) type (vector->list contents))))))))
