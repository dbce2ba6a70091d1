;;; Racket's procedures on strings, symbols, characters and bytes.

(define (%check-string who x) (unless (string? x) (%expected who "string?" x)))

(define (non-empty-string? x) (and (string? x) (> (string-length x) 0)))
(define (build-string count f) (list->string (build-list count f)))
(define (string-append* . texts) (%apply string-append (%apply list* texts)))
(define (string-append-immutable . texts) (%apply string-append texts))
(define (string->immutable-string text) (string-copy text))

(define* (string-join texts [separator " "] #:before-first [start ""] #:before-last [last-separator separator]
                     #:after-last [end ""])
  (unless (and (list? texts) (andmap string? texts)) (%expected 'string-join "(listof string?)" texts))
  (%apply string-append (append (list start) (add-between texts separator #:before-last last-separator) (list end))))

(define (string-prefix? text start)
  (%check-string 'string-prefix? text)
  (and (<= (string-length start) (string-length text)) (string=? start (substring text 0 (string-length start)))))

(define (string-suffix? text end)
  (%check-string 'string-suffix? text)
  (let ((from (- (string-length text) (string-length end))))
    (and (>= from 0) (string=? end (substring text from (string-length text))))))

;; A string or a regexp, or #f for white space, in the syntax of the primitives.
(define (%separator-pattern separator repeats)
  (string-append "(?:" (cond ((not separator) "\\s+")
                             ((string? separator) (%escaped separator %escaped-literal))
                             (else (%pattern-of 'string-split separator)))
                 (if repeats ")+" ")")))

(define (string-contains? text part)
  (%check-string 'string-contains? text)
  (%check-string 'string-contains? part)
  (%contains? (%separator-pattern part #f) text))

(define* (string-trim text [separator #f] #:left? [left #t] #:right? [right #t] #:repeat? [repeats #f])
  (%check-string 'string-trim text)
  (let* ((pattern (%separator-pattern separator repeats))
         (size (string-length text))
         (leading (if left (%call regex-search (string-append "^" pattern) text) '()))
         (trailing (if right (%call regex-search (string-append pattern "$") text) '()))
         (start (if (pair? leading) (cdaar leading) 0))
         (end (if (pair? trailing) (caaar trailing) size)))
    (substring text start (if (< end start) size end))))

(define* (string-split text [separator #f] #:trim? [trims #t] #:repeat? [repeats #f])
  (%check-string 'string-split text)
  (let ((text (if trims (string-trim text separator #:repeat? repeats) text)))
    (if (string=? text "") '() (%between (%call regex-search-all (%separator-pattern separator repeats) text) text))))

(define* (string-replace text from to #:all? [all #t])
  (%check-string 'string-replace text)
  (let ((pattern (%separator-pattern from #f)))
    (%join (%between (if all (%call regex-search-all pattern text) (%call regex-search pattern text)) text) to)))

(define* (string-normalize-spaces text [separator #f] [space " "] #:trim? [trims #t] #:repeat? [repeats #f])
  (%join (string-split text separator #:trim? trims #:repeat? repeats) space))

(define (string-titlecase text)
  (let loop ((rest (string->list text)) (is-in-word #f) (done '()))
    (if (null? rest)
        (list->string (reverse done))
        (let ((c (car rest)))
          (loop (cdr rest) (or (char-alphabetic? c) (and is-in-word (memv c '(#\' #\. #\:))))
                (cons (if is-in-word (char-downcase c) (char-upcase c)) done))))))

;;; Symbols and keywords

(define (symbol<? . symbols) (%apply string<? (map symbol->string symbols)))
(define (keyword<? . keywords) (%apply string<? (map keyword->string keywords)))
(define (symbol-interned? name) (eq? name (string->symbol (symbol->string name))))
(define (symbol->immutable-string name) (symbol->string name))

;;; Characters

(define (char-blank? c) (and (memv c '(#\space #\tab)) #t))
(define (char-iso-control? c) (%control? c))
(define (char-graphic? c) (not (or (char-whitespace? c) (%control? c))))
(define (char-punctuation? c) (and (memv c (string->list "!\"#%&'()*,-./:;?@[\\]_{}")) #t))
(define (char-symbolic? c) (and (memv c (string->list "$+<=>^`|~")) #t))
(define (char-titlecase c) (char-upcase c))

;;; Bytes

(define (bytes? x) (bytevector? x))
(define (byte? x) (and (exact-integer? x) (<= 0 x 255)))
(define (bytes . items) (%apply bytevector items))
(define* (make-bytes count [fill 0]) (make-bytevector count fill))
(define (bytes-length x) (bytevector-length x))
(define (bytes-ref x index) (bytevector-u8-ref x index))
(define (bytes-set! x index byte) (bytevector-u8-set! x index byte))
(define (bytes-append . all) (%apply bytevector-append all))
(define* (subbytes x start [end (bytevector-length x)]) (bytevector-copy x start end))
(define (bytes=? a b) (equal? a b))
(define (bytes->list x) (build-list (bytevector-length x) (lambda (index) (bytevector-u8-ref x index))))
(define (list->bytes items) (%apply bytevector items))
(define (string-utf-8-length text) (bytevector-length (string->utf8 text)))
(define (bytes->string/utf-8 x) (utf8->string x))
(define (string->bytes/utf-8 text) (string->utf8 text))
