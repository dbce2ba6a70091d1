;;; Sections 6.13 and 6.14: input and output, and the system interface. It is run in an empty folder.

(define (kinds port) (map (lambda (is?) (is? port)) (list port? input-port? output-port? textual-port?)))
(define (closed port) (close-port port) port)

(define (all-read read port)
  (let ((next (read port)))
    (if (eof-object? next) '() (cons next (all-read read port)))))

(define (unreadable? text) (guard (condition (#t (read-error? condition))) (read-from text) #f))

(check
 (map kinds (list (current-input-port) (current-error-port) 1)) ((#t #t #f #t) (#t #f #t #t) (#f #f #f #f))
 (map binary-port? (list (open-input-bytevector #u8()) (open-output-bytevector))) (#t #t)
 (list (input-port-open? (open-input-string "")) (input-port-open? (closed (open-input-string "")))) (#t #f)
 (list (output-port-open? (open-output-string)) (output-port-open? (closed (closed (open-output-string))))) (#t #f)
 (read-char (closed (open-input-string "a"))) !
 (write-char #\a (closed (open-output-string))) !
 (close-input-port (open-output-string)) !
 (let ((port (open-input-string "a"))) (list (call-with-port port read-char) (input-port-open? port))) (#\a #f))

;; Characters and bytes
(check
 (let* ((port (open-input-string "λb")) (a (peek-char port)) (b (read-char port))) (list a b (char-ready? port)))
 (#\λ #\λ #t)
 (map (lambda (f) (eof-object? (f (open-input-string "")))) (list read read-char peek-char read-line)) (#t #t #t #t)
 (all-read read-line (open-input-string "a\n\nb")) ("a" "" "b")
 (all-read (lambda (port) (read-string 2 port)) (open-input-string "abc")) ("ab" "c")
 (read-string 0 (open-input-string "")) ""
 (all-read read-u8 (open-input-bytevector #u8(1 2))) (1 2)
 (let ((port (open-input-bytevector #u8(7)))) (list (peek-u8 port) (u8-ready? port))) (7 #t)
 (all-read (lambda (port) (read-bytevector 2 port)) (open-input-bytevector #u8(1 2 3))) (#u8(1 2) #u8(3))
 (let* ((b (bytevector 0 0 0 0)) (n (read-bytevector! b (open-input-bytevector #u8(5 6 7)) 1 3))) (list n b))
 (2 #u8(0 5 6 0))
 (eof-object? (read-bytevector! (bytevector 0) (open-input-bytevector #u8()))) #t
 (let ((port (open-output-bytevector)))
   (write-u8 1 port)
   (write-bytevector #u8(2 3 4) port 1)
   (write-bytevector #u8(5 6) port 0 1)
   (flush-output-port port)
   (get-output-bytevector port))
 #u8(1 3 4 5)
 (let ((port (open-output-string))) (write-string "abc" port 1) (write-string "abc" port 0 1) (get-output-string port))
 "bca"
 (let ((port (open-output-string))) (parameterize ((current-output-port port)) (newline)) (get-output-string port)) "\n")
(check-here
 (all-read read-line (open-input-string "a\r\nb\rc\n")) ("a" "b" "c")
 (map binary-port? (list (open-input-string "") (current-output-port))) (#f #f)
 (read-u8 (open-input-string "a")) !
 (display 1 (open-output-bytevector)) !)

;; `read`
(check
 (all-read read (open-input-string "#t(1 . (2)) #false\"s\"'a `(,b ,@c) #(1) #u8(1) #\\( ; end"))
 (#t (1 2) #f "s" 'a `(,b ,@c) #(1) #u8(1) #\()
 (map read-from '("#; a b" "#| a #| b |# |# c" "#; ; a\n b c" "(a #; #; b c d)" "(a . #;b c)" "(a . b #;c)" "(#;'a b)"))
 (b c c (a d) (a . c) (a . b) (b))
 (map read-from '("#!fold-case ABC" "#!fold-case #!no-fold-case ABC" "|H\\x65;llo|" "|a (b) c|")) (abc ABC Hello |a (b) c|)
 (all-read read (open-input-string "#!fold-case A B")) (a b)
 (map read-from '("\"\\a\\x3bb;\\|\"" "\"a\\\n  b\"")) ("\x7;λ|" "ab")
 (let* ((port (open-input-string "(a) b")) (first (read port))) (list first (read-char port))) ((a) #\space)
 (let ((text (read-from "\"ab\""))) (string-set! text 0 #\x) text) "xb"
 (length (all-read read (open-input-string (apply string-append (make-list 300 "(abc \"d e\" 12345) word "))))) 600
 (string-length (symbol->string (read-from (string-append "|" (make-string 500 #\space) "| x")))) 500
 (map unreadable? '("(" "\"" "#|" "'" "(a . #;b)" "#\\nonsense")) (#t #t #t #t #t #t))
(check-here
 (map unreadable? '("(#;a . b)" "(a #;. b)" "(a . b . c)" "." "#0#" "#u8(256)" "#;" "|a")) (#t #t #t #t #t #t #t #t)
 (read-from "\"a\\ \t\r\n b\"") "ab"
 (let ((x (read-from "#0=(1 . #0#)"))) (eq? x (cdr x))) #t
 (let ((x (read-from "(#0=(1) #0#)"))) (eq? (car x) (cadr x))) #t)

;; `write`
(check
 (output-of write '("a\n\"" #\a #\space 1.5 #(b) ())) "(\"a\\n\\\"\" #\\a #\\space 1.5 #(b) ())"
 (output-of display '("a b" #\c d)) "(a b c d)"
 (let ((x (list 1))) (list (output-of write (list x x)) (output-of write-simple (list x x)))) ("((1) (1))" "((1) (1))"))
(check-here
 (output-of write #u8(1 2)) "#u8(1 2)"
 (let ((x (list 1))) (output-of write-shared (list x x))) "(#0=(1) #0#)"
 (let ((x (list 1))) (set-cdr! x x) (list (output-of write x) (output-of display x))) ("#0=(1 . #0#)" "#0=(1 . #0#)")
 (map (lambda (name) (output-of write (string->symbol name))) '("" "." "a b" "(" ",a" "\"" "|" "\\1" "2" "+i" "+NaN.0x" "a"))
 ("||" "|.|" "|a b|" "|(|" "|,a|" "|\\\"|" "|\\||" "|\\\\1|" "|2|" "|+i|" "|+NaN.0x|" "a"))

;; Files
(check
 (file-exists? "notes") #f
 (begin (with-output-to-file "notes" (lambda () (write '(λ "b")) (newline))) (with-input-from-file "notes" read)) (λ "b")
 (begin (call-with-output-file "notes" (lambda (port) (write 1 port))) (call-with-input-file "notes" read-line)) "1"
 (let ((port (open-binary-output-file "notes")))
   (write-bytevector #u8(0 255 13) port)
   (close-port port)
   (read-bytevector 9 (open-binary-input-file "notes")))
 #u8(0 255 13)
 (begin (delete-file "notes") (file-exists? "notes")) #f
 (delete-file "notes") !
 (open-output-file "no/such/folder") !)

;; The process and the clock
(check
 (list (string? (car (command-line))) (get-environment-variable "no such variable")) (#t #f)
 (equal? (get-environment-variable "PATH") (cdr (assoc "PATH" (get-environment-variables)))) #t
 (list (exact-integer? (current-jiffy)) (exact-integer? (jiffies-per-second)) (> (current-second) 1e9)) (#t #t #t)
 (and (memq 'r7rs (features)) #t) #t)
