;;; Formatted output: `format` and its family, and racket/format.

(define (format pattern . arguments) (%format 'format pattern arguments))
(define (printf pattern . arguments) (%write-text (%format 'printf pattern arguments) (current-output-port)))
(define (eprintf pattern . arguments) (%write-text (%format 'eprintf pattern arguments) (current-error-port)))
(define (fprintf port pattern . arguments) (%write-text (%format 'fprintf pattern arguments) port))

;; The pattern's pieces: strings, and the letter of each directive that takes an argument.
(define (%directives who pattern)
  (unless (string? pattern) (%expected who "string?" pattern))
  (let loop ((found (%call regex-search-all "~(?:\\s[ \\t]*|\\.[asvASV]|.|$)" pattern)) (from 0) (pieces '()))
    (if (null? found)
        (reverse (cons (substring pattern from (string-length pattern)) pieces))
        (let* ((start (caaar found)) (end (cdaar found)) (letter (char-downcase (string-ref pattern (- end 1)))))
          (loop (cdr found) end
                (cons (cond ((memv letter '(#\a #\s #\v #\e #\c #\b #\o #\x)) letter)
                            ((memv letter '(#\n #\%)) "\n")
                            ((char-whitespace? letter) "")
                            ((and (char=? letter #\~) (= end (+ start 2))) "~")
                            (else (%violation (symbol->string who) ": ill-formed pattern string"
                                          "\n  explanation: tag `" (substring pattern start end) "` not allowed")))
                      (cons (substring pattern from start) pieces)))))))

(define (%format who pattern arguments)
  (define (text letter x)
    (case letter
      ((#\a) (%text x 'display))
      ((#\s) (%text x 'write))
      ((#\v) (%text x 'print))
      ((#\e) (%shown x))
      ((#\c) (if (char? x) (string x) (%expected who "char?" x)))
      (else (number->string x (case letter ((#\b) 2) ((#\o) 8) (else 16))))))
  (let ((pieces (%directives who pattern)))
    (let loop ((rest pieces) (left arguments) (done '()))
      (cond ((and (null? rest) (null? left)) (%apply string-append (reverse done)))
            ((and (pair? rest) (string? (car rest))) (loop (cdr rest) left (cons (car rest) done)))
            ((and (pair? rest) (pair? left)) (loop (cdr rest) (cdr left) (cons (text (car rest) (car left)) done)))
            (else (%violation (symbol->string who) ": format string requires "
                          (number->string (count char? pieces)) " arguments, given " (number->string (length arguments))
                          (if (null? arguments) "" "; arguments were: ") (%join (map %shown arguments) " ")))))))

;;; Text of a given width

(define (%padding pad size) (build-string size (lambda (index) (string-ref pad (modulo index (string-length pad))))))

(define* (%fitted mode default-separator default-marker
                 #:separator [separator default-separator] #:width [width #f]
                 #:max-width [most (or width +inf.0)] #:min-width [least (or width 0)]
                 #:limit-marker [marker default-marker] #:limit-prefix? [cuts-start #f] #:align [align 'left]
                 #:pad-string [pad " "] #:left-pad-string [left-pad pad] #:right-pad-string [right-pad pad]
                 . items)
  (let* ((text (%join (map (lambda (x) (%text x mode)) items) separator))
         (size (string-length text))
         (kept (- most (string-length marker))))
    (cond ((> size most)
           (if cuts-start
               (string-append marker (substring text (- size kept) size))
               (string-append (substring text 0 kept) marker)))
          ((< size least)
           (let* ((room (- least size)) (before (case align ((left) 0) ((right) room) (else (quotient room 2)))))
             (string-append (%padding left-pad before) text (%padding right-pad (- room before)))))
          (else text))))

(define (~a . arguments) (%apply %fitted (list* 'display "" "" arguments)))
(define (~s . arguments) (%apply %fitted (list* 'write " " "..." arguments)))
(define (~v . arguments) (%apply %fitted (list* 'print " " "..." arguments)))
(define (~e . arguments) (%apply %fitted (list* 'print " " "..." arguments)))

;;; Numerals

;; `scaled` is a natural number of units in the last place.
(define (%fraction-text scaled places base)
  (let* ((digits (number->string scaled base))
         (digits (string-append (make-string (max 0 (- (+ places 1) (string-length digits))) #\0) digits))
         (point (- (string-length digits) places)))
    (string-append (substring digits 0 point) "." (substring digits point (string-length digits)))))

(define* (real->decimal-string x [places 2])
  (unless (rational? x) (%expected 'real->decimal-string "rational?" x))
  (string-append (if (or (< x 0) (eqv? x -0.0)) "-" "")
                 (%fraction-text (round (* (abs (exact x)) (expt 10 places))) places 10)))

(define* (~r x #:sign [sign #f] #:base [base 10] #:precision [precision 6] #:notation [notation 'positional]
            #:min-width [least 1] #:pad-string [pad " "] #:groups [groups '(3)] #:group-sep [separator ""]
            #:decimal-sep [point "."])
  (define places (if (pair? precision) (cadr precision) precision))
  (define radix (if (pair? base) (cadr base) base))
  (define (positional size)
    (let ((text (%fraction-text (floor (+ (* size (expt radix places)) 1/2)) places radix)))
      (let* ((parts (%groups (if (pair? precision) "(.*)\\.(.*)" "(.*)\\.(.*?)0*$") text)) (fraction (cadr parts)))
        (string-append (grouped (car parts) (reverse groups))
                       (if (or (pair? precision) (non-empty-string? fraction)) point "")
                       fraction))))
  (define (grouped digits sizes)
    (let ((start (- (string-length digits) (car sizes))))
      (if (<= start 0)
          digits
          (string-append (grouped (substring digits 0 start) (if (null? (cdr sizes)) sizes (cdr sizes))) separator
                         (substring digits start)))))
  (define (exponential size)
    (let* ((power (if (zero? size) 0 (order-of-magnitude size)))
           (power (if (>= (+ (/ size (expt 10 power)) (/ (expt 10 (- places)) 2)) 10) (+ power 1) power)))
      (string-append (positional (/ size (expt 10 power))) (if (< power 0) "e-" "e+") (if (< (abs power) 10) "0" "")
                     (number->string (abs power)))))
  (unless (rational? x) (%expected '~r "rational?" x))
  (let* ((style (if (procedure? notation) (notation x) notation))
         (digits ((if (eq? style 'exponential) exponential positional) (abs (exact x))))
         (text (string-append (%padding pad (max 0 (- least (string-length digits))))
                              (if (pair? base) (string-upcase digits) digits))))
    (cond ((or (< x 0) (eqv? x -0.0)) (if (eq? sign 'parens) (string-append "(" text ")") (string-append "-" text)))
          ((or (eq? sign '++) (and (eq? sign '+) (> x 0))) (string-append "+" text))
          (else text))))
