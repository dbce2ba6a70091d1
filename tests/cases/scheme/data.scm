; expect: ()
; Lists, symbols, characters, strings, vectors, and how they are written.

(define failures '())
(define (check expected found)
  (unless (equal? expected found) (set! failures (cons (list 'expected expected 'found found) failures))))

;; Equivalence
(check '(#t #f #f #t #t)
  (list (eq? '() '()) (eqv? "" "a") (eqv? (list 1) (list 1)) (equal? #(1 (2 "x")) (vector 1 '(2 "x"))) (eqv? #\a #\a)))
(check '(#f #f #f #t #f #t #f)
  (list (not 0) (not '()) (boolean? '()) (boolean=? #t #t #t) (boolean=? #f #t) #true #false))

;; Lists
(check '(() (1 . 2) a (1 2 3 . 4) ((2 3) 1) (x x))
  (list (append) (append '(1) 2) (append '() '() 'a) (append '(1) '(2) '(3 . 4)) (reverse '(1 (2 3))) (make-list 2 'x)))
(check '(#t #f (1 . 2) 5)
  (let ((tail (list 3)))
    (list (eq? tail (cdr (append '(1) tail))) (eq? tail (list-copy tail)) (list-copy '(1 . 2)) (list-copy 5))))
(check '((1 x 3) () 3 3)
  (let ((items (list 1 2 3)))
    (list-set! items 1 'x)
    (list items (list-tail items 3) (list-ref items 2) (cadadr '(1 (2 3))))))
(check '(#f (1.5) ((1)) (2 3) (3))
  (list (memq 'c '(a b)) (memv 1.5 '(1 1.5)) (member '(1) '(0 (1))) (member 2.0 '(1 2 3) =) (member 2 '(1 2 3) <)))
(check '((b 2) #f ("b" . 1) (2 . x))
  (list (assq 'b '((a 1) (b 2))) (assv 2 '((1 . a))) (assoc "b" '(("b" . 1))) (assoc 2.0 '((2 . x)) =)))
(check '(#f 2 #f)
  (let ((ring (list 1 2))) (set-cdr! (cdr ring) ring) (list (list? ring) (list-ref ring 5) (list? '(1 . 2)))))

;; Symbols and characters
(check '(#t #f "Ab" #t #f)
  (list (symbol? 'nil) (symbol=? 'a 'a 'b) (symbol->string 'Ab) (eq? '|a b| (string->symbol "a b")) (eq? 'a 'A)))
(check '(7 8 127 27 10 0 13 32 9 955 955 40 120)
  (map char->integer
       '(#\alarm #\backspace #\delete #\escape #\newline #\null #\return #\space #\tab #\x3bb #\λ #\( #\x)))
(check '(#t #t #\Λ #\ß #\σ #\a)
  (list (char<? #\a #\b #\c) (char-ci=? #\a #\A) (char-upcase #\λ) (char-upcase #\ß) (char-foldcase #\Σ)
        (integer->char 97)))
(check '(#t #t #f 3 #f #t)
  (list (char-alphabetic? #\é) (char-numeric? #\٣) (char-numeric? #\½) (digit-value #\٣) (digit-value #\a)
        (char-whitespace? #\xA0)))

;; Strings
(check '(3 #\λ "ab" "λλ" "el" "")
  (list (string-length "aλ😀") (string-ref "aλb" 1) (string #\a #\b) (make-string 2 #\λ) (substring "hello" 1 3)
        (string-append)))
(check '(#t #f #t #t #t)
  (list (string<? "a" "ab" "b") (string=? "a" "a" "b") (string-ci=? "Straße" "STRASSE") (string>=? "b" "b" "a")
        (string-ci<? "a" "B")))
(check '("STRASSE" "οδος" "mass") (list (string-upcase "straße") (string-downcase "ΟΔΟΣ") (string-foldcase "Maß")))
(check '((#\c #\d) (#\b) "a" "bc" "")
  (list (string->list "abcd" 2) (string->list "abcd" 1 2) (list->string '(#\a)) (string-copy "abc" 1)
        (string-copy "abc" 3 3)))
(check "λabc-"
  (let ((s (string-copy "abcde"))) (string-copy! s 1 s 0 3) (string-set! s 0 #\λ) (string-fill! s #\- 4) s))
(check '(7 8 9 10 13 34 92 124 65) (map char->integer (string->list "\a\b\t\n\r\"\\\|\x41;")))

;; Vectors
(check '((2 3) (2) #(2 3) #(1 2))
  (list (vector->list #(1 2 3) 1) (vector->list #(1 2 3) 1 2) (vector-copy #(1 2 3) 1) (vector-append #(1) #() #(2))))
(check '("bc" #(#\a #\b) #(a a) 0)
  (list (vector->string #(#\a #\b #\c) 1) (string->vector "abc" 0 2) (make-vector 2 'a) (vector-length #())))
(check '#(1 1 2 3 0) (let ((v (vector 1 2 3 4 5))) (vector-copy! v 1 v 0 3) (vector-fill! v 0 4 5) v))
(check '#(3 4 5 4 5) (let ((v (vector 1 2 3 4 5))) (vector-copy! v 0 v 2) v))

;; Comments
(check '(1 3 6) '(1 #;2 #| a #| b |# |# 3 #; #; 4 5 . (6)))

;; Output
(define (text print x) (let ((port (open-output-string))) (print x port) (get-output-string port)))
(check '("(\"a\\n\" #\\a #\\space b)" "(a b (c . d) #(1.0))" "a")
  (list (text write '("a\n" #\a #\space b)) (text display '("a" #\b (c . "d") #(1.0))) (text write-char #\a)))
(check '("|a b|" "||" "|1|" "|.|" "+" "|a\\|b|" "A")
  (map (lambda (name) (text write (string->symbol name))) '("a b" "" "1" "." "+" "a|b" "A")))
(check "bc\n" (text (lambda (x port) (write-string x port 1 3) (newline port) (flush-output-port port)) "abcd"))
(check "1!" (text (lambda (x port) (parameterize ((current-output-port port)) (display x) (write-string "!"))) 1))
(check '("((1) (1))" "(#0=(1) #0#)" "((1) (1))")
  (let ((x (list 1))) (list (text write (list x x)) (text write-shared (list x x)) (text write-simple (list x x)))))
(check '(#t #t #f #f #t)
  (let ((port (open-output-string)))
    (close-port port)
    (list (port? port) (textual-port? port) (input-port? port) (output-port-open? port) (eof-object? (eof-object)))))

;; Cycles
(check '("#0=(1 2 . #0#)" "#0=(1 2 . #0#)")
  (let ((ring (list 1 2))) (set-cdr! (cdr ring) ring) (list (text write ring) (text display ring))))
(check "#0=#(#0# 2)" (let ((v (vector 1 2))) (vector-set! v 0 v) (text write v)))

failures
