;;; Text. Its size depends on the fonts of the machine; these are the measures that Racket gives on Debian.

;; How far each character from the space to the tilde advances in DejaVu Sans, in 2048ths of the font's size.
(define %advances
  '#(651 821 942 1716 1303 1946 1597 563 799 799 1024 1716 651 739 651 690 1303 1303 1303 1303 1303 1303 1303 1303 1303
     1303 690 690 1716 1716 1716 1087 2048 1401 1405 1430 1577 1294 1178 1587 1540 604 604 1343 1141 1767 1532 1612
     1235 1612 1423 1300 1251 1499 1401 2025 1403 1251 1403 799 690 799 1716 1024 1024 1255 1300 1126 1300 1260 721
     1300 1298 569 569 1186 569 1995 1298 1253 1300 1300 842 1067 803 1298 1212 1675 1212 1212 1075 1303 690 1303
     1716))

(define (%advance char size is-fixed)
  (let* ((code (char->integer char))
         (units (cond (is-fixed 1233)
                      ((<= 32 code 126) (vector-ref %advances (- code 32)))
                      ((< code #x2190) 1300)
                      (else 2048))))
    (floor (+ (* size units 1/2048) 1/2))))

;; The clear rectangle gives the text its extent when it is turned.
(define (%text-line string size color font)
  (let* ((is-fixed (eq? (car font) 'monospace))
         (ascent (ceiling (* size 1901/2048)))
         (height (+ ascent (ceiling (* size 483/2048))))
         (offsets (fold (lambda (char offsets) (cons (+ (car offsets) (%advance char size is-fixed)) offsets))
                        '(0)
                        (string->list string))))
    (%make-image (car offsets) height
                (list 'group
                      (list 'fill 0 (%rectangular (car offsets) height))
                      (%moved 0 ascent (list 'text (%packed color) size font string (reverse (cdr offsets)))))
                ascent #f)))

(define (%text-lines string size color font)
  (reduce (lambda (line earlier) (above/align 'left earlier line))
          #f
          (map (lambda (line) (%text-line line (exact size) color font)) (string-split string #\newline))))

(%define-checked (text (string %a-string) (size %a-font-size) (color %a-color))
  (%text-lines string size color '(|DejaVu Sans, Verdana, sans-serif| normal normal none)))

(define (%a-choice words name) (cons (lambda (x) (%one-of? x words)) name))

(%define-checked (text/font (string %a-string) (size %a-font-size) (color %a-color)
                           (face (cons (lambda (x) (or (not x) (string? x))) "a face"))
                           (family (%a-choice '(default decorative roman script swiss modern symbol system) "a family"))
                           (style (%a-choice '(normal italic slant) "a style"))
                           (weight (%a-choice '(normal bold light) "a weight"))
                           (is-underlined %anything))
  (%text-lines string size color
               (list (case (%word family)
                       ((modern) 'monospace)
                       ((roman) 'serif)
                       (else '|DejaVu Sans, Verdana, sans-serif|))
                     (case (%word style) ((slant) 'oblique) (else => values))
                     (case (%word weight) ((light) 'lighter) (else => values))
                     (if is-underlined 'underline 'none))))
