;;; Textual output. A port's sink is `output`, `error`, or for a string port the pieces so far, last first.

(define %port-type ((%primitive record-type) 'port '(sink open?) #f))

(define (%make-port sink) ((%primitive record) %port-type sink #t))
(define (port? x) ((%primitive record-of?) x %port-type))
(define (output-port? x) (port? x))
(define (textual-port? x) (port? x))
(define (input-port? x) #f)
(define (binary-port? x) #f)

(define (%port-field name port index)
  (if (port? port)
      ((%primitive record-ref) port %port-type index)
      (error (string-append name ": expected an output port, found") port)))

(define current-output-port (make-parameter (%make-port 'output)))
(define current-error-port (make-parameter (%make-port 'error)))

(define (output-port-open? port) (%port-field "output-port-open?" port 1))

(define (close-port port)
  (%port-field "close-port" port 1)
  ((%primitive record-set!) port %port-type 1 #f))

(define (close-output-port port) (close-port port))

(define (call-with-port port receiver)
  (let ((result (receiver port)))
    (close-port port)
    result))

(define (open-output-string) (%make-port '()))

(define (get-output-string port)
  (let ((pieces (%port-field "get-output-string" port 0)))
    (if (symbol? pieces)
        (error "get-output-string: expected a string port")
        (%apply string-append (reverse pieces)))))

(define (call-with-output-string receiver)
  (let ((port (open-output-string)))
    (receiver port)
    (get-output-string port)))

(define (with-output-to-string thunk)
  (call-with-output-string (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

;; `ports` is the caller's optional argument.
(define (%emit name text ports)
  (let* ((port (if (null? ports) (current-output-port) (car ports))) (sink (%port-field name port 0)))
    (cond ((not ((%primitive record-ref) port %port-type 1)) (error (string-append name ": the port is closed")))
          ((eq? sink 'output) (%print text))
          ((eq? sink 'error) (%remark text))
          (else ((%primitive record-set!) port %port-type 0 (cons text sink))))))

(define (display x . port) (%emit "display" ((%primitive displayed) x) port))
(define (write x . port) (%emit "write" ((%primitive written) x) port))
(define (write-shared x . port) (%emit "write-shared" ((%primitive written-shared) x) port))
(define (write-simple x . port) (%emit "write-simple" ((%primitive written-simple) x) port))
(define (newline . port) (%emit "newline" "\n" port))
(define (flush-output-port . port) (%emit "flush-output-port" "" port))

(define (write-char char . port)
  (if (char? char) (%emit "write-char" (string char) port) (error "write-char: expected a character, found" char)))

(define (write-string text . more)
  (if (string? text)
      (%emit "write-string" (%apply string-copy (cons text (if (pair? more) (cdr more) '()))) more)
      (error "write-string: expected a string, found" text)))

(define (eof-object) #!eof)
(define (eof-object? x) (eq? x #!eof))
