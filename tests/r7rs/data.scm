;;; Sections 6.1 and 6.3 to 6.9: equivalence, and the types of data other than numbers.

(check
 (list (eqv? 2 2.0) (eqv? 0.0 -0.0) (eqv? 100000000000000000000 100000000000000000000) (eqv? "" 'a)) (#f #f #t #f)
 (let ((make (lambda () (let ((n 0)) (lambda () (set! n 1) n))))) (eqv? (make) (make))) #f
 (let ((f (lambda () 1))) (list (eq? f f) (eq? car car) (eq? '() '()))) (#t #t #t)
 (list (equal? (make-vector 2 'a) '#(a a)) (equal? (bytevector 1) #u8(1)) (eqv? (bytevector 1) (bytevector 1))) (#t #t #f)
 (list (not '()) (boolean? '()) (boolean=? #t #t #f) #true #false) (#f #f #f #t #f))
(check-here (equal? (read-from "#1=(a b . #1#)") (read-from "#2=(a b a b . #2#)")) #t)

;; Lists and symbols
(check
 (let ((x (list 1))) (set-cdr! x x) (list? x)) #f
 (list (make-list 2 3) (append '(a) '(b) 'c) (append '() 'a) (append)) ((3 3) (a b . c) a ())
 (list (list-tail '(a b c) 3) (list-ref '(a b c) 1) (list-copy '(1 2 . 3)) (list-copy "a")) (() b (1 2 . 3) "a")
 (let ((x (list 1 2))) (list-set! x 1 'b) x) (1 b)
 (list (member "B" '("a" "b") string-ci=?) (member '(a) '(b (a))) (memv 1.0 '(1))) (("b") ((a)) #f)
 (list (assoc 2.0 '((1 a) (2 b)) =) (assv 5 '((5 7))) (assq 'd '())) ((2 b) (5 7) #f)
 (car '()) !
 (length '(1 . 2)) !
 (list (symbol=? 'a 'a 'b) (symbol->string 'Mixed) (eq? (string->symbol "a b") '|a b|)) (#f "Mixed" #t))

;; Characters
(check
 (list (char<? #\a #\b #\b) (char>=? #\b #\a #\a) (char-ci=? #\a #\A #\a) (char-ci<? #\a #\B)) (#f #t #t #t)
 (map char->integer '(#\alarm #\backspace #\delete #\escape #\null #\return #\tab #\x3BB #\x)) (7 8 127 27 0 13 9 955 120)
 (list (char-alphabetic? #\Λ) (char-numeric? #\๐) (char-whitespace? #\x1680) (char-lower-case? #\λ)) (#t #t #t #t)
 (list (char-upcase #\λ) (char-downcase #\Λ) (char-foldcase #\Λ) (char-upcase #\1)) (#\Λ #\λ #\λ #\1)
 (map digit-value '(#\3 #\x0664 #\x0AE6 #\.)) (3 4 0 #f)
 (map char-upcase '(#\ß #\ᾀ #\ῳ)) (#\ß #\ᾈ #\ῼ)
 (integer->char #xd800) !)

;; Strings
(check
 (list (string) (make-string 2 #\λ) (string-length "a\x1F700;") (string-ref "abc" 2)) ("" "λλ" 2 #\c)
 (list (string<? "" "a" "ab") (string>? "b" "ab") (string-ci=? "ΑΒΓ" "αβγ") (string-ci<? "abc" "aBcD")) (#t #t #t #t)
 (list (string->list "abc" 1) (string-copy "abc" 1 2) (substring "abc" 0 0) (string-append)) ((#\b #\c) "b" "" "")
 (let ((s (make-string 4 #\x))) (string-fill! s #\- 1 3) s) "x--x"
 (let ((s (string-copy "abcde"))) (string-copy! s 1 s 0 3) s) "aabce"
 (let ((s (string-copy "abcde"))) (string-copy! s 0 s 2) s) "cdede"
 (string-ref "abc" 3) !
 (string-copy! (make-string 1) 0 "ab") !
 "one \
    line" "one line")
(check-here
 (map string-upcase '("straße" "ǰ")) ("STRASSE" "J̌")
 (map string-downcase '("ΓΛΏΣΣΑ" "ΜΈΛΟΣ ΕΝΌΣ" "İ")) ("γλώσσα" "μέλος ενός" "i̇")
 (map string-foldcase '("Maß" "ΜΈΛΟΣ" "ſ" "İ")) ("mass" "μέλοσ" "s" "i̇"))

;; Vectors
(check
 (list (vector->list #(a b c) 1 2) (vector->string #(#\a #\b) 1) (string->vector "abc" 1)) ((b) "b" #(#\b #\c))
 (list (vector-copy #(a b c) 1) (vector-append #(a) #() #(b)) (list->vector '())) (#(b c) #(a b) #())
 (let ((v (vector 1 2 3 4))) (vector-fill! v 0 1 3) v) #(1 0 0 4)
 (let ((v (vector 1 2 3 4))) (vector-copy! v 1 v 0 3) v) #(1 1 2 3)
 (vector-ref #(1) 1) !)

;; Bytevectors
(check
 (map bytevector? (list #u8() (bytevector 1) #(1) "a")) (#t #t #f #f)
 (list (make-bytevector 2 7) (bytevector-length #u8(1 2 3)) (bytevector-u8-ref #u8(1 #xff) 1)) (#u8(7 7) 3 255)
 (let ((b (bytevector 1 2))) (bytevector-u8-set! b 1 9) b) #u8(1 9)
 (list (bytevector-copy #u8(1 2 3) 1) (bytevector-copy #u8(1 2 3) 1 2) (bytevector-append)) (#u8(2 3) #u8(2) #u8())
 (let ((b (bytevector 1 2 3 4))) (bytevector-copy! b 1 b 0 3) b) #u8(1 1 2 3)
 (bytevector-append #u8(1) #u8() #u8(2)) #u8(1 2)
 (list (utf8->string #u8(0 #xce #xbb 0) 1 3) (string->utf8 "aλb" 1 2)) ("λ" #u8(#xce #xbb))
 (bytevector 256) !
 (bytevector-u8-ref #u8() 0) !
 (utf8->string #u8(#xff)) !)
