;;; The kinds of argument that the functions on images take. A kind is a predicate, and the words for what it accepts.

(define (%check-arguments name kinds arguments)
  (let loop ((kinds kinds) (arguments arguments) (position 1))
    (when (pair? arguments)
      (unless ((caar kinds) (car arguments))
        (%complain name ": expects " (cdar kinds) " as " (%ordinal-word position) " argument, given "
                   (%value (car arguments))))
      (loop (if (null? (cdr kinds)) kinds (cdr kinds)) (cdr arguments) (+ position 1)))))

;; A choice may be written as a string or a symbol.
(define (%word x) (if (string? x) (string->symbol x) x))
(define (%one-of? x words) (and (memq (%word x) words) #t))

(define (%byte? x) (and (integer? x) (<= 0 x 255)))
(define (%finite-real? x) (and (real? x) (finite? x)))
(define (%size? x) (and (%finite-real? x) (>= x 0)))
(define (%list-of test) (lambda (x) (and (list? x) (every test x))))

(define (mode? x) (or (%byte? x) (%one-of? x '(solid outline))))
(define (angle? x) (%finite-real? x))
(define (side-count? x) (and (integer? x) (>= x 3)))
(define (step-count? x) (and (integer? x) (>= x 1)))
(define (x-place? x) (%one-of? x '(left right middle center pinhole)))
(define (y-place? x) (%one-of? x '(top bottom middle center baseline pinhole)))
(define (pen-style? x) (%one-of? x '(solid dot long-dash short-dash dot-dash)))
(define (pen-cap? x) (%one-of? x '(round projecting butt)))
(define (pen-join? x) (%one-of? x '(round bevel miter)))
(define (real-valued-posn? x) (and (posn? x) (%finite-real? (posn-x x)) (%finite-real? (posn-y x))))
(define (%vertex? x) (or (real-valued-posn? x) (pulled-point? x)))

(define %anything (cons (lambda (x) #t) "anything"))
(define %an-image (cons (lambda (x) (image? x)) "an image"))
(define %a-real (cons %finite-real? "a real number"))
(define %a-size (cons %size? "a non negative real number"))
(define %a-factor (cons (lambda (x) (and (%size? x) (> x 0))) "a positive real number"))
(define %a-byte (cons %byte? "an integer between 0 and 255"))
(define %a-natural (cons (lambda (x) (and (integer? x) (>= x 0))) "a natural number"))
(define %an-angle (cons angle? "an angle in degrees"))
(define %a-mode (cons mode? "a mode"))
(define %a-color (cons (lambda (x) (image-color? x)) "an image-color"))
(define %an-ink (cons (lambda (x) (or (image-color? x) (pen? x))) "an image-color-or-pen"))
(define %a-side-count (cons side-count? "a side-count"))
(define %a-step-count (cons step-count? "a step-count"))
(define %an-x-place (cons x-place? "a x-place"))
(define %a-y-place (cons y-place? "a y-place"))
(define %a-string (cons string? "a string"))
(define %a-font-size (cons (lambda (x) (and (%byte? x) (> x 0))) "a font-size"))
(define %some-images (cons (%list-of (car %an-image)) "a list-of-images"))
(define %some-posns (cons (%list-of real-valued-posn?) "a list-of-posns"))

(define %some-vertices
  (cons (lambda (x) (and ((%list-of %vertex?) x) (>= (length x) 3))) "a list-of-at-least-three-posns-or-pulled-points"))
