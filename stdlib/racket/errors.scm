;;; Racket's exceptions: their structures, the procedures that raise them, and `with-handlers`.

(struct exn (message continuation-marks) #:extra-constructor-name make-exn #:transparent)
(%made-by exn exn? exn-message exn-continuation-marks make-exn)
(struct exn:fail exn () #:extra-constructor-name make-exn:fail #:transparent)
(%made-by exn:fail exn:fail? make-exn:fail)
(struct exn:fail:contract exn:fail () #:extra-constructor-name make-exn:fail:contract #:transparent)
(%made-by exn:fail:contract exn:fail:contract? make-exn:fail:contract)
(struct exn:fail:contract:arity exn:fail:contract () #:extra-constructor-name make-exn:fail:contract:arity
        #:transparent)
(%made-by exn:fail:contract:arity exn:fail:contract:arity? make-exn:fail:contract:arity)
(struct exn:fail:contract:divide-by-zero exn:fail:contract ()
  #:extra-constructor-name make-exn:fail:contract:divide-by-zero #:transparent)
(%made-by exn:fail:contract:divide-by-zero exn:fail:contract:divide-by-zero? make-exn:fail:contract:divide-by-zero)
(struct exn:fail:contract:variable exn:fail:contract (id) #:transparent)
(%made-by exn:fail:contract:variable exn:fail:contract:variable? exn:fail:contract:variable-id)
(struct exn:fail:contract:blame exn:fail:contract () #:transparent)
(%made-by exn:fail:contract:blame exn:fail:contract:blame?)
(struct exn:fail:user exn:fail () #:extra-constructor-name make-exn:fail:user #:transparent)
(%made-by exn:fail:user exn:fail:user? make-exn:fail:user)
(struct exn:fail:syntax exn:fail (exprs) #:transparent)
(%made-by exn:fail:syntax exn:fail:syntax? exn:fail:syntax-exprs)
(struct exn:fail:read exn:fail (srclocs) #:transparent)
(%made-by exn:fail:read exn:fail:read? exn:fail:read-srclocs)
(struct exn:fail:filesystem exn:fail () #:transparent)
(%made-by exn:fail:filesystem exn:fail:filesystem?)
(struct exn:fail:unsupported exn:fail () #:transparent)
(%made-by exn:fail:unsupported exn:fail:unsupported?)
(struct exn:misc:match exn:fail () #:transparent)
(%made-by exn:misc:match exn:misc:match?)
(struct exn:break exn (continuation) #:transparent)
(%made-by exn:break exn:break? exn:break-continuation)

(define (current-continuation-marks) #!continuation-mark-set)

;;; Raising

(define (raise raised . barrier)
  (when (null? (%handlers (%state))) (%abort (%where) (%describe raised)))
  (%handle raised))

(define (%raise kind . pieces) (raise (kind (%apply string-append pieces) (current-continuation-marks))))

(define (%violation . pieces) (%fail (%apply string-append pieces)))

(define (%message who first more)
  (cond ((string? first) (%join (cons first (map %shown more)) " "))
        ((not (symbol? first)) (%expected who "(or/c symbol? string?)" first))
        ((null? more) (string-append "error: " (symbol->string first)))
        (else (string-append (symbol->string first) ": " (%format who (car more) (cdr more))))))

(define (%error first more) (%raise exn:fail (%message 'error first more)))

;; Most programs mention these four, and few reach them.
(define (error first . more) ((%on-demand "%error") first more))
(define (%fail message . irritants) ((%on-demand "%contract-error") message irritants))
(define (%arity-error who expected arguments) ((%on-demand "%miscounted") who expected arguments))

(define (%expected who what given)
  ((%on-demand "raise-arguments-error") who (string-append "contract violation\n  expected: " what) "given" given))

(define (raise-user-error first . more) (%raise exn:fail:user (%message 'raise-user-error first more)))

;; A value as a message shows it.
(define (%shown x)
  (let ((text (%text x 'print)))
    (if (> (string-length text) 250) (string-append (substring text 0 247) "...") text)))

(define (%details fields)
  (if (null? fields)
      ""
      (string-append "\n  " (car fields) ": " (%shown (cadr fields)) (%details (cddr fields)))))

(define (%indented items) (%apply string-append (map (lambda (x) (string-append "\n   " (%shown x))) items)))

(define (%ordinal n)
  (let ((last (if (<= 11 (modulo n 100) 13) 0 (modulo n 10))))
    (string-append (number->string n) (case last ((1) "st") ((2) "nd") ((3) "rd") (else "th")))))

(define (raise-arguments-error who message . fields)
  (%fail (string-append (symbol->string who) ": " message ((%on-demand "%details") fields))))

(define (raise-argument-error who what given . all)
  (cond ((null? all) (%expected who what given))
        ((null? (cdr all)) (%expected who what (car all)))
        (else (%violation (symbol->string who) ": contract violation\n  expected: " what
                          "\n  given: " (%shown (list-ref all given)) "\n  argument position: " (%ordinal (+ given 1))
                          "\n  other arguments...:"
                          (%indented (append (take all given) (list-tail all (+ given 1))))))))

(define (raise-result-error who what result)
  (raise-arguments-error who (string-append "contract violation\n  expected: " what) "result" result))

(define (raise-type-error who what given . all)
  (%raise exn:fail:contract (symbol->string who) ": expected argument of type <" what ">; given: "
          (%shown (if (null? all) given (list-ref all given)))))

(define (raise-mismatch-error who message given)
  (%fail (string-append (symbol->string who) ": " message (%shown given))))

(define (raise-arity-error who count . arguments)
  (%arity-error (if (procedure? who) (object-name who) who) (and (integer? count) (number->string count)) arguments))

(define (exn->string raised) (string-append (%describe raised) "\n"))

;;; Catching

;; Some of Scheme's library raises error objects of its own.
(define (%as-exn raised)
  (define (message) (%message 'error (error-object-message raised) (error-object-irritants raised)))
  (cond ((not (error-object? raised)) raised)
        ((%groups "division by zero$|undefined for values 0 " (message))
         (exn:fail:contract:divide-by-zero (message) (current-continuation-marks)))
        ((file-error? raised) (exn:fail:filesystem (message) (current-continuation-marks)))
        ((read-error? raised) (exn:fail:read (message) (current-continuation-marks) '()))
        (else (exn:fail:contract (message) (current-continuation-marks)))))

;; Each clause is a predicate and a handler. What none takes goes on from where it was raised, and so keeps its place.
(define (%catch body . clauses)
  ((call/cc
    (lambda (leave)
      (with-exception-handler
       (lambda (raised)
         (let ((raised (%as-exn raised)))
           (let try ((rest clauses))
             (cond ((null? rest) (raise raised))
                   (((caar rest) raised) (leave (lambda () ((cdar rest) raised))))
                   (else (try (cdr rest)))))))
       (lambda () (let ((result (body))) (lambda () result))))))))

(define (call-with-exception-handler handler thunk)
  (with-exception-handler (lambda (raised) (raise (handler (%as-exn raised)))) thunk))

(define (%describe raised)
  (let ((raised (%as-exn raised)))
    (cond ((exn:fail:contract:variable? raised) (string-append (exn-message raised) %advice))
          ((exn? raised) (exn-message raised))
          (else (string-append "uncaught exception: " (%shown raised))))))
