;;; Formatted output, as in Chez Scheme, MIT Scheme and Guile.

(define (%fixed-point x places)
  (let* ((digits (number->string (exact (round (* (abs (exact x)) (expt 10 places))))))
         (digits (string-pad-left digits (max (string-length digits) (+ places 1)) #\0)))
    (string-append (if (negative? x) "-" "") (string-drop-right digits places) "." (string-take-right digits places))))

;; The text for a directive that takes a value. `numbers` are its parameters, as in ~8,2f, with #f for an absent one.
(define (%directive letter numbers value)
  (define (padded pad text) (pad text (max (or (car numbers) 0) (string-length text))))
  (define (in-radix radix) (if (number? value) (number->string value radix) ((%primitive displayed) value)))
  (case letter
    ((#\a #\c) (padded string-pad-right ((%primitive displayed) value)))
    ((#\s #\w #\y) (padded string-pad-right ((%primitive written) value)))
    ((#\d) (padded string-pad-left (in-radix 10)))
    ((#\b) (padded string-pad-left (in-radix 2)))
    ((#\o) (padded string-pad-left (in-radix 8)))
    ((#\x) (padded string-pad-left (in-radix 16)))
    ((#\f) (padded string-pad-left (if (and (pair? (cdr numbers)) (cadr numbers))
                                       (%fixed-point value (cadr numbers))
                                       (number->string (inexact value)))))
    (else (error "format: this directive is not supported:" (string #\~ letter)))))

;; `spell` is `%directive`, or another language's like it.
(define (%formatted control arguments spell)
  (define port (open-output-string))
  (define (text chars arguments)
    (cond ((null? chars) (get-output-string port))
          ((char=? (car chars) #\~) (directive (cdr chars) '(#f) arguments))
          (else (write-char (car chars) port) (text (cdr chars) arguments))))
  (define (directive chars numbers arguments)
    (when (null? chars) (error "format: a directive is unfinished in" control))
    (let ((letter (char-downcase (car chars))) (rest (cdr chars)))
      (cond ((digit-value letter)
             (directive rest (cons (+ (* 10 (or (car numbers) 0)) (digit-value letter)) (cdr numbers)) arguments))
            ((char=? letter #\,) (directive rest (cons #f numbers) arguments))
            ((assv letter '((#\% . #\newline) (#\n . #\newline) (#\~ . #\~) (#\_ . #\space) (#\/ . #\tab)))
             => (lambda (entry)
                  (write-string (make-string (or (car numbers) 1) (cdr entry)) port)
                  (text rest arguments)))
            ((char=? letter #\newline) (text (drop-while char-whitespace? rest) arguments))
            ((char=? letter #\!) (text rest arguments))
            ((null? arguments) (error "format: there are too few arguments for" control))
            (else (write-string (spell letter (reverse numbers) (car arguments)) port)
                  (text rest (cdr arguments))))))
  (if (string? control) (text (string->list control) arguments) (error "format: expected a string, found" control)))

;; The first argument may say where the text goes: #t for the current port, #f for a string, or a port.
(define (format first . more)
  (cond ((string? first) (%formatted first more %directive))
        ((null? more) (error "format: expected a string, found" first))
        ((not first) (%formatted (car more) (cdr more) %directive))
        (else
         (write-string (%formatted (car more) (cdr more) %directive) (if (eq? first #t) (current-output-port) first)))))

(define simple-format format)
(define (printf control . arguments) (write-string (%formatted control arguments %directive)))
(define (fprintf port control . arguments) (write-string (%formatted control arguments %directive) port))

(define (errorf who control . arguments)
  (error (string-append (if who (format "~a: " who) "") (%formatted control arguments %directive))))

(define (write-line x . port) (apply write x port) (apply newline port))
(define (pretty-print x . port) (apply write-line x port))
(define (pp x . port) (apply write-line x port))
(define (write-to-string x) ((%primitive written) x))
(define (object->string x) ((%primitive written) x))
(define (put-string port text) (write-string text port))
(define (put-char port char) (write-char char port))
(define (put-datum port x) (write x port))
(define (flush-output . port) (apply flush-output-port port))
(define (force-output . port) (apply flush-output-port port))

(define (call-with-string-output-port receiver) (call-with-output-string receiver))

(define (open-string-output-port)
  (let ((port (open-output-string)) (taken 0))
    (values port
            (lambda ()
              (let ((new (string-copy (get-output-string port) taken)))
                (set! taken (+ taken (string-length new)))
                new)))))

(define (read-from-string text) (read (open-input-string text)))
