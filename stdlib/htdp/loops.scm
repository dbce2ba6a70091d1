;;; What the loops and variants of 2htdp/abstraction do when they run.

;; An endless sequence is a record of its next number. Any other is made a list.
(define %naturals-type (%call record-type 'sequence '(next) #f))

(define (in-naturals . start) (%call record %naturals-type (if (pair? start) (car start) 0)))

(define in-range
  (case-lambda
    ((end) (in-range 0 end 1))
    ((start end step) (iota (exact (max 0 (ceiling (/ (- end start) step)))) start step))
    (others (%complain "in-range: expects 1 or 3 arguments, found " (length others)))))

(define (%sequence name x)
  (cond ((or (list? x) (%call record-of? x %naturals-type)) x)
        ((%natural? x) (iota x))
        ((string? x) (map string (string->list x)))
        ((vector? x) (vector->list x))
        (else (%complain "for: expected a sequence for " name ", got something else: " (%value x)))))

(define (%current sequence) (car (if (pair? sequence) sequence (%fields sequence))))
(define (%advanced sequence) (if (pair? sequence) (cdr sequence) (in-naturals (+ (%current sequence) 1))))

;; A way of collecting results: the first state, the next, whether a state ends the loop, and the result of the last.
(define (%collector start add done? finish) (vector start add done? finish))
(define (%start collector) (vector-ref collector 0))
(define (%add collector state x) ((vector-ref collector 1) x state))
(define (%finish collector state) ((vector-ref collector 3) state))

(define (%never state) #f)

(define %as-list (%collector '() cons %never reverse))
(define %as-sum (%collector 0 + %never values))
(define %as-product (%collector 1 * %never values))
(define %as-and (%collector #t (lambda (x state) x) not values))
(define %as-or (%collector #f (lambda (x state) x) values values))
(define %as-string (%collector '() cons %never (lambda (letters) (apply %text (reverse letters)))))

(define (%loop collector state body . sequences)
  (let loop ((state state) (sequences sequences))
    (if (or (memq '() sequences) ((vector-ref collector 2) state))
        state
        (loop (apply body state (map %current sequences)) (map %advanced sequences)))))

(define (%variant type tests fields)
  (for-each (lambda (test field)
              (unless (test field)
                (%complain (%call record-type-name type) ": expects a field that satisfies " (%function-name test)
                           ", given " (%value field))))
            tests fields)
  (%call list->record type fields))
