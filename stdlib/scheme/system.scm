;;; Files, and the rest of the system interface. All of it goes through the host, which may refuse.

(define %exchange (vector 0 #t #f))

(define %file-error-type ((%primitive record-type) 'error '(message irritants hint) #f %error-type))

(define (file-error? x) ((%primitive record-of?) x %file-error-type))

(define (%file-fault message . irritants) (raise ((%primitive record) %file-error-type message irritants #f)))

(define (%file-error name reason path) (%file-fault (string-append name ": " reason ":") path))

(define (%ask name request)
  ((%primitive ask-host!) %exchange request)
  (if (vector-ref %exchange 1) (vector-ref %exchange 2) (error (string-append name ": " (vector-ref %exchange 2)))))

(define (%ask-about-file name request path . more)
  (unless (string? path) (error (string-append name ": expected a file's name as a string, found") path))
  (apply (%primitive ask-host!) %exchange request path more)
  (if (vector-ref %exchange 1) (vector-ref %exchange 2) (%file-error name (vector-ref %exchange 2) path)))

;; A prompt must appear before the program waits.
(define (%next-line)
  (%ask "standard input" 'deliver-output)
  (%ask "standard input" 'read-line))

;;; Files. One is read whole when it is opened, and written piece by piece.

(define (%open-input name path) (%input-port (%ask-about-file name 'read-text path) #f))

(define (%open-output name path kind encode)
  (%ask-about-file name 'create-file path)
  (let ((path (string-copy path)))
    (%output-port (lambda (piece) (%ask-about-file name 'append-to-file path (encode piece))) kind)))

(define (open-input-file path) (%open-input "open-input-file" path))
(define (open-binary-input-file path) (%input-port (%ask-about-file "open-binary-input-file" 'read-bytes path) #f))
(define (open-output-file path) (%open-output "open-output-file" path 'textual string->utf8))
(define (open-binary-output-file path) (%open-output "open-binary-output-file" path 'binary values))

;; A step names library code by its top-level definition, so each of these calls the user's itself.

(define (call-with-input-file path receiver)
  (let ((port (%open-input "call-with-input-file" path)))
    (%closing port (receiver port))))

(define (call-with-output-file path receiver)
  (let ((port (%open-output "call-with-output-file" path 'textual string->utf8)))
    (%closing port (receiver port))))

(define (with-input-from-file path thunk)
  (let ((port (%open-input "with-input-from-file" path)))
    (%closing port (parameterize ((current-input-port port)) (thunk)))))

(define (with-output-to-file path thunk)
  (let ((port (%open-output "with-output-to-file" path 'textual string->utf8)))
    (%closing port (parameterize ((current-output-port port)) (thunk)))))

(define (file-exists? path) (%ask-about-file "file-exists?" 'file-exists? path))
(define (delete-file path) (%ask-about-file "delete-file" 'delete-file path))

;;; The process

(define (command-line) (%ask "command-line" 'arguments))
(define (get-environment-variables) (%ask "get-environment-variables" 'environment))

(define (get-environment-variable name)
  (unless (string? name) (error "get-environment-variable: expected a string, found" name))
  (let ((entry (assoc name (get-environment-variables))))
    (and entry (cdr entry))))

(define (emergency-exit . status)
  (let ((status (if (null? status) #t (car status))))
    (%abort (%where) (cons #!exit (cond ((exact-integer? status) (modulo status 256)) (status 0) (else 1))))))

(define (exit . status)
  (%travel-to '#(() () ()))
  (apply emergency-exit status))

;;; Time. A jiffy is a microsecond, and they are counted from the start of 1970.

(define (jiffies-per-second) 1000000)
(define (current-jiffy) (%ask "current-jiffy" 'now))
(define (current-second) (/ (%ask "current-second" 'now) 1e6))

(define (features) (list-copy (%features)))
