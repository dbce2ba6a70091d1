;;; What all ports have in common, ports that gather their output, and the less common ways to write.

(define (port? x) (or (output-port? x) (input-port? x)))

;; Both types of port have their state second, and whether they are binary third.
(define (%port-field port index)
  ((%primitive record-ref) port ((%primitive record-type-of) port) index))

(define (binary-port? x) (and (port? x) (%port-field x 2)))
(define (textual-port? x) (and (port? x) (not (%port-field x 2))))

(define (%checked-port name fits? what x)
  (if (fits? x) x (error (string-append name ": expected " what ", found") x)))

(define (%unfit-port name kind direction x)
  (%checked-port name (if (equal? direction "input") input-port? output-port?)
                 (string-append "an " direction " port") x)
  (if (%port-field x 1)
      (error (string-append name ": expected a " (symbol->string kind) " port, found") x)
      (error (string-append name ": the port is closed"))))

(define (output-port-open? port)
  (and (output-port? (%checked-port "output-port-open?" port? "a port" port)) (%port-field port 1) #t))

(define (input-port-open? port)
  (and (input-port? (%checked-port "input-port-open?" port? "a port" port)) (%port-field port 1) #t))

(define (%close port) ((%primitive record-set!) port ((%primitive record-type-of) port) 1 #f))

(define (close-port port) (%close (%checked-port "close-port" port? "a port" port)))
(define (close-input-port port) (%close (%checked-port "close-input-port" input-port? "an input port" port)))
(define (close-output-port port) (%close (%checked-port "close-output-port" output-port? "an output port" port)))

(define (%closing port result)
  (%close port)
  result)

(define (call-with-port port receiver)
  (%closing port (receiver (%checked-port "call-with-port" port? "a port" port))))

(define (eof-object) #!eof)
(define (eof-object? x) (eq? x #!eof))

;;; Gathering output

(define (open-output-string) (%output-port "" 'textual))
(define (open-output-bytevector) (%output-port '() 'binary))

(define (%gathered name fits? what port)
  (define (gathers? x) (and (output-port? x) (fits? (%port-field x 0))))
  (%port-field (%checked-port name gathers? what port) 0))

(define (get-output-string port) (string-copy (%gathered "get-output-string" string? "a string port" port)))

(define (get-output-bytevector port)
  (%apply bytevector-append (reverse (%gathered "get-output-bytevector" list? "a bytevector port" port))))

(define (call-with-output-string receiver)
  (let ((port (open-output-string)))
    (receiver port)
    (get-output-string port)))

(define (with-output-to-string thunk)
  (let ((port (open-output-string)))
    (parameterize ((current-output-port port)) (thunk))
    (get-output-string port)))

;;; Writing

(define (write-shared x . port) (%emit "write-shared" ((%primitive written-shared) x) port))
(define (write-simple x . port) (%emit "write-simple" ((%primitive written-simple) x) port))

(define (write-char char . port)
  (if (char? char) (%emit "write-char" (string char) port) (error "write-char: expected a character, found" char)))

;; `more` is a port, a start and an end, all optional.
(define (%range-of more) (if (pair? more) (cdr more) '()))

(define (write-string text . more)
  (if (string? text)
      (%emit "write-string" (%apply string-copy (cons text (%range-of more))) more)
      (error "write-string: expected a string, found" text)))

(define (%emit-bytes name bytes ports)
  (%put name 'binary bytes (if (null? ports) (current-output-port) (car ports))))

(define (write-u8 byte . port)
  (if (and (exact-integer? byte) (<= 0 byte 255))
      (%emit-bytes "write-u8" (bytevector byte) port)
      (error "write-u8: expected an exact integer from 0 to 255, found" byte)))

(define (write-bytevector bytes . more)
  (if (bytevector? bytes)
      (%emit-bytes "write-bytevector" (%apply bytevector-copy (cons bytes (%range-of more))) more)
      (error "write-bytevector: expected a bytevector, found" bytes)))

;; No port has a buffer, so this only checks the port.
(define (flush-output-port . port)
  (if (and (pair? port) (binary-port? (car port)))
      (%emit-bytes "flush-output-port" (bytevector) port)
      (%emit "flush-output-port" "" port)))
