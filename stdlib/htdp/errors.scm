;;; Errors in a beginner's words. They are worded as Racket's are, since `check-error` compares messages.

(define (%text . parts) (apply string-append (map (%primitive displayed) parts)))
(define (%complain . parts) (%fail (apply %text parts)))

(define (%ordinal n)
  (%text n (if (<= 11 (remainder n 100) 13) "th" (case (remainder n 10) ((1) "st") ((2) "nd") ((3) "rd") (else "th")))))

(define (%ordinal-word n)
  (if (<= n 9)
      (list-ref '(first second third fourth fifth sixth seventh eighth ninth) (- n 1))
      (%ordinal n)))

(define (%function-name f) (%call written f '((named-procedure . "~") (procedure . "function"))))

(define (%not-a-boolean form answer) (%complain form ": question result is not true or false: " (%value answer)))

(define (%not-a-function x)
  (%complain "function call: expected a function after the open parenthesis, but received " (%value x)))

;;; Numbers of arguments. `most` is #f if there is no limit.

(define (%counted count noun) (%text count " " noun (if (= count 1) "" "s")))

(define (%miscount-text name least most given)
  (%text name ": expects "
         (cond ((< given least)
                (%text (if most "" "at least ") (%counted least "argument") ", but found "
                       (if (= given 0) "none" (%text "only " given))))
               ((= most 0) (%text "no argument, but found " given))
               (else (%text "only " (%counted most "argument") ", but found " given)))))

(define (%wrong-count name least most given) (%complain (%miscount-text name least most given)))

(define (%miscounted f given)
  (let count ((rest (%parameters f)) (least 0))
    (if (pair? rest)
        (count (cdr rest) (+ least 1))
        (%wrong-count (%function-name f) least (and (null? rest) least) given))))

(define (%accepts? f count)
  (and (procedure? f)
       (let loop ((rest (or (%parameters f) 'any)) (left count))
         (if (pair? rest) (loop (cdr rest) (- left 1)) (if (null? rest) (= left 0) (>= left 0))))))

;;; What the primitives refuse

(define (%natural? x) (and (exact-integer? x) (>= x 0)))

;; The words for each kind of argument, and its predicate.
(define %argument-kinds
  `((number "a number" ,number?) (real "a real" ,real?) (integer "an integer" ,integer?)
    (rational "a rational" ,rational?) (natural "an exact-nonnegative-integer" ,%natural?)
    (string "a string" ,string?) (char "a char" ,char?) (symbol "a symbol" ,symbol?) (pair "a pair" ,pair?)
    (list "a list" ,list?) (vector "a vector" ,vector?) (any "anything" ,(lambda (x) #t))))

;; Each entry is the kinds of the arguments, of which the last may repeat, and the primitives that take them.
(define %primitive-kinds
  '(((number) + - * / = zero? sqrt expt exp log sin cos tan asin acos atan exact? inexact? exact->inexact
              inexact->exact number->string real-part imag-part magnitude angle)
    ((real) < > <= >= abs max min positive? negative? floor ceiling round make-rectangular make-polar)
    ((integer) even? odd? quotient remainder modulo)
    ((rational) gcd lcm numerator denominator)
    ((natural any) make-vector make-string integer->char)
    ((string) string-length string-append string->list string->symbol string-copy string-upcase string-downcase
              string=? string<? string>? string<=? string>=? string-ci=? string-ci<? string-ci>? string-ci<=?
              string-ci>=?)
    ((string natural) substring string-ref string->number)
    ((char) string char->integer char-upcase char-downcase char-alphabetic? char-numeric? char-whitespace?
            char-upper-case? char-lower-case? char=? char<? char>? char<=? char>=? char-ci=? char-ci<? char-ci>?
            char-ci<=? char-ci>=?)
    ((symbol) symbol->string)
    ((pair) car cdr)
    ((list) length reverse append list->vector list->string)
    ((vector natural any) vector-length vector-ref vector-set! vector->list)))

(define (%first-misfit kinds arguments)
  (and (pair? arguments)
       (let ((kind (cdr (assq (car kinds) %argument-kinds))))
         (if ((cadr kind) (car arguments))
             (%first-misfit (if (null? (cdr kinds)) kinds (cdr kinds)) (cdr arguments))
             (%text "expects " (car kind) ", given " (%value (car arguments)))))))

(define (%out-of-range what index sequence last)
  (let ((kind (if (string? sequence) "string" "vector")))
    (if (< last 0)
        (%text what " is out of range for empty " kind "\n  " what ": " index)
        (%text what " is out of range\n  " what ": " index "\n  valid range: [0, " last "]\n  " kind ": "
               (%value sequence)))))

(define (%substring-fault text start . end)
  (let ((size (string-length text)))
    (cond ((> start size) (%out-of-range "starting index" start text size))
          ((> (car end) size) (%out-of-range "ending index" (car end) text size))
          (else (%text "ending index is smaller than starting index\n  ending index: " (car end) "\n  starting index: "
                       start "\n  valid range: [0, " size "]\n  string: " (%value text))))))

;; Why a primitive refuses arguments of the right kinds, or #f if Scheme's own words will do.
(define (%particular-fault name arguments)
  (let ((a (car arguments)) (b (last arguments)))
    (case name
      ((substring) (apply %substring-fault arguments))
      ((string-ref) (%out-of-range "index" b a (- (string-length a) 1)))
      ((vector-ref vector-set!) (%out-of-range "index" (cadr arguments) a (- (vector-length a) 1)))
      ((list-ref) (if (%natural? b)
                      (%text (if (list? a) "index too large for list" "index reaches a non-pair")
                             "\n  index: " b "\n  in: " (%value a))
                      (%text "index " (%value b) " is not an exact nonnegative integer")))
      ((list->string) (%first-misfit '(char) a))
      (else #f))))

;; Scheme's words for a wrong number of arguments are "expected [at least] N [to M] arguments, given K".
(define (%refused primitive refusal arguments)
  (let* ((name (string->symbol (%function-name primitive)))
         (words (string-split refusal #\space))
         (entry (find (lambda (entry) (memq name (cdr entry))) %primitive-kinds)))
    (cond ((and (> (length words) 4) (equal? (list-ref words (- (length words) 2)) "given"))
           (let ((counts (drop-right (filter-map string->number (cdr words)) 1)))
             (%wrong-count name (car counts) (and (not (member "least" words)) (last counts)) (length arguments))))
          ((or (and entry (%first-misfit (car entry) arguments)) (%particular-fault name arguments))
           => (lambda (reason) (%complain name ": " reason)))
          (else (%complain refusal)))))
