;;; The functions of 2htdp/batch-io. In place of a file's name, a program may give 'stdin or 'stdout.

(define (%contents name file)
  (define (drain port)
    (do ((pieces '() (cons piece pieces)) (piece (read-string 4096 port) (read-string 4096 port)))
        ((eof-object? piece) (string-concatenate (reverse pieces)))))
  (cond ((memq file '(stdin standard-in)) (drain (current-input-port)))
        ((input-port? file) (drain file))
        ((and (string? file) (file-exists? file)) (call-with-input-file file drain))
        ((string? file) (%complain name ": file " (%value file) " not found in the current folder"))
        (else (%complain name ": expects a name of a file as first argument, given " (%value file)))))

(define (%simulated read lines) (read (open-input-string (string-join lines "\n"))))

(define (%without-last-newline text) (if (string-suffix? "\n" text) (string-drop-right text 1) text))

(define (%lines name file)
  (let ((text (%contents name file)))
    (if (string-null? text)
        '()
        (map (lambda (line) (if (string-suffix? "\r" line) (string-drop-right line 1) line))
             (string-split (%without-last-newline text) #\newline)))))

(define (%words line) (delete "" (string-split line char-whitespace?)))
(define (%number-if-any word) (or (string->number word) word))

(define (read-file file) (%without-last-newline (%contents 'read-file file)))
(define (read-1strings file) (map string (string->list (%without-last-newline (%contents 'read-1strings file)))))
(define (read-lines file) (%lines 'read-lines file))
(define (read-words file) (%words (%contents 'read-words file)))
(define (read-words/line file) (map %words (%lines 'read-words/line file)))

(define (read-words-and-numbers/line file)
  (map (lambda (line) (map %number-if-any (%words line))) (%lines 'read-words-and-numbers/line file)))

;; A comma between quotation marks is part of its field.
(define (%csv-fields line)
  (let loop ((chars (string->list line)) (is-quoted #f) (field '()) (done '()))
    (define (closed) (cons (%number-if-any (string-trim-both (list->string (reverse field)))) done))
    (cond ((null? chars) (reverse (closed)))
          ((and (char=? (car chars) #\,) (not is-quoted)) (loop (cdr chars) #f '() (closed)))
          ((not (char=? (car chars) #\")) (loop (cdr chars) is-quoted (cons (car chars) field) done))
          ((and is-quoted (pair? (cdr chars)) (char=? (cadr chars) #\")) (loop (cddr chars) #t (cons #\" field) done))
          (else (loop (cdr chars) (not is-quoted) field done)))))

(define (read-csv-file file) (map %csv-fields (%lines 'read-csv-file file)))
(define (read-csv-file/rows file f) (map f (map %csv-fields (%lines 'read-csv-file/rows file))))

(define (write-file file text)
  (unless (string? text) (%complain "write-file: expects a string as second argument, given " (%value text)))
  (if (memq file '(stdout standard-out))
      (write-string text)
      (call-with-output-file file (lambda (port) (write-string text port))))
  file)

(define (show-file file) (write-string (%contents 'show-file file)))

(define (xexpr? x)
  (or (string? x) (symbol? x) (number? x)
      (and (pair? x) (symbol? (car x))
           (every xexpr? (if (and (pair? (cdr x)) (list? (cadr x)) (every pair? (cadr x))) (cddr x) (cdr x))))))

(define (%no-xml name) (lambda arguments (%complain name ": XML and the web are not supported")))

(define read-xexpr (%no-xml 'read-xexpr))
(define read-plain-xexpr (%no-xml 'read-plain-xexpr))
(define read-xexpr/web (%no-xml 'read-xexpr/web))
(define read-plain-xexpr/web (%no-xml 'read-plain-xexpr/web))
(define xexpr-as-string (%no-xml 'xexpr-as-string))
(define url-exists? (%no-xml 'url-exists?))
(define url-html-neighbors (%no-xml 'url-html-neighbors))
