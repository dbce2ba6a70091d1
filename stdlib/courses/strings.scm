;;; The procedures on strings, characters and symbols that MIT Scheme, Chez Scheme and Guile add.

(define (string-null? text) (= (string-length text) 0))
(define (string-head text end) (substring text 0 end))
(define (string-tail text start) (string-copy text start))
(define (string-take text count) (substring text 0 count))
(define (string-drop text count) (string-copy text count))
(define (string-take-right text count) (string-copy text (- (string-length text) count)))
(define (string-drop-right text count) (substring text 0 (- (string-length text) count)))
(define (string-reverse text) (list->string (reverse (string->list text))))
(define (string-concatenate texts) (apply string-append texts))
(define (char->string char) (string char))

(define (string-join texts . separator)
  (let ((separator (if (pair? separator) (car separator) " ")))
    (if (null? texts)
        ""
        (apply string-append (car texts) (append-map (lambda (text) (list separator text)) (cdr texts))))))

(define (%padding text size char)
  (make-string (max 0 (- size (string-length text))) (if (pair? char) (car char) #\space)))

(define (string-pad-left text size . char) (string-take-right (string-append (%padding text size char) text) size))
(define (string-pad-right text size . char) (string-take (string-append text (%padding text size char)) size))
(define string-pad string-pad-left)

;;; Searching. Where a character is wanted, a predicate on characters will do.

(define (%char-test wanted) (if (char? wanted) (lambda (char) (char=? char wanted)) wanted))

(define (%occurs-at? part text start)
  (let ((end (+ start (string-length part))))
    (and (<= 0 start end (string-length text)) (string=? part (substring text start end)))))

(define (string-prefix? part text) (%occurs-at? part text 0))
(define (string-suffix? part text) (%occurs-at? part text (- (string-length text) (string-length part))))

(define (string-search-forward part text . start)
  (let loop ((at (if (pair? start) (car start) 0)))
    (cond ((> at (string-length text)) #f)
          ((%occurs-at? part text at) at)
          (else (loop (+ at 1))))))

;; Gives the index at which the occurrence ends.
(define (string-search-backward part text end)
  (cond ((< end (string-length part)) #f)
        ((%occurs-at? part text (- end (string-length part))) end)
        (else (string-search-backward part text (- end 1)))))

(define (string-search-all part text)
  (filter (lambda (at) (%occurs-at? part text at)) (iota (+ (string-length text) 1))))

(define (string-contains text part . start) (apply string-search-forward part text start))
(define (substring? part text) (and (string-search-forward part text) #t))

(define (string-index text wanted) (list-index (%char-test wanted) (string->list text)))

(define (string-rindex text wanted)
  (let ((from-end (string-index (string-reverse text) wanted)))
    (and from-end (- (string-length text) from-end 1))))

(define (string-find-next-char text char) (string-index text char))
(define (string-count text wanted) (count (%char-test wanted) (string->list text)))
(define (string-filter wanted text) (list->string (filter (%char-test wanted) (string->list text))))

(define (string-split text separator)
  (let ((separator? (%char-test separator)))
    (let loop ((at (string-length text)) (end (string-length text)) (parts '()))
      (cond ((= at 0) (cons (substring text 0 end) parts))
            ((separator? (string-ref text (- at 1))) (loop (- at 1) (- at 1) (cons (substring text at end) parts)))
            (else (loop (- at 1) end parts))))))

(define (string-trim-left text) (list->string (drop-while char-whitespace? (string->list text))))
(define (string-trim-right text) (string-reverse (string-trim-left (string-reverse text))))
(define (string-trim-both text) (string-trim-left (string-trim-right text)))
(define (string-trim text) (string-trim-both text))

;;; Characters and symbols

(define (char->digit char . radix) (apply string->number (string char) radix))

(define (digit->char digit . radix)
  (and (< -1 digit (if (pair? radix) (car radix) 10)) (string-ref "0123456789abcdefghijklmnopqrstuvwxyz" digit)))

(define (char-ascii? char) (< (char->integer char) 128))

(define (intern text) (string->symbol text))
(define (symbol-append . symbols) (string->symbol (apply string-append (map symbol->string symbols))))
(define (symbol<? . symbols) (apply string<? (map symbol->string symbols)))

;; As in Guile, a leading space keeps the name apart from those that a program would write.
(define %symbols-made 0)

(define (gensym . prefix)
  (set! %symbols-made (+ %symbols-made 1))
  (string->symbol (string-append (if (pair? prefix) ((%primitive displayed) (car prefix)) " g")
                                 (number->string %symbols-made))))

(define generate-uninterned-symbol gensym)
