;;; The teaching languages' functions on strings, beyond Scheme's. A "1-letter string" stands for a character.

(define (%received name test words x)
  (if (test x) x (%complain name ": expected " words ", but received " (%value x))))

(define (%a-string name x) (%received name string? "a string" x))
(define (%letter? x) (and (string? x) (= (string-length x) 1)))

(define (substring text start . end)
  (%apply (%primitive substring) (cons* text start (if (null? end) (list (%length-if-any text)) end))))

(define (%length-if-any text) (if (string? text) (string-length text) 0))

(define (string-ith text index)
  (%received 'string-ith string? "a string for the first argument" text)
  (%received 'string-ith %natural? "a natural number for the second argument" index)
  (if (< index (string-length text))
      (string (string-ref text index))
      (%complain "string-ith: expected an exact integer in [0, " (string-length text)
                 ") (i.e., less than the length of the given string) for the second argument, but received " index)))

(define (explode text) (map string (string->list (%a-string 'explode text))))

(define (implode letters)
  (unless (list? letters) (%complain "implode: expected a list of 1-letter strings, but received: " (%value letters)))
  (%apply string-append (%received 'implode (lambda (all) (every %letter? all)) "a list of 1-letter strings" letters)))

(define (replicate count text)
  (%apply string-append
          (%call make-list (%received 'replicate %natural? "a natural number" count) (%a-string 'replicate text))))

(define (int->string code)
  (define (fits? code) (and (exact-integer? code) (or (<= 0 code 55295) (<= 57344 code 1114111))))
  (string (integer->char (%received 'int->string fits? "an exact integer in [0,55295] or [57344 1114111]" code))))

(define (string->int letter)
  (char->integer (string-ref (%received 'string->int %letter? "a 1-letter string" letter) 0)))

(define (%all-characters? name test text) (every test (string->list (%a-string name text))))

(define (string-alphabetic? text) (%all-characters? 'string-alphabetic? char-alphabetic? text))
(define (string-numeric? text) (%all-characters? 'string-numeric? char-numeric? text))
(define (string-whitespace? text) (%all-characters? 'string-whitespace? char-whitespace? text))
(define (string-upper-case? text) (%all-characters? 'string-upper-case? char-upper-case? text))
(define (string-lower-case? text) (%all-characters? 'string-lower-case? char-lower-case? text))

(define (string-contains? part text) (substring? (%a-string 'string-contains? part) (%a-string 'string-contains? text)))

(define (string-contains-ci? part text)
  (substring? (string-foldcase (%a-string 'string-contains-ci? part))
              (string-foldcase (%a-string 'string-contains-ci? text))))
