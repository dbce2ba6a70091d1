;;; SRFI 41, streams in which both the elements and the rest are lazy. They are not the streams of SICP.

(define-library (srfi 41)
  (export
   stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr stream-lambda
   define-stream list->stream port->stream stream stream->list stream-append stream-concat stream-constant
   stream-drop stream-drop-while stream-filter stream-fold stream-for-each stream-from stream-iterate stream-length
   stream-let stream-map stream-match stream-of stream-range stream-ref stream-reverse stream-scan stream-take
   stream-take-while stream-unfold stream-unfolds stream-zip)

  (begin
    ;; A stream holds a promise of its front: the empty list, or a pair of its first element's promise and the rest.
    (define-record-type lazy-stream (wrap promise) stream? (promise promise-of))

    (define (front stream)
      (if (stream? stream) (force (promise-of stream)) (error "expected a stream, found" stream)))

    (define (filled-front name stream)
      (if (stream-pair? stream)
          (front stream)
          (error (string-append name ": expected a stream with an element, found") stream)))

    (define-syntax lazily
      (syntax-rules ()
        ((_ body ...) (wrap (delay-force (promise-of (let () body ...)))))))

    (define stream-null (wrap (delay '())))

    (define-syntax stream-cons
      (syntax-rules ()
        ((_ first rest) (wrap (delay (cons (delay first) (lazily rest)))))))

    (define (stream-null? x) (and (stream? x) (null? (front x))))
    (define (stream-pair? x) (and (stream? x) (pair? (front x))))
    (define (stream-car stream) (force (car (filled-front "stream-car" stream))))
    (define (stream-cdr stream) (cdr (filled-front "stream-cdr" stream)))
    (define (ended? stream) (null? (front stream)))

    ;;; Forms

    (define-syntax stream-lambda
      (syntax-rules ()
        ((_ formals body ...) (lambda formals (lazily body ...)))))

    (define-syntax define-stream
      (syntax-rules ()
        ((_ (name . formals) body ...) (define (name . formals) (lazily body ...)))))

    (define-syntax stream-let
      (syntax-rules ()
        ((_ name bindings body ...) (let name bindings (lazily body ...)))))

    (define-syntax stream
      (syntax-rules ()
        ((_) stream-null)
        ((_ first more ...) (stream-cons first (stream more ...)))))

    (define-syntax stream-of
      (syntax-rules ()
        ((_ result clause ...) (comprehension result (clause ...) stream-null))))

    ;; The results of the clauses, and after them the stream `after`.
    (define-syntax comprehension
      (syntax-rules (in is)
        ((_ result () after) (stream-cons result after))
        ((_ result ((name in source) . more) after)
         (stream-let next ((rest source))
           (if (ended? rest)
               after
               (let ((name (stream-car rest))) (comprehension result more (next (stream-cdr rest)))))))
        ((_ result ((name is value) . more) after) (let ((name value)) (comprehension result more after)))
        ((_ result (test . more) after) (if test (comprehension result more after) after))))

    (define-syntax stream-match
      (syntax-rules ()
        ((_ subject clause ...) (let ((it subject)) (front it) (first-match it clause ...)))))

    (define-syntax first-match
      (syntax-rules ()
        ((_ it) (error "stream-match: no pattern matches"))
        ((_ it (pattern result) more ...) (first-match it (pattern #t result) more ...))
        ((_ it (pattern guard result) more ...)
         (let ((otherwise (lambda () (first-match it more ...))))
           (take-apart it pattern (if guard result (otherwise)) (otherwise))))))

    (define-syntax take-apart
      (syntax-rules (_)
        ((take-apart it () yes no) (if (ended? it) yes no))
        ((take-apart it (_ . pattern) yes no)
         (if (ended? it) no (let ((rest (stream-cdr it))) (take-apart rest pattern yes no))))
        ((take-apart it (name . pattern) yes no)
         (take-apart it (_ . pattern) (let ((name (stream-car it))) yes) no))
        ((take-apart it _ yes no) yes)
        ((take-apart it name yes no) (let ((name it)) yes))))

    ;;; Making streams

    (define-stream (list->stream items)
      (if (null? items) stream-null (stream-cons (car items) (list->stream (cdr items)))))

    (define (port->stream . port)
      (stream-let next ((port (if (pair? port) (car port) (current-input-port))))
        (let ((char (read-char port)))
          (if (eof-object? char) stream-null (stream-cons char (next port))))))

    (define (stream-constant . items) (list->stream (apply circular-list items)))
    (define-stream (stream-iterate f x) (stream-cons x (stream-iterate f (f x))))
    (define (stream-from start . step) (stream-iterate (lambda (x) (+ x (if (pair? step) (car step) 1))) start))

    (define (stream-range start end . step)
      (let ((step (cond ((pair? step) (car step)) ((< start end) 1) (else -1))))
        (stream-take-while (lambda (x) (if (positive? step) (< x end) (> x end))) (stream-from start step))))

    (define (stream-unfold item continue? next seed)
      (stream-map item (stream-take-while continue? (stream-iterate next seed))))

    ;; After the next seed, `step` gives a result for each stream: a list of elements, #f for none yet, or () to end it.
    (define (stream-unfolds step seed)
      (define rounds
        (stream-let next ((seed seed))
          (let-values (((seed . results) (step seed))) (stream-cons results (next seed)))))
      (define (column index)
        (stream-let next ((rest rounds))
          (let ((result (list-ref (stream-car rest) index)))
            (if (null? result) stream-null (stream-append (list->stream (or result '())) (next (stream-cdr rest)))))))
      (apply values (list-tabulate (length (stream-car rounds)) column)))

    ;;; Streams from streams

    (define-stream (stream-concat streams)
      (if (ended? streams)
          stream-null
          (stream-let next ((rest (stream-car streams)))
            (if (ended? rest)
                (stream-concat (stream-cdr streams))
                (stream-cons (stream-car rest) (next (stream-cdr rest)))))))

    (define (stream-append . streams) (stream-concat (list->stream streams)))

    (define (stream-map f first . more)
      (stream-let next ((rests (cons first more)))
        (if (any ended? rests)
            stream-null
            (stream-cons (apply f (map stream-car rests)) (next (map stream-cdr rests))))))

    (define (stream-zip first . more) (apply stream-map list first more))

    (define-stream (stream-filter keep? stream)
      (cond ((ended? stream) stream-null)
            ((keep? (stream-car stream)) (stream-cons (stream-car stream) (stream-filter keep? (stream-cdr stream))))
            (else (stream-filter keep? (stream-cdr stream)))))

    (define-stream (stream-scan f base stream)
      (stream-cons base
                   (if (ended? stream) stream-null (stream-scan f (f base (stream-car stream)) (stream-cdr stream)))))

    (define-stream (stream-take count stream)
      (if (or (= count 0) (ended? stream))
          stream-null
          (stream-cons (stream-car stream) (stream-take (- count 1) (stream-cdr stream)))))

    (define-stream (stream-take-while keep? stream)
      (if (or (ended? stream) (not (keep? (stream-car stream))))
          stream-null
          (stream-cons (stream-car stream) (stream-take-while keep? (stream-cdr stream)))))

    (define-stream (stream-drop count stream)
      (if (or (= count 0) (ended? stream)) stream (stream-drop (- count 1) (stream-cdr stream))))

    (define-stream (stream-drop-while drop? stream)
      (if (or (ended? stream) (not (drop? (stream-car stream)))) stream (stream-drop-while drop? (stream-cdr stream))))

    (define (stream-reverse stream)
      (stream-let next ((rest stream) (done stream-null))
        (if (ended? rest) done (next (stream-cdr rest) (stream-cons (stream-car rest) done)))))

    ;;; Using streams up

    (define (stream-fold f base stream)
      (if (ended? stream) base (stream-fold f (f base (stream-car stream)) (stream-cdr stream))))

    (define (stream-for-each f . streams)
      (unless (any ended? streams)
        (apply f (map stream-car streams))
        (apply stream-for-each f (map stream-cdr streams))))

    (define (stream-length stream)
      (do ((rest stream (stream-cdr rest)) (count 0 (+ count 1))) ((ended? rest) count)))

    (define (stream-ref stream index) (stream-car (stream-drop index stream)))

    (define stream->list
      (case-lambda
        ((stream) (reverse (stream-fold xcons '() stream)))
        ((count stream) (stream->list (stream-take count stream)))))))
