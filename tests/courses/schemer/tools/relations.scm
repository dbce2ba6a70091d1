;; A small relational language. A goal takes a state to a stream of states, in which a thunk is a pause.
;; A state is a substitution and a list of pairs of terms that must stay apart.

(define (var name) (vector name))
(define var? vector?)

(define (walk t s)
  (cond ((and (var? t) (assp (lambda (v) (eq? v t)) s)) => (lambda (found) (walk (cdr found) s)))
        (else t)))

(define (unify a b s)
  (let ((a (walk a s)) (b (walk b s)))
    (cond ((eq? a b) s)
          ((var? a) (cons (cons a b) s))
          ((var? b) (cons (cons b a) s))
          ((and (pair? a) (pair? b)) (let ((s (unify (car a) (car b) s))) (and s (unify (cdr a) (cdr b) s))))
          (else (and (equal? a b) s)))))

(define (checked s apart)
  (if (exists (lambda (two) (eq? (unify (car two) (cdr two) s) s)) apart)
      '()
      (list (cons s (remp (lambda (two) (not (unify (car two) (cdr two) s))) apart)))))

(define (== a b) (lambda (state) (let ((s (unify a b (car state)))) (if s (checked s (cdr state)) '()))))
(define (=/= a b) (lambda (state) (checked (car state) (cons (cons a b) (cdr state)))))

(define-syntax inc
  (syntax-rules ()
    ((_ stream) (lambda () stream))))

(define (merge a b)
  (cond ((null? a) b)
        ((procedure? a) (inc (merge b (a))))
        (else (cons (car a) (merge (cdr a) b)))))

(define (then stream goal)
  (cond ((null? stream) '())
        ((procedure? stream) (inc (then (stream) goal)))
        (else (merge (goal (car stream)) (then (cdr stream) goal)))))

(define-syntax fresh
  (syntax-rules ()
    ((_ (x ...) goal ...)
     (lambda (state) (inc (let ((x (var 'x)) ...) (fold-left then (list state) (list goal ...))))))))

(define-syntax conde
  (syntax-rules ()
    ((_ (goal ...) ...) (lambda (state) (fold-right merge '() (list ((fresh () goal ...) state) ...))))))

(define (take n stream)
  (cond ((or (eqv? n 0) (null? stream)) '())
        ((procedure? stream) (take n (stream)))
        (else (cons (car stream) (take (and n (sub1 n)) (cdr stream))))))

(define (text x) (call-with-string-output-port (lambda (port) (display x port))))

(define (answer q state)
  (define names '())
  (define (resolved t)
    (let ((t (walk t (car state))))
      (cond ((pair? t) (let* ((a (resolved (car t))) (d (resolved (cdr t)))) (cons a d)))
            ((not (var? t)) t)
            ((assq t names) => cdr)
            (else (set! names (cons (cons t (string->symbol (format "_.~a" (length names)))) names))
                  (cdar names)))))
  (let* ((value (resolved q))
         (apart (sort (lambda (a b) (string<=? (text a) (text b))) (map resolved (cdr state)))))
    (if (null? apart) value (list value (cons '=/= apart)))))

(define-syntax run
  (syntax-rules ()
    ((_ n (q) goal ...)
     (let ((q (var 'q))) (map (lambda (state) (answer q state)) (take n ((fresh () goal ...) '(()))))))))
