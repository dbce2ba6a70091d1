;;; RackUnit's checks. One that fails raises an exception with a list of (label . text) to report.

(struct exn:test exn:fail () #:transparent)
(%made-by exn:test exn:test?)
(struct exn:test:check exn:test (stack) #:transparent)
(%made-by exn:test:check exn:test:check? exn:test:check-stack)

(define %check-details (make-parameter '()))

(define* (fail-check [message #f])
  (raise (exn:test:check (or message "") (current-continuation-marks)
                         (append (%check-details) (if message (list (cons "message" (~s message))) '())))))

(define (%with-details details thunk) (parameterize ((%check-details (append (%check-details) details))) (thunk)))

(define (%is-within? a b tolerance)
  (cond ((and (number? a) (number? b)) (<= (magnitude (- a b)) tolerance))
        ((and (hash? a) (hash? b))
         (and (= (hash-count a) (hash-count b)) (hash-keys-subset? a b)
              (for/and ([(key x) a]) (%is-within? x (hash-ref b key) tolerance))))
        ((and (%parts a) (%parts b) (eq? (pair? a) (pair? b)) (eq? (%info-of a) (%info-of b)))
         (and (= (length (%parts a)) (length (%parts b)))
              (andmap (lambda (a b) (%is-within? a b tolerance)) (%parts a) (%parts b))))
        (else (equal? a b))))

;; A list of what the thunk raises, or else the empty list.
(define (%raised-by thunk)
  (%check-procedure 'check-exn thunk)
  (%catch (lambda () (thunk) '()) (cons (lambda (raised) (not (exn:test:check? raised))) list)))

(define (%fail-for-raised message raised)
  (%with-details (list (cons "exception" (%describe raised))) (lambda () (fail-check message))))

(define (%raises? expected thunk)
  (let ((raised (%raised-by thunk)))
    (cond ((null? raised) (fail-check "No exception raised"))
          ((if (regexp? expected)
               (and (exn:fail? (car raised)) (regexp-match? expected (exn-message (car raised))))
               (expected (car raised))))
          (else (%fail-for-raised "Wrong exception raised" (car raised))))))

(define (%raises-nothing? thunk)
  (let ((raised (%raised-by thunk))) (or (null? raised) (%fail-for-raised "Exception raised" (car raised)))))

;; For each check: how many arguments come before its message, whether two are `actual` and `expected`, and its test.
(define %checks
  `((check-equal? 2 #t ,equal?)
    (check-eqv? 2 #t ,eqv?)
    (check-eq? 2 #t ,eq?)
    (check-not-equal? 2 #f ,(negate equal?))
    (check-not-eqv? 2 #f ,(negate eqv?))
    (check-not-eq? 2 #f ,(negate eq?))
    (check-true 1 #f ,(lambda (x) (eq? x #t)))
    (check-false 1 #f ,not)
    (check-not-false 1 #f ,values)
    (check-pred 2 #f ,(lambda (fits? x) (fits? x)))
    (check 3 #f ,(lambda (compare a b) (compare a b)))
    (check-= 3 #f ,(lambda (a b tolerance) (<= (magnitude (- a b)) tolerance)))
    (check-within 3 #t ,%is-within?)
    (check-regexp-match 2 #f ,regexp-match?)
    (check-match 3 #t ,(lambda (x pattern matches?) (matches? x)))
    (check-exn 2 #f ,%raises?)
    (check-not-exn 1 #f ,%raises-nothing?)
    (fail 0 #f ,(lambda () #f))))

(define (%check-with name place count is-comparison passes? arguments)
  (%with-details
   (cons (cons "name" (symbol->string name)) (if place (list (cons "location" place)) '()))
   (lambda ()
     (%around-check
      (lambda ()
        (let ((arguments (arguments)))
          (unless (<= count (length arguments) (+ count 1)) (%arity-error name #f arguments))
          (let ((given (take arguments count)) (message (list-tail arguments count)))
            (unless (%apply passes? given)
              (%with-details (if is-comparison
                                 (list (cons "actual" (~v (car given))) (cons "expected" (~v (cadr given))))
                                 (list (cons "params" (~v given))))
                             (lambda () (%apply fail-check message)))))))))))

(define (%run-check name place . thunks) (%check-named name place (lambda () (map (lambda (thunk) (thunk)) thunks))))

(define (%check-named name place arguments)
  (%apply (lambda (name count is-comparison passes?) (%check-with name place count is-comparison passes? arguments))
          (assq (string->symbol name) %checks)))

(define (%check-as-procedure name place) (lambda arguments (%check-named name place (lambda () arguments))))

;;; Checks of the program's own

(define (%own-check name count is-comparison passes?)
  (lambda arguments (%check-with name #f count is-comparison passes? (lambda () arguments))))

(define-syntax define-simple-check
  (syntax-rules ()
    ((_ (name parameter ...) body ...)
     (define name (%own-check 'name (length '(parameter ...)) #f (lambda (parameter ...) body ...))))))

(define-syntax define-check
  (syntax-rules () ((_ header body ...) (define-simple-check header body ... #t))))

(define-syntax define-binary-check
  (syntax-rules ()
    ((_ (name actual expected) body ...) (define name (%own-check 'name 2 #t (lambda (actual expected) body ...))))
    ((_ (name passes? actual expected)) (define name (%own-check 'name 2 #t passes?)))))

(struct check-info (name value) #:extra-constructor-name make-check-info #:transparent)
(%made-by check-info check-info? check-info-name check-info-value make-check-info)

(define (with-check-info* details thunk)
  (%with-details (map (lambda (info) (cons (~a (check-info-name info)) (~s (check-info-value info)))) details) thunk))

(define-syntax with-check-info
  (syntax-rules ()
    ((_ ((name value) ...) body ...) (with-check-info* (list (check-info name value) ...) (lambda () body ...)))))
