;;; The forms and control operators that MIT Scheme, Chez Scheme and Guile add.

(define (assert holds . irritants) (or holds (apply error "assertion failed" irritants)))
(define (assertion-violation who message . irritants) (apply error (format "~a: ~a" who message) irritants))

(define (error-message condition) (error-object-message condition))
(define (error-irritants condition) (error-object-irritants condition))
(define (condition-message condition) (error-object-message condition))
(define (condition-irritants condition) (error-object-irritants condition))
(define (error? x) (error-object? x))

(define (condition/report-string condition)
  (string-join (cons (format "~a" (error-object-message condition))
                     (map write-to-string (error-object-irritants condition)))))

(define (call-with-escape-continuation receiver) (call/cc receiver))
(define (call/ec receiver) (call/cc receiver))
(define (call/1cc receiver) (call/cc receiver))

;; The Seasoned Schemer's spelling.
(define-syntax letcc
  (syntax-rules ()
    ((_ name body ...) (call/cc (lambda (name) body ...)))))

(define-syntax let/cc
  (syntax-rules ()
    ((_ name body ...) (call/cc (lambda (name) body ...)))))

(define-syntax named-lambda
  (syntax-rules ()
    ((_ (name . formals) body ...) (let () (define (name . formals) body ...) name))))

(define-syntax define-integrable
  (syntax-rules ()
    ((_ . definition) (define . definition))))

(define-syntax fluid-let
  (syntax-rules ()
    ((_ ((name value) ...) body ...) (%fluid-let ((name value) ...) () body ...))))

(define-syntax %fluid-let
  (syntax-rules ()
    ((_ ((name value) more ...) (done ...) body ...) (%fluid-let (more ...) (done ... (name value other)) body ...))
    ((_ () ((name value other) ...) body ...)
     (let ((other value) ...)
       (define (swap!) (let ((saved name)) (set! name other) (set! other saved)) ... #t)
       (dynamic-wind swap! (lambda () body ...) swap!)))))

;;; Guile's exceptions. Any error that `throw` did not raise has the key `misc-error`.

(define %thrown-type (%call record-type 'thrown '(key arguments) #f))
(define (%thrown? x) (%call record-of? x %thrown-type))
(define (%thrown-key thrown) (%call record-ref thrown %thrown-type 0))
(define (%thrown-arguments thrown) (%call record-ref thrown %thrown-type 1))

(define (throw key . arguments) (raise (%call record %thrown-type key arguments)))

(define (catch key thunk handler)
  (define (key-of condition) (if (%thrown? condition) (%thrown-key condition) 'misc-error))
  (guard (condition ((or (eq? key #t) (eq? key (key-of condition)))
                     (apply handler (key-of condition)
                            (cond ((%thrown? condition) (%thrown-arguments condition))
                                  ((error-object? condition)
                                   (list #f "~A" (list (condition/report-string condition)) #f))
                                  (else (list condition))))))
    (thunk)))

;;; Boxes, which MIT Scheme calls cells

(define %box-type (%call record-type '%box '(content) 'box))
(define (box content) (%call record %box-type content))
(define (box? x) (%call record-of? x %box-type))
(define (%a-box name x) (if (box? x) x (error (string-append name ": expected a box, found") x)))
(define (unbox it) (%call record-ref (%a-box "unbox" it) %box-type 0))
(define (set-box! it content) (%call record-set! (%a-box "set-box!" it) %box-type 0 content))

(define (make-cell content) (box content))
(define (cell? x) (box? x))
(define (cell-contents cell) (unbox cell))
(define (set-cell-contents! cell content) (set-box! cell content))
