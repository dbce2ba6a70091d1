;;; SLLGEN's parsers, and its read-eval-print loop.

(define (%parse-error token pattern . arguments)
  (error 'parsing "at line ~a: ~a" (%token-info-line token) (%apply format (cons pattern arguments))))

(define (%token-text token) (format "~a ~s" (%class-name token) (%token-info-datum token)))

;; Gives a procedure from a port to two more: one parses a sentence, and the other gives the token that comes next.
(define (%stream-parser specification grammar constructors)
  (let* ((scan (%scanner specification grammar))
         (known (delay (constructors)))
         (table (%parse-table (%plain-productions grammar (lambda () (force known))) (map car specification))))
    (lambda (port)
      (let ((next (scan port)) (ahead #f))
        (define (peek) (unless ahead (set! ahead (next))) ahead)
        (define (terminal item)
          (let ((token (peek)))
            (unless (equal? item (%token-info-class token))
              (%parse-error token "looking for ~s, found ~a" item (%token-text token)))
            (set! ahead #f)
            (if (string? item) '() (list (%token-info-datum token)))))
        (define (nonterminal row)
          (let ((choice (or (assoc (%token-info-class (peek)) (cdr row)) (assq #f (cdr row)))))
            (unless choice (%parse-error (peek) "nonterminal <~a> can't begin with ~a" (car row) (%token-text (peek))))
            ((%production-action (cdr choice)) (append-map parse (%production-items (cdr choice))))))
        (define (parse item) (cond ((assq item table) => nonterminal) (else (terminal item))))
        (values (lambda () (car (parse (caar grammar)))) peek)))))

(define (%string-parser specification grammar constructors)
  (let ((start (%stream-parser specification grammar constructors)))
    (lambda (text)
      (let*-values (((sentence peek) (start (open-input-string text))) ((tree) (sentence)))
        (if (%is-the-end? (peek)) tree (%parse-error (peek) "symbols left over: ~a etc..." (%token-text (peek))))))))

;; As in Racket, the end of the input ends the loop with a parser's error.
(define (sllgen:make-rep-loop prompt evaluate stream-parser)
  (lambda ()
    (let-values (((sentence peek) (stream-parser (current-input-port))))
      (let loop ()
        (display prompt)
        (writeln (evaluate (sentence)))
        (loop)))))
