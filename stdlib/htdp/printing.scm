;;; Values as the teaching languages print them: as the expressions that would make them.

(define (%call-text head parts) (%text "(" (string-join (cons head parts)) ")"))

;; `names` has the name of each part that is shared. Without `abbreviates?`, a list is spelled with `cons`.
(define (%constructor-text x abbreviates? names)
  (define (part x) (cond ((assq x names) => cdr) (else (%constructor-text x abbreviates? names))))
  (define (called head parts) (%call-text head (map part parts)))
  (define (has-named-tail? items) (and (pair? items) (or (assq (cdr items) names) (has-named-tail? (cdr items)))))
  (cond ((number? x) (%numeral x))
        ((null? x) "'()")
        ((symbol? x) (%text "'" (%atom-text x)))
        ((has-named-tail? x) (called "cons" (list (car x) (cdr x))))
        ((and (pair? x) abbreviates?) (called "list" x))
        ((pair? x) (%text (string-concatenate (map (lambda (item) (%text "(cons " (part item) " ")) x))
                          "'()" (make-string (length x) #\))))
        ((vector? x) (called "vector" (vector->list x)))
        ((procedure? x) (%function-text x))
        ((%void? x) "(void)")
        ((promise? x) "(delay ...)")
        ((box? x) (called "box" (list (unbox x))))
        ((%hash? x) (%hash-text x called))
        ((%structure? x) (called (%text "make-" (%structure-name x)) (%fields x)))
        (else (%atom-text x))))

(define (%void? x) (or (eq? x #!unspecified) (eq? x #!assigned)))

(define (%hash-text table called)
  (let ((entries (map (lambda (entry) (called "cons" (list (car entry) (cdr entry))))
                      (%call table->list (last (%fields table))))))
    (%call-text (%text (car (%fields table))) (if (null? entries) '() (list (%call-text "list" entries))))))

;; Racket has lost the name of any function but its own primitives, and all the names of parameters.
(define (%function-text f)
  (let ((formals (%parameters f)))
    (define (renamed formals position)
      (cond ((pair? formals) (cons (symbol-append 'a (string->symbol (number->string position)))
                                   (renamed (cdr formals) (+ position 1))))
            ((null? formals) '())
            (else 'args)))
    (if (and formals (not (member (%function-name f) %primitives-in-racket)))
        (%text "(lambda " (renamed formals 1) " ...)")
        (%function-name f))))

(define %primitives-in-racket '("*" "/" "add1" "sub1" "exp" "log" "atan" "expt" "number->string" "substring"))

;;; Atoms

(define (%atom-text x)
  (cond ((boolean? x) (if x "#true" "#false"))
        ((number? x) (number->string x))
        ((eqv? x #\null) "#\\nul")
        ((string? x) (%text "\"" (string-concatenate (map %escaped (string->list x))) "\""))
        ((%image? x) "#<image>")
        (else (%call written x))))

(define (%escaped char)
  (let ((code (char->integer char)))
    (cond ((assv code '((7 . a) (8 . b) (9 . t) (10 . n) (11 . v) (12 . f) (13 . r) (27 . e) (34 . #\") (92 . #\\)))
           => (lambda (entry) (%text "\\" (cdr entry))))
          ((or (< code 32) (<= 127 code 159))
           (%text "\\u" (string-pad-left (string-upcase (number->string code 16)) 4 #\0)))
          (else (string char)))))

;; A fraction is a decimal if that has an end.
(define (%numeral x)
  (cond ((inexact? x) (%text "#i" (number->string x)))
        ((not (real? x)) (%complex-text %numeral x))
        ((integer? x) (number->string x))
        ((negative? x) (%text "-" (%numeral (- x))))
        ((integer? (* x (expt 10 (integer-length (denominator x)))))
         ;; The added 1 keeps the leading zeros.
         (do ((digits (+ 1 (- x (floor x))) (* digits 10)))
             ((integer? digits) (%text (floor x) "." (string-tail (number->string digits) 1)))))
        (else (number->string x))))

;;; The advanced language shows sharing. A part that is met twice is named by how many parts were met before it.

(define (%shared-text x)
  (define (parts x)
    (cond ((pair? x) (list (car x) (cdr x)))
          ((string? x) (and (not (string-null? x)) '()))
          ((vector? x) (and (> (vector-length x) 0) (vector->list x)))
          (else (and (or (box? x) (%structure? x)) (%fields x)))))
  (let survey ((pending (list x)) (met '()) (twice '()))
    (cond ((pair? pending)
           (let* ((next (car pending)) (inside (parts next)))
             (cond ((not inside) (survey (cdr pending) met twice))
                   ((memq next met) (survey (cdr pending) met (lset-adjoin eq? twice next)))
                   (else (survey (append inside (cdr pending)) (cons next met) twice)))))
          ((null? twice) (%constructor-text x #t '()))
          (else
           (let* ((shared (filter (lambda (part) (memq part twice)) (reverse met)))
                  (names (map (lambda (part) (cons part (%text "-" (length (cdr (memq part met))) "-"))) shared))
                  (binding (lambda (entry) (%call-text (cdr entry) (list (%constructor-text (car entry) #t names))))))
             (%text "(shared (" (string-join (map binding names)) ") "
                    (cond ((assq x names) => cdr) (else (%constructor-text x #t names))) ")"))))))
