;;; Regular expressions. Racket's two syntaxes are translated into that of the primitives.

(struct %regexp (source is-perl pattern)
  #:transparent
  #:property prop:custom-write
  (lambda (x port mode)
    (%write-text (string-append (if (pregexp? x) "#px" "#rx") (%string-text (%regexp-source x))) port)))
(%made-by %regexp %regexp? %regexp-source %regexp-is-perl %regexp-pattern)

(define (regexp? x) (%regexp? x))
(define (pregexp? x) (and (%regexp? x) (%regexp-is-perl x)))
(define (regexp source) (%compiled 'regexp source #f))
(define (pregexp source) (%compiled 'pregexp source #t))

;; A literal in a loop is translated once.
(define %regexps '())

(define (%compiled who source is-perl)
  (%check-string who source)
  (or (%call table-ref %regexps (cons is-perl source) 'equal #f)
      (let* ((pattern (%translated who source is-perl))
             (fault (%call regex-fault pattern))
             (compiled (%regexp (string-copy source) is-perl pattern)))
        (when fault (raise-arguments-error who fault "pattern" source))
        (set! %regexps (%call table-set %regexps (cons is-perl (%regexp-source compiled)) 'equal compiled))
        compiled)))

(define (%escaped-literal c) (and (memv c (string->list "\\.+*?()|[]{}^$#&-~")) (string #\\ c)))

(define (%translated who source is-perl)
  (define (refuse feature) (%raise exn:fail:unsupported (symbol->string who) ": " feature " are not supported"))
  (define (literal c) (or (%escaped-literal c) (string c)))
  (define (escape c)
    (cond ((not is-perl) (literal c))
          ((memv c '(#\d #\D #\w #\W #\s #\S #\b #\B)) (string #\\ c))
          ((char-numeric? c) (refuse "backreferences"))
          ((memv c '(#\p #\P)) (refuse "Unicode properties"))
          (else (literal c))))
  (define (starts? prefix rest) (list-prefix? (string->list prefix) rest))
  (define (outside rest done)
    (cond ((null? rest) (%apply string-append (reverse done)))
          ((and (char=? (car rest) #\\) (pair? (cdr rest))) (outside (cddr rest) (cons (escape (cadr rest)) done)))
          ((char=? (car rest) #\[)
           (if (starts? "[^" rest) (inside (cddr rest) (cons "[^" done) #t) (inside (cdr rest) (cons "[" done) #t)))
          ((char=? (car rest) #\()
           (cond ((ormap (lambda (prefix) (starts? prefix rest)) '("(?=" "(?!" "(?<"))
                  (refuse "lookahead and lookbehind"))
                 ((or (starts? "(?>" rest) (starts? "(?(" rest)) (refuse "atomic and conditional groups"))
                 ((starts? "(?m:" rest) (outside (list-tail rest 4) (cons "(?m-s:" done)))
                 (else (outside (cdr rest) (cons "(" done)))))
          ((and (memv (car rest) '(#\{ #\})) (not is-perl)) (outside (cdr rest) (cons (literal (car rest)) done)))
          ((and (char=? (car rest) #\{) (starts? "{," rest)) (outside (cdr rest) (cons "{0" done)))
          (else (outside (cdr rest) (cons (string (car rest)) done)))))
  (define (inside rest done is-first)
    (cond ((null? rest) (outside rest done))
          ((and (char=? (car rest) #\]) (not is-first)) (outside (cdr rest) (cons "]" done)))
          ((and is-perl (starts? "[:" rest) (memv #\] rest))
           => (lambda (end) (inside (cdr end) (cons (list->string (drop-right rest (length (cdr end)))) done) #f)))
          ((and is-perl (char=? (car rest) #\\) (pair? (cdr rest)))
           (inside (cddr rest) (cons (escape (cadr rest)) done) #f))
          ((and (char=? (car rest) #\-) (not is-first) (not (starts? "-]" rest)))
           (inside (cdr rest) (cons "-" done) #t))
          (else (inside (cdr rest) (cons (literal (car rest)) done) #f))))
  (outside (string->list source) '("(?s)")))

(define (%pattern-of who x)
  (cond ((%regexp? x) (%regexp-pattern x))
        ((string? x) (%regexp-pattern (regexp x)))
        (else (%expected who "(or/c regexp? byte-regexp? string? bytes?)" x))))

(define* (regexp-quote text [is-case-sensitive #t])
  (let ((quoted (%escaped text (lambda (c) (and (memv c (string->list "\\.+*?()|[]{}^$")) (string #\\ c))))))
    (if is-case-sensitive quoted (string-append "(?i:" quoted ")"))))

;;; Matching. A match is a list with the (start . end) of each group, or #f for a group that took no part.

(define (%matches who search pattern text start end)
  (unless (string? text) (%expected who "(or/c bytes? string? input-port? path?)" text))
  (let ((found (search (%pattern-of who pattern) (substring text start (or end (string-length text)))))
        (moved (lambda (span) (and span (cons (+ (car span) start) (+ (cdr span) start))))))
    (if (= start 0) found (map (lambda (spans) (map moved spans)) found))))

(define (%first-match who pattern text start end) (%matches who (%primitive regex-search) pattern text start end))
(define (%all-matches who pattern text start end) (%matches who (%primitive regex-search-all) pattern text start end))

(define (%texts spans text) (map (lambda (span) (and span (substring text (car span) (cdr span)))) spans))

(define (%between matches text)
  (let loop ((rest matches) (from 0) (done '()))
    (if (null? rest)
        (reverse (cons (substring text from (string-length text)) done))
        (loop (cdr rest) (cdaar rest) (cons (substring text from (caaar rest)) done)))))

(define* (regexp-match-positions pattern text [start 0] [end #f])
  (let ((found (%first-match 'regexp-match-positions pattern text start end))) (and (pair? found) (car found))))

(define* (regexp-match pattern text [start 0] [end #f])
  (let ((found (%first-match 'regexp-match pattern text start end))) (and (pair? found) (%texts (car found) text))))

(define* (regexp-match? pattern text [start 0] [end #f]) (pair? (%first-match 'regexp-match? pattern text start end)))

(define (regexp-match-exact? pattern text)
  (let ((spans (regexp-match-positions pattern text))) (and spans (equal? (car spans) (cons 0 (string-length text))))))

(define* (regexp-match* pattern text [start 0] [end #f] #:match-select [select car])
  (map (lambda (spans) (select (%texts spans text))) (%all-matches 'regexp-match* pattern text start end)))

(define* (regexp-match-positions* pattern text [start 0] [end #f] #:match-select [select car])
  (map select (%all-matches 'regexp-match-positions* pattern text start end)))

(define* (regexp-split pattern text [start 0] [end (string-length text)])
  (let ((text (substring text start end))) (%between (%all-matches 'regexp-split pattern text 0 #f) text)))

;;; Replacing

(define (%replaced matches text replace)
  (let ((kept (%between matches text)))
    (%apply string-append
            (cons (car kept) (append-map (lambda (spans after) (list (replace (%texts spans text)) after))
                                         matches (cdr kept))))))

;; In a string to insert, & and \0 stand for the match, and \1 for its first group.
(define (%replacer insert)
  (if (procedure? insert)
      (lambda (groups) (%apply insert groups))
      (lambda (groups)
        (%replaced (%call regex-search-all "&|\\\\(?:(\\d)|([&\\\\])|\\$)" insert) insert
                   (lambda (escape)
                     (let ((index (if (string=? (car escape) "&")
                                      0
                                      (and (cadr escape) (string->number (cadr escape))))))
                       (or (if index (and (< index (length groups)) (list-ref groups index)) (caddr escape)) "")))))))

(define (regexp-replace pattern text insert)
  (%replaced (%first-match 'regexp-replace pattern text 0 #f) text (%replacer insert)))

(define (regexp-replace* pattern text insert)
  (%replaced (%all-matches 'regexp-replace* pattern text 0 #f) text (%replacer insert)))

(define (regexp-replaces text replacements)
  (foldl (lambda (replacement text) (regexp-replace* (car replacement) text (cadr replacement))) text replacements))

(define (regexp-replace-quote text) (%escaped text (lambda (c) (and (memv c '(#\& #\\)) (string #\\ c)))))
