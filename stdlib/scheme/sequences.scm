;;; Mapping over strings and vectors. Each stops at the end of the shortest.
;;;
;;; A step names library code by its top-level definition, so each procedure calls the user's from a loop of its own.
;;; Results are gathered in a list, since a continuation that re-enters the loop must not change an earlier result.

(define (%shortest name fits? size what sequences)
  (define (checked-size x) (if (fits? x) (size x) (error (string-append name ": expected " what ", found") x)))
  (apply min (map checked-size sequences)))

(define (%shortest-string name strings) (%shortest name string? string-length "a string" strings))
(define (%shortest-vector name vectors) (%shortest name vector? vector-length "a vector" vectors))

(define (%elements-at ref sequences index) (map (lambda (sequence) (ref sequence index)) sequences))

(define (string-map f text . more)
  (let ((end (%shortest-string "string-map" (cons text more))))
    (let loop ((index 0) (done '()))
      (if (< index end)
          (let ((result (if (null? more)
                            (f (string-ref text index))
                            (apply f (%elements-at string-ref (cons text more) index)))))
            (if (char? result)
                (loop (+ index 1) (cons result done))
                (error "string-map: expected each result to be a character, found" result)))
          (list->string (reverse done))))))

(define (string-for-each f text . more)
  (let ((end (%shortest-string "string-for-each" (cons text more))))
    (let loop ((index 0))
      (when (< index end)
        (if (null? more) (f (string-ref text index)) (apply f (%elements-at string-ref (cons text more) index)))
        (loop (+ index 1))))))

(define (vector-map f items . more)
  (let ((end (%shortest-vector "vector-map" (cons items more))))
    (let loop ((index 0) (done '()))
      (if (< index end)
          (let ((result (if (null? more)
                            (f (vector-ref items index))
                            (apply f (%elements-at vector-ref (cons items more) index)))))
            (loop (+ index 1) (cons result done)))
          (list->vector (reverse done))))))

(define (vector-for-each f items . more)
  (let ((end (%shortest-vector "vector-for-each" (cons items more))))
    (let loop ((index 0))
      (when (< index end)
        (if (null? more) (f (vector-ref items index)) (apply f (%elements-at vector-ref (cons items more) index)))
        (loop (+ index 1))))))
