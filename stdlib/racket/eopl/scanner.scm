;;; SLLGEN's scanner. It takes the longest match, and of equally long ones a grammar's literal, or else
;;; the first rule's.

;; A token's class is a rule's name, a literal's own text, or `end-marker`.
(struct %token-info (class datum line))
(%made-by %token-info %token-info? %token-info-class %token-info-datum %token-info-line)

;; A procedure from an index to the port's character there, or #f. It reads no further than it is asked to.
(define (%characters-of port)
  (let ((known (make-vector 64 #f)) (size 0))
    (lambda (index)
      (let fill ()
        (if (< index size)
            (vector-ref known index)
            (let ((c (read-char port)))
              (when (= size (vector-length known)) (set! known (vector-append known known)))
              (vector-set! known size (and (char? c) c))
              (set! size (+ size 1))
              (fill)))))))

;; A procedure from the characters and the indices where a match may start, to those where it may end.
(define (%matcher pattern)
  (define (one fits?)
    (lambda (at starts) (filter-map (lambda (index) (let ((c (at index))) (and c (fits? c) (+ index 1)))) starts)))
  (define (sequence parts)
    (lambda (at starts)
      (let loop ((parts parts) (ends starts))
        (if (or (null? parts) (null? ends)) ends (loop (cdr parts) ((car parts) at ends))))))
  (define (refuse) (error 'scanner-generation "unknown regular expression ~s" pattern))
  (cond ((string? pattern) (sequence (map %matcher (string->list pattern))))
        ((char? pattern) (one (lambda (c) (char=? c pattern))))
        ((symbol? pattern)
         (one (case pattern
                ((letter) char-alphabetic?) ((digit) char-numeric?) ((whitespace) char-whitespace?) ((any) char?)
                (else (refuse)))))
        ((not (and (pair? pattern) (list? pattern))) (refuse))
        (else
         (case (car pattern)
           ((not) (one (lambda (c) (not (eqv? c (cadr pattern))))))
           ((concat) (sequence (map %matcher (cdr pattern))))
           ((or) (let ((parts (map %matcher (cdr pattern))))
                   (lambda (at starts) (remove-duplicates (append-map (lambda (part) (part at starts)) parts)))))
           ((arbno) (let ((part (sequence (map %matcher (cdr pattern)))))
                      (lambda (at starts)
                        (let loop ((new starts) (all '()))
                          (if (null? new)
                              all
                              (let ((all (append new all)))
                                (loop (filter-not (lambda (index) (memv index all)) (part at new)) all)))))))
           (else (refuse))))))

(define (%literals-in item)
  (cond ((string? item) (list item)) ((pair? item) (append-map %literals-in item)) (else '())))

(define (%token-maker action)
  (case action
    ((skip) #f)
    ((symbol make-symbol) string->symbol)
    ((number make-number) string->number)
    ((string make-string) values)
    (else (error 'scanner-generation "unknown action ~s" action))))

;; Gives a procedure from a port to a procedure that gives its next token. As in Racket, the text ends where no rule
;; matches.
(define (%scanner specification grammar)
  (let ((literals (remove-duplicates (%literals-in (map cadr grammar))))
        (rules (map (lambda (rule) (list (car rule) (%matcher (cons 'concat (cadr rule))) (%token-maker (caddr rule))))
                    specification)))
    (define (end-of at start literal)
      (let loop ((index 0))
        (cond ((= index (string-length literal)) (+ start index))
              ((eqv? (at (+ start index)) (string-ref literal index)) (loop (+ index 1)))
              (else start))))
    ;; A list of the end, the class, and the procedure that makes the datum.
    (define (longest at start)
      (define (longer best end class make) (if (> end (car best)) (list end class make) best))
      (foldl (lambda (rule best)
               (longer best (%apply max (cons start ((cadr rule) at (list start)))) (car rule) (caddr rule)))
             (foldl (lambda (literal best) (longer best (end-of at start literal) literal values))
                    (list start 'end-marker (lambda (text) #f))
                    literals)
             rules))
    (lambda (port)
      (let ((at (%characters-of port)) (position 0) (line 1))
        (define (next)
          (let* ((found (longest at position)) (text (map at (range position (car found)))) (first-line line))
            (set! position (car found))
            (set! line (+ line (count (lambda (c) (char=? c #\newline)) text)))
            (if (caddr found) (%token-info (cadr found) ((caddr found) (list->string text)) first-line) (next))))
        next))))

(define (%is-the-end? token) (eq? (%token-info-class token) 'end-marker))

(define (%class-name token) (if (string? (%token-info-class token)) 'literal-string (%token-info-class token)))

(define (%stream-scanner specification grammar)
  (let ((scan (%scanner specification grammar)))
    (lambda (port)
      (let ((next (scan port)))
        (let loop ((token (next)))
          (if (%is-the-end? token)
              '()
              (cons (list (%class-name token) (%token-info-datum token) (%token-info-line token)) (loop (next)))))))))

(define (%string-scanner specification grammar)
  (let ((scan (%stream-scanner specification grammar))) (lambda (text) (scan (open-input-string text)))))
