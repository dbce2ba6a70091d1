;;; Racket's procedures on ports and files, with racket/port and racket/file.

(define %reader-options '(braces infix-dots bar-names escaped-names c-escapes here-strings))

(define (read . port) (%read %reader-options port))
;; A line ends as in Scheme, whatever the mode.
(define read-line (let ((read-line read-line)) (lambda* ([port (current-input-port)] [mode 'any]) (read-line port))))

(define (flush-output . port) (%apply flush-output-port port))
(define (open-output-nowhere) (%output-port void 'textual))
(define (port-count-lines! port) (void))
(define (port-closed? port) (not (if (input-port? port) (input-port-open? port) (output-port-open? port))))

(define write-string
  (let ((write-string write-string))
    (lambda* (text [port (current-output-port)] [start 0] [end (string-length text)])
      (write-string text port start end)
      (- end start))))

(define* (port->list [take read] [port (current-input-port)]) (sequence->list (in-port take port)))
(define* (port->lines [port (current-input-port)] #:line-mode [mode 'any]) (port->list read-line port))
(define* (port->string [port (current-input-port)]) (list->string (port->list read-char port)))

(define* (display-lines items [port (current-output-port)] #:separator [separator "\n"])
  (for-each (lambda (x) (display x port) (display separator port)) items))

;;; Files

(define* (open-input-file path #:mode [mode 'binary]) (%open-input "open-input-file" path))

(define* (open-output-file path #:mode [mode 'binary] #:exists [exists 'error])
  (let ((port-with (lambda (text)
                     (let ((port (%open-output "open-output-file" path 'textual string->utf8)))
                       (display text port)
                       port))))
    (case (and (file-exists? path) exists)
      ((#f replace truncate truncate/replace must-truncate) (port-with ""))
      ((append) (port-with (file->string path)))
      ((error) (%raise exn:fail:filesystem "open-output-file: file exists\n  path: " path))
      (else (%refuse 'open-output-file (format "the mode ~v is" exists))))))

(define (call-with-input-file path receiver . options)
  (call-with-port (%apply open-input-file (cons path options)) receiver))

(define* (call-with-output-file path receiver #:mode [mode 'binary] #:exists [exists 'error])
  (call-with-port (open-output-file path #:exists exists) receiver))

(define* (with-output-to-file path thunk #:mode [mode 'binary] #:exists [exists 'error])
  (call-with-output-file path (lambda (port) (parameterize ((current-output-port port)) (thunk))) #:exists exists))

(define (file->string path . options) (call-with-input-file path port->string))
(define (file->lines path . options) (call-with-input-file path port->lines))
(define (file->value path . options) (call-with-input-file path read))
(define* (file->list path [take read]) (call-with-input-file path (lambda (port) (port->list take port))))

(define (%to-file put x path options) (%apply call-with-output-file (list* path (lambda (port) (put x port)) options)))
(define (display-to-file x path . options) (%to-file display x path options))
(define (write-to-file x path . options) (%to-file write x path options))
(define (display-lines-to-file items path . options) (%to-file display-lines items path options))
