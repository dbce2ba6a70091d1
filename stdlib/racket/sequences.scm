;;; Sequences, which `for` walks with cursors.
;;;
;;; A cursor is the empty list, or a pair of an element and either the next cursor or a procedure that makes it. So a
;;; list is its own cursor. An element of several values is their tuple.

(define %sequence-type (%call record-type 'sequence '(start) #f))

(define (%sequence start) (%call record %sequence-type start))

(define %range-type (%call record-type 'stream '(start end step) 'in-range #f #t))
(define %naturals-type (%call record-type 'stream '(start) 'in-naturals #f #t))

(define (%range? x) (or (%call record-of? x %range-type) (%call record-of? x %naturals-type)))

(define (sequence? x)
  (or (%call record-of? x %sequence-type) (stream? x) (exact-nonnegative-integer? x) (vector? x) (string? x)
      (bytevector? x) (hash? x) (%set? x) (mpair? x)))

(define (%cursor x)
  (cond ((list? x) x)
        ((%call record-of? x %sequence-type) ((%call record-ref x %sequence-type 0)))
        ((%call record-of? x %range-type) (%apply %counting (%call record-fields x)))
        ((%call record-of? x %naturals-type) (%counting (%call record-ref x %naturals-type 0) +inf.0 1))
        ((exact-nonnegative-integer? x) (%counting 0 x 1))
        ((vector? x) (%cursor (in-vector x)))
        ((string? x) (string->list x))
        ((hash? x) (%hash-cursor x))
        ((%set? x) (%members x))
        ((stream? x) (%stream-cursor x))
        ((bytevector? x) (bytes->list x))
        ((mpair? x) (mlist->list x))
        (else (raise-mismatch-error 'for "expected a sequence, got something else: " x))))

(define (%advance cursor) (let ((rest (cdr cursor))) (if (%call procedure? rest) (rest) rest)))

(define (%counting from end step)
  (if (if (< step 0) (> from end) (< from end)) (cons from (lambda () (%counting (+ from step) end step))) '()))

(define (%mapped f cursor) (if (pair? cursor) (cons (f (car cursor)) (lambda () (%mapped f (%advance cursor)))) '()))

;; `rest` makes the cursor that follows.
(define (%followed cursor rest)
  (if (pair? cursor) (cons (car cursor) (lambda () (%followed (%advance cursor) rest))) (rest)))

(define (%stream-cursor s)
  (if (stream-empty? s) '() (cons (stream-first s) (lambda () (%stream-cursor (stream-rest s))))))

;;; Making

(define* (in-range a [b #f] [step 1])
  (let ((start (if b a 0)) (end (or b a)))
    (cond ((not (real? start)) (%expected 'in-range "real?" start))
          ((not (real? end)) (%expected 'in-range "real?" end))
          (else (%call record %range-type start end step)))))

(define* (in-inclusive-range start end [step 1]) (inclusive-range start end step))
(define* (in-naturals [start 0]) (%check-natural 'in-naturals start) (%call record %naturals-type start))

(define (in-list items) (%check-list 'in-list items) items)
(define (in-mlist items) (mlist->list items))
(define (in-value x) (list x))
(define (in-stream s) s)
(define (in-set s) (%members s))
(define (in-hash h) (%hash-cursor h))
(define (in-hash-keys h) (hash-keys h))
(define (in-hash-values h) (map cdr (%entries 'for h #f)))
(define (in-hash-pairs h) (%entries 'for h #f))
(define (in-immutable-hash h) (in-hash h))
(define (in-mutable-hash h) (in-hash h))
(define (in-immutable-set s) (in-set s))
(define (in-mutable-set s) (in-set s))
(define (in-dict-pairs dict) (dict->list dict))
(define (in-dict dict) (dict-map dict values))
(define (in-dict-keys dict) (dict-keys dict))
(define (in-dict-values dict) (dict-values dict))
(define (in-permutations items) (permutations items))
(define* (in-combinations items [size #f]) (combinations items size))

(define (%indexed item x start end step)
  (%sequence (lambda () (%mapped (lambda (index) (item x index)) (%counting start end step)))))

(define* (in-vector x [start 0] [end #f] [step 1]) (%indexed vector-ref x start (or end (vector-length x)) step))
(define* (in-string x [start 0] [end #f] [step 1]) (%indexed string-ref x start (or end (string-length x)) step))
(define* (in-bytes x [start 0] [end #f] [step 1]) (%indexed bytes-ref x start (or end (bytes-length x)) step))

(define* (in-producer produce [stop #!absent] . arguments)
  (define (next)
    (let ((x (%apply produce arguments))) (if (if (procedure? stop) (%receive x stop) (eq? x stop)) '() (cons x next))))
  (%sequence next))

(define* (in-port [take read] [port (current-input-port)]) (in-producer take eof port))
(define (in-input-port-chars port) (in-port read-char port))
(define* (in-lines [port (current-input-port)] [mode 'any]) (in-producer read-line eof port))

;;; Combining

(define empty-sequence '())

(define (in-sequences . all)
  (%sequence (lambda ()
               (let next ((all all))
                 (if (null? all) '() (%followed (%cursor (car all)) (lambda () (next (cdr all)))))))))

(define (sequence-append . all) (%apply in-sequences all))

(define (in-cycle . all)
  (define (again) (%followed (%cursor (%apply in-sequences all)) again))
  (%sequence again))

(define (in-parallel . all)
  (%sequence (lambda ()
               (let next ((cursors (map %cursor all)))
                 (if (andmap pair? cursors)
                     (cons (%apply values (map car cursors)) (lambda () (next (map %advance cursors))))
                     '())))))

(define (in-indexed s) (in-parallel s (in-naturals)))

(define (in-slice size s)
  (%sequence (lambda ()
               (let next ((cursor (%cursor s)) (taken '()))
                 (cond ((null? cursor) (if (null? taken) '() (list (reverse taken))))
                       ((< (+ (length taken) 1) size) (next (%advance cursor) (cons (car cursor) taken)))
                       (else (cons (reverse (cons (car cursor) taken)) (lambda () (next (%advance cursor) '())))))))))

(define (stop-before s stop?)
  (%sequence (lambda ()
               (let next ((cursor (%cursor s)))
                 (if (or (null? cursor) (stop? (car cursor)))
                     '()
                     (cons (car cursor) (lambda () (next (%advance cursor)))))))))

(define (stop-after s stop?)
  (%sequence (lambda ()
               (let next ((cursor (%cursor s)))
                 (if (null? cursor)
                     '()
                     (cons (car cursor) (lambda () (if (stop? (car cursor)) '() (next (%advance cursor))))))))))

(define (sequence-map f s) (%sequence (lambda () (%mapped (lambda (x) (%receive x f)) (%cursor s)))))
(define (sequence-filter keep? s) (stream-filter keep? (sequence->stream s)))
(define (sequence-tail s count) (stream-tail (sequence->stream s) count))

;;; Consuming

(define (sequence->list s) (for/list ([x s]) x))
(define (sequence-generate s)
  (let ((cursor (delay (%cursor s))))
    (values (lambda () (pair? (force cursor)))
            (lambda ()
              (let ((now (force cursor)))
                (when (null? now) (%raise exn:fail:contract "sequence has no more values"))
                (set! cursor (delay (%advance now)))
                (car now))))))

(define (sequence-length s) (for/sum ([x s]) 1))
(define (sequence-ref s index) (stream-ref (sequence->stream s) index))
(define (sequence-fold f initial s) (for/fold ([result initial]) ([x s]) (f result x)))
(define (sequence-for-each f s) (for ([x s]) (%receive x f)))
(define (sequence-andmap f s) (for/and ([x s]) (%receive x f)))
(define (sequence-ormap f s) (for/or ([x s]) (%receive x f)))
(define (sequence-count f s) (for/sum ([x s]) (if (%receive x f) 1 0)))

;;; What `for/hash` and `for/lists` gather with

(define (%gathered-hash sameness tuples) (%hash-of sameness #f (map (lambda (tuple) (%receive tuple cons)) tuples)))
(define (%cons-each lists items) (%apply values (map cons (%receive items list) (%receive lists list))))
(define (%reverse-each . lists) (%apply values (map reverse lists)))
