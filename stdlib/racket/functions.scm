;;; Procedures on procedures and on truth: racket/function and racket/bool.

(define true #t)
(define false #f)
(define (false? x) (not x))
(define (xor a b) (if a (and (not b) a) b))

(define (void . ignored) #!unspecified)
(define (void? x) (eq? x #!unspecified))
(define eof #!eof)

(define (procedure? x) (or (%call procedure? x) (and (%struct-procedure x) #t)))

;; Keyword arguments may follow the list.
(define (apply f first . more)
  (%apply f (let spread ((first first) (more more))
              (cond ((and (pair? more) (not (and (keyword? (car more)) (list? first) (pair? (cdr more)))))
                     (cons first (spread (car more) (cdr more))))
                    ((not (list? first)) (%expected 'apply "list?" first))
                    ((null? more) first)
                    (else (append first more))))))

(define (keyword-apply f keywords arguments . more)
  (%apply f (append (%apply list* more) (append-map list keywords arguments))))

(define (identity x) x)
(define (const x) (lambda ignored x))
(define (negate f) (lambda arguments (not (%apply f arguments))))
(define (conjoin . tests) (lambda arguments (andmap (lambda (test) (%apply test arguments)) tests)))
(define (disjoin . tests) (lambda arguments (ormap (lambda (test) (%apply test arguments)) tests)))

(define (compose . procedures)
  (cond ((null? procedures) values)
        ((null? (cdr procedures)) (car procedures))
        (else (let ((outer (car procedures)) (inner (%apply compose (cdr procedures))))
                (define (composed . arguments) (%receive (%apply inner arguments) outer))
                composed))))

(define compose1 compose)

;;; Arity

(struct arity-at-least (value) #:transparent)
(%made-by arity-at-least arity-at-least? arity-at-least-value)

;; The least number of arguments, and the most or #f.
(define (%arity f receive)
  (if (%call primitive? f)
      (let* ((takes? (lambda (count)
                       (let ((refusal (%apply (%primitive refusal) (cons f (make-list count #f)))))
                         (not (and refusal (%groups "arguments?, given" refusal))))))
             (counts (filter takes? '(0 1 2 3 4 5 6))))
        (receive (car counts) (and (not (memv 6 counts)) (last counts))))
      (let count ((formals (%formals (or (%struct-procedure f) f))) (least 0))
        (if (pair? formals) (count (cdr formals) (+ least 1)) (receive least (and (null? formals) least))))))

(define (procedure-arity f)
  (%check-procedure 'procedure-arity f)
  (%arity f (lambda (least most)
              (cond ((not most) (arity-at-least least)) ((= least most) least) (else (range least (+ most 1)))))))

(define (procedure-arity-includes? f count)
  (%check-procedure 'procedure-arity-includes? f)
  (%arity f (lambda (least most) (<= least count (or most count)))))

;; The first call waits for more arguments unless the procedure can take no more. Later ones wait only if they must.
(define (%curried f join arguments)
  (%check-procedure 'curry f)
  (%arity f (lambda (least most)
              (define (waiting given)
                (define (curried . more)
                  (let ((given (join given more))) (if (< (length given) least) (waiting given) (%apply f given))))
                curried)
              (define (start . given) (if (eqv? (length given) most) (%apply f given) (waiting given)))
              (if (null? arguments) start (%apply start arguments)))))

(define (curry f . arguments) (%curried f append arguments))
(define (curryr f . arguments) (%curried f (lambda (given more) (append more given)) arguments))

(define (object-name x)
  (cond ((%call procedure? x)
         (let ((found (%groups "^#<procedure (.+)>$" (%call displayed x)))) (and found (string->symbol (car found)))))
        ((not (%info-of x)) #f)
        (((%on-demand "regexp?") x) (%regexp-source x))
        (else (%type-name (%call record-type-of x)))))

(define (equal-hash-code x) (%call equal-hash x))
(define (eq-hash-code x) (%call equal-hash (if (or (symbol? x) (number? x) (char? x)) x #f)))
(define (eqv-hash-code x) (eq-hash-code x))
