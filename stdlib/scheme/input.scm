;;; Input ports, and `read`.
;;;
;;; A port has a buffer, which is a string or a bytevector, and a position in it. Only standard input has more to come
;;; after its buffer: `more` is then a procedure that gives the next line, or "" at the end.

(define %input-type ((%primitive record-type) 'input-port '(buffer state binary? position more folds-case?) #f #f #t))

(define (%input-port buffer more)
  (let ((binary? (not (string? buffer))))
    ((%primitive record) %input-type buffer (if binary? 'binary 'textual) binary? 0 more #f)))

(define (input-port? x) ((%primitive record-of?) x %input-type))
(define (%buffer port) ((%primitive record-ref) port %input-type 0))
(define (%position port) ((%primitive record-ref) port %input-type 3))
(define (%move-to! port position) ((%primitive record-set!) port %input-type 3 position))

(define current-input-port (make-parameter (%input-port "" (lambda () (%next-line)))))

(define (open-input-string text)
  (if (string? text) (%input-port (string-copy text) #f) (error "open-input-string: expected a string, found" text)))

(define (open-input-bytevector bytes)
  (if (bytevector? bytes)
      (%input-port (bytevector-copy bytes) #f)
      (error "open-input-bytevector: expected a bytevector, found" bytes)))

;; These two are not in R7RS, but courses assume them.
(define (call-with-input-string text receiver) (receiver (open-input-string text)))
(define (with-input-from-string text thunk) (parameterize ((current-input-port (open-input-string text))) (thunk)))

;; The open port of this kind that the caller's optional argument gives.
(define (%source name kind ports)
  (let ((port (if (null? ports) (current-input-port) (car ports))))
    (if (and (input-port? port) (eq? ((%primitive record-ref) port %input-type 1) kind))
        port
        (%unfit-port name kind "input" port))))

(define (%another-line port)
  (let ((more ((%primitive record-ref) port %input-type 4)))
    (if more (more) "")))

;; Drops what has been read and adds this text. Says whether there was any.
(define (%extend! port text)
  (and (not (string=? text ""))
       (let ((unread (string-copy (%buffer port) (%position port))))
         ((%primitive record-set!) port %input-type 0 (string-append unread text))
         (%move-to! port 0)
         #t)))

(define (%refill! port) (%extend! port (%another-line port)))

(define (%count name total)
  (if (and (exact-integer? total) (>= total 0))
      total
      (error (string-append name ": expected an exact non-negative integer, found") total)))

;;; Characters

(define (%peek-char port)
  (if (or (< (%position port) (string-length (%buffer port))) (%refill! port))
      (string-ref (%buffer port) (%position port))
      #!eof))

(define (peek-char . ports) (%peek-char (%source "peek-char" 'textual ports)))

(define (%read-char port)
  (let ((at (%position port)) (text (%buffer port)))
    (cond ((< at (string-length text)) (%move-to! port (+ at 1)) (string-ref text at))
          ((%refill! port) (%read-char port))
          (else #!eof))))

(define (read-char . ports) (%read-char (%source "read-char" 'textual ports)))

(define (char-ready? . ports) (and (%source "char-ready?" 'textual ports) #t))

(define (read-line . ports)
  (let ((port (%source "read-line" 'textual ports)))
    (if (char? (%peek-char port))
        (let* ((text (%buffer port))
               (start (%position port))
               (size (string-length text))
               (end (or ((%primitive string-find) text start "\n\r") size))
               (crlf? (and (< (+ end 1) size) (string=? (substring text end (+ end 2)) "\r\n"))))
          (%move-to! port (min size (+ end (if crlf? 2 1))))
          (substring text start end))
        #!eof)))

(define (read-string total . ports)
  (let ((port (%source "read-string" 'textual ports)))
    (let loop ((left (%count "read-string" total)) (pieces '()))
      (cond ((and (> left 0) (char? (%peek-char port)))
             (let* ((start (%position port)) (end (min (+ start left) (string-length (%buffer port)))))
               (%move-to! port end)
               (loop (- left (- end start)) (cons (substring (%buffer port) start end) pieces))))
            ((and (> left 0) (null? pieces)) #!eof)
            (else (%apply string-append (reverse pieces)))))))

;;; Bytes

(define (%peek-u8 port)
  (if (< (%position port) (bytevector-length (%buffer port)))
      (bytevector-u8-ref (%buffer port) (%position port))
      #!eof))

(define (peek-u8 . ports) (%peek-u8 (%source "peek-u8" 'binary ports)))

(define (read-u8 . ports)
  (let* ((port (%source "read-u8" 'binary ports)) (byte (%peek-u8 port)))
    (when (number? byte) (%move-to! port (+ (%position port) 1)))
    byte))

(define (u8-ready? . ports) (and (%source "u8-ready?" 'binary ports) #t))

(define (%take-bytes total port)
  (let* ((start (%position port)) (end (min (+ start total) (bytevector-length (%buffer port)))))
    (%move-to! port end)
    (if (and (> total 0) (= start end)) #!eof (bytevector-copy (%buffer port) start end))))

(define (read-bytevector total . ports)
  (%take-bytes (%count "read-bytevector" total) (%source "read-bytevector" 'binary ports)))

(define (read-bytevector! target . more)
  (unless (bytevector? target) (error "read-bytevector!: expected a bytevector, found" target))
  (let* ((range (%range-of more))
         (start (if (pair? range) (%count "read-bytevector!" (car range)) 0))
         (end (if (> (length range) 1) (%count "read-bytevector!" (cadr range)) (bytevector-length target))))
    (unless (<= start end (bytevector-length target)) (error "read-bytevector!: the range is not within" target))
    (let ((bytes (%take-bytes (- end start) (%source "read-bytevector!" 'binary more))))
      (cond ((bytevector? bytes) (bytevector-copy! target start bytes) (bytevector-length bytes))
            (else bytes)))))

;;; Data

(define %read-error-type ((%primitive record-type) 'error '(message irritants hint) #f %error-type))

(define (read-error? x) ((%primitive record-of?) x %read-error-type))

(define (%read-error reason) (raise ((%primitive record) %read-error-type (string-append "read: " reason) '() #f)))

;; The lines up to one that may close these brackets or this quote.
;; To read a long datum anew after each line would take quadratic time.
(define (%closing-lines port open options)
  (let gather ((open open) (lines '()))
    (let* ((line (%another-line port))
           (still-open (if (or (string=? open "") (string=? line ""))
                           ""
                           (list-ref ((%primitive read-datum) (string-append open line) 0 options) 4))))
      (if (string=? still-open "")
          (%apply string-append (reverse (cons line lines)))
          (gather still-open (cons line lines))))))

;; `options` are the reader's, as a language file names them.
(define (%read options ports)
  (let ((port (%source "read" 'textual ports)))
    (let again ()
      (let* ((folds-case? ((%primitive record-ref) port %input-type 5))
             (outcome ((%primitive read-datum) (%buffer port) (%position port)
                                               (if folds-case? (cons 'fold-case options) options)))
             (status (car outcome)))
        (cond ((and (eq? status 'unfinished) (%extend! port (%closing-lines port (list-ref outcome 4) options)))
               (again))
              (else
               (%move-to! port (caddr outcome))
               ((%primitive record-set!) port %input-type 5 (cadddr outcome))
               (case status
                 ((read) (cadr outcome))
                 ((absent) (if (%refill! port) (again) #!eof))
                 (else (%read-error (cadr outcome))))))))))

(define (read . ports) (%read '(bar-names) ports))
