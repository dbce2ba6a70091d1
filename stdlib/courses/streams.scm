;;; Streams as SICP and MIT Scheme have them: a pair whose second part is a promise.

(define-syntax cons-stream
  (syntax-rules ()
    ((_ first rest) (cons first (delay rest)))))

(define the-empty-stream '())
(define stream-nil '())
(define empty-stream '())

(define (stream-null? stream) (null? stream))
(define (empty-stream? stream) (null? stream))
(define (stream-pair? x) (and (pair? x) (promise? (cdr x))))

(define (stream-car stream)
  (if (pair? stream) (car stream) (error "stream-car: expected a stream with an element, found" stream)))

;; A program that defines its own `cons-stream` may delay the rest as the book does, with a procedure.
(define (stream-cdr stream)
  (cond ((not (pair? stream)) (error "stream-cdr: expected a stream with an element, found" stream))
        ((promise? (cdr stream)) (force (cdr stream)))
        ((procedure? (cdr stream)) ((cdr stream)))
        (else (cdr stream))))

(define (stream-first stream) (stream-car stream))
(define (stream-rest stream) (stream-cdr stream))

(define (stream . items) (list->stream items))

(define (list->stream items)
  (if (null? items) '() (cons-stream (car items) (list->stream (cdr items)))))

(define (stream->list stream . limit)
  (let loop ((rest stream) (left (if (pair? limit) (car limit) -1)) (done '()))
    (cond ((or (null? rest) (= left 0)) (reverse done))
          ((= left 1) (reverse (cons (stream-car rest) done)))
          (else (loop (stream-cdr rest) (- left 1) (cons (car rest) done))))))

(define (stream-head stream count)
  (let ((items (stream->list stream count)))
    (if (= (length items) count)
        (list->stream items)
        (error "stream-head: the stream has fewer elements than" count))))

(define (stream-tail stream count) (if (= count 0) stream (stream-tail (stream-cdr stream) (- count 1))))
(define (stream-ref stream index) (stream-car (stream-tail stream index)))

(define (stream-length stream)
  (let loop ((rest stream) (count 0))
    (if (null? rest) count (loop (stream-cdr rest) (+ count 1)))))

(define (stream-last-pair stream)
  (if (null? (stream-cdr stream)) stream (stream-last-pair (stream-cdr stream))))

(define (stream-map f first . more)
  (if (null? more)
      (let loop ((rest first))
        (if (null? rest) '() (cons-stream (f (stream-car rest)) (loop (stream-cdr rest)))))
      (let loop ((rests (cons first more)))
        (if (memq '() rests) '() (cons-stream (apply f (map stream-car rests)) (loop (map stream-cdr rests)))))))

(define (stream-for-each f . streams)
  (let loop ((rests streams))
    (unless (memq '() rests)
      (apply f (map stream-car rests))
      (loop (map stream-cdr rests)))))

(define (stream-filter keep? stream)
  (cond ((null? stream) '())
        ((keep? (stream-car stream)) (cons-stream (car stream) (stream-filter keep? (stream-cdr stream))))
        (else (stream-filter keep? (stream-cdr stream)))))

(define (stream-append . streams)
  (cond ((null? streams) '())
        ((null? (cdr streams)) (car streams))
        ((null? (car streams)) (apply stream-append (cdr streams)))
        (else (cons-stream (stream-car (car streams)) (apply stream-append (stream-cdr (car streams)) (cdr streams))))))

(define (stream-reduce-left f if-empty stream)
  (if (null? stream) if-empty (fold-left f (stream-car stream) (stream->list (stream-cdr stream)))))

(define (stream-reduce f if-empty stream) (stream-reduce-left f if-empty stream))
(define (stream-reduce-right f if-empty stream) (reduce-right f if-empty (stream->list stream)))
