;;; Values as text, in the teaching languages. `print` spells a value as a program, and `write` as data.

(define (%datum-text atom x)
  (define (joined items) (string-join (map (lambda (item) (%datum-text atom item)) items)))
  (cond ((list? x) (%text "(" (joined x) ")"))
        ((vector? x) (%text "#(" (joined (vector->list x)) ")"))
        ((box? x) (%text "#&" (%datum-text atom (unbox x))))
        ((procedure? x) (%text "#<procedure:" (%function-name x) ">"))
        ((void? x) "#<void>")
        ((struct? x) (%text "#(struct:" (%structure-name x) (if (null? (%fields x)) "" " ") (joined (%fields x)) ")"))
        (else (atom x))))

(define (%displayed x)
  (%datum-text (lambda (atom) (if (or (string? atom) (char? atom) (symbol? atom)) (%text atom) (%atom-text atom))) x))

(define (%written x) (%datum-text %atom-text x))

(define (display x) (write-string (%displayed x)))
(define (write x) (write-string (%written x)))
(define (print x) (write-string (%value x)))
(define (pretty-print x) (write-string (%text (%written x) "\n")))

(define (%filled-in name control arguments)
  (let ((wanted (let count ((chars (string->list (%checked name string? "a string" control))))
                  (cond ((or (null? chars) (null? (cdr chars))) 0)
                        ((char=? (car chars) #\~)
                         (+ (if (memv (char-downcase (cadr chars)) '(#\a #\s #\v #\e #\c #\b #\o #\x)) 1 0)
                            (count (cddr chars))))
                        (else (count (cdr chars)))))))
    (unless (= wanted (length arguments))
      (%complain name ": format string requires " wanted " arguments, given " (length arguments)
                 (if (null? arguments) "" "; arguments were: ") (string-join (map (lambda (x) (%value x)) arguments)))))
  (%formatted control arguments
              (lambda (letter numbers x)
                (case letter
                  ((#\a) (%displayed x))
                  ((#\s) (%written x))
                  ((#\v #\e) (%value x))
                  (else (%directive letter numbers x))))))

(define (format control . arguments) (%filled-in 'format control arguments))
(define (printf control . arguments) (write-string (%filled-in 'printf control arguments)))
