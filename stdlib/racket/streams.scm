;;; racket/stream. A stream is a list, what `in-range` or `in-naturals` makes, or one of two records. Each starts with
;;; whether its second field has been forced, and until then has a thunk there.

(define %stream-pair-type (%call record-type 'stream '(is-forced first rest) #f #f #t))
(define %lazy-stream-type (%call record-type 'stream '(is-forced stream) #f #f #t))

(define (%lazy-stream make) (%call record %lazy-stream-type #f make))
(define (%stream-cons first rest) (%call record %stream-pair-type #f first (%lazy-stream rest)))

(define (stream? x)
  (or (%call record-of? x %stream-pair-type) (%call record-of? x %lazy-stream-type) (%range? x) (list? x)))

(define (%forced s type finish)
  (unless (%call record-ref s type 0)
    (%call record-set! s type 1 (finish ((%call record-ref s type 1))))
    (%call record-set! s type 0 #t))
  (%call record-ref s type 1))

;; The same stream as a list or a record of the first kind.
(define (%opened who s)
  (cond ((or (%call record-of? s %stream-pair-type) (null? s) (pair? s)) s)
        ((%call record-of? s %lazy-stream-type) (%forced s %lazy-stream-type (lambda (s) (%opened 'stream-cons s))))
        ((%range? s) (%opened who (sequence->stream s)))
        (else (%expected who "stream?" s))))

(define (%nonempty who s)
  (let ((opened (%opened who s))) (if (null? opened) (%expected who "(and/c stream? (not/c stream-empty?))" s) opened)))

(define empty-stream (%call record %lazy-stream-type #t '()))

(define (stream-empty? s) (null? (%opened 'stream-empty? s)))
(define (stream-first s)
  (let ((s (%nonempty 'stream-first s))) (if (pair? s) (car s) (%forced s %stream-pair-type values))))
(define (stream-rest s)
  (let ((s (%nonempty 'stream-rest s))) (if (pair? s) (cdr s) (%call record-ref s %stream-pair-type 2))))

(define (sequence->stream s)
  (stream-lazy (let next ((cursor (%cursor s)))
                 (if (pair? cursor) (stream-cons (car cursor) (next (%advance cursor))) '()))))

(define (stream->list s) (for/list ([x (%stream-cursor-sequence 'stream->list s)]) x))
(define (%stream-cursor-sequence who s) (if (stream? s) s (%expected who "stream?" s)))

(define (stream-length s) (let loop ((s s) (size 0)) (if (stream-empty? s) size (loop (stream-rest s) (+ size 1)))))

(define (%stream-at who s index needs-element)
  (%check-natural who index)
  (let loop ((rest s) (left index))
    (cond ((and (or (> left 0) needs-element) (stream-empty? rest))
           (raise-arguments-error who "stream ended before index" "index" index))
          ((= left 0) rest)
          (else (loop (stream-rest rest) (- left 1))))))

(define (stream-tail s index) (%stream-at 'stream-tail s index #f))
(define (stream-ref s index) (stream-first (%stream-at 'stream-ref s index #t)))

(define (stream-take s count)
  (stream-lazy (cond ((= count 0) '())
                     ((stream-empty? s) (raise-arguments-error 'stream-take "stream ended before index" "index" count))
                     (else (stream-cons (stream-first s) (stream-take (stream-rest s) (- count 1)))))))

(define (stream-map f s)
  (stream-lazy (if (stream-empty? s) '() (stream-cons (f (stream-first s)) (stream-map f (stream-rest s))))))

(define (stream-filter keep? s)
  (stream-lazy (let loop ((s s))
                 (cond ((stream-empty? s) '())
                       ((keep? (stream-first s)) (stream-cons (stream-first s) (stream-filter keep? (stream-rest s))))
                       (else (loop (stream-rest s)))))))

(define (stream-append . all)
  (stream-lazy (cond ((null? all) '())
                     ((null? (cdr all)) (car all))
                     ((stream-empty? (car all)) (%apply stream-append (cdr all)))
                     (else (stream-cons (stream-first (car all))
                                        (%apply stream-append (cons (stream-rest (car all)) (cdr all))))))))

(define (stream-for-each f s) (sequence-for-each f s))
(define (stream-fold f initial s) (sequence-fold f initial s))
(define (stream-andmap f s) (sequence-andmap f s))
(define (stream-ormap f s) (sequence-ormap f s))
(define (stream-count f s) (sequence-count f s))

(define (stream-add-between s x)
  (stream-lazy (cond ((stream-empty? s) '())
                     ((stream-empty? (stream-rest s)) s)
                     (else (stream* (stream-first s) x (stream-add-between (stream-rest s) x))))))

(define (promise-forced? promise) (car (%call record-ref promise %promise-type 0)))
