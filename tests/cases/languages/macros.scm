; Macros with every kind of scope, none of which deserves a warning.

(define-syntax my-let*
  (syntax-rules ()
    ((_ () body ...) (let () body ...))
    ((_ ((name value) rest ...) body ...) (let ((name value)) (my-let* (rest ...) body ...)))))

(define-syntax for
  (syntax-rules (in)
    ((_ item in items . body) (each (lambda (item) . body) items))))

(define-syntax define-counter
  (syntax-rules ()
    ((_ next start) (begin (define count start) (define (next) (set! count (+ count 1)) count)))))

(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let ((old a)) (set! a b) (set! b old)))))

(define-syntax repeat
  (syntax-rules ()
    ((_ variables ending command) (do variables ending command))))

(define-syntax otherwise-zero
  (syntax-rules ()
    ((_ clause ...) (cond clause ... (else 0)))))

(define-syntax with-temporary
  (syntax-rules ()
    ((_ continue value) (continue temporary value))))

(define (each procedure items) (for-each procedure items))
