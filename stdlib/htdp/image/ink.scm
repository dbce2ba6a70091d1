;;; Colours and pens, and the shapes that they make of an outline.

(define %color-type (%structure-type 'color '(red green blue alpha)))
(define (%new-color red green blue alpha) (%call record %color-type red green blue alpha))
(define (color? x) (%call record-of? x %color-type))
(define color-red (%selector %color-type 'color-red 0))
(define color-green (%selector %color-type 'color-green 1))
(define color-blue (%selector %color-type 'color-blue 2))
(define color-alpha (%selector %color-type 'color-alpha 3))

(define %pen-type (%structure-type 'pen '(color width style cap join)))
(define (%new-pen color width style cap join) (%call record %pen-type color width style cap join))
(define (pen? x) (%call record-of? x %pen-type))
(define pen-color (%selector %pen-type 'pen-color 0))
(define pen-width (%selector %pen-type 'pen-width 1))
(define pen-style (%selector %pen-type 'pen-style 2))
(define pen-cap (%selector %pen-type 'pen-cap 3))
(define pen-join (%selector %pen-type 'pen-join 4))

(%define-checked (make-color (red %a-byte) (green %a-byte) (blue %a-byte) . alpha)
  (when (> (length alpha) 1) (%wrong-count 'make-color 3 4 (+ 3 (length alpha))))
  (%new-color red green blue (if (pair? alpha) (car alpha) 255)))

(%define-checked (make-pen (color %a-color) (width %a-byte) (style (cons pen-style? "a pen-style"))
                          (cap (cons pen-cap? "a pen-cap")) (join (cons pen-join? "a pen-join")))
  (%new-pen color width (%word style) (%word cap) (%word join)))

(define color make-color)
(define pen make-pen)

;; The colour as #xRRGGBBAA, or #f if the value is none. A name may have capitals and spaces.
(define (%packed x)
  (cond ((color? x) (fold (lambda (part sum) (+ (* sum 256) (exact part))) 0 (%fields x)))
        ((symbol? x) (%packed (symbol->string x)))
        ((and (string? x) (assq (string->symbol x) %named-colors)) => %opaque)
        ((string? x)
         (let ((name (string->symbol (list->string (delete #\space (string->list (string-downcase x)))))))
           (cond ((eq? name 'transparent) 0)
                 ((assq name %named-colors) => %opaque)
                 (else #f))))
        (else #f)))

(define (%opaque entry) (+ (* (cadr entry) 256) 255))

(define (%unpacked rgba)
  (define (part place) (remainder (quotient rgba place) 256))
  (if (= (part 1) 0) (%new-color 255 255 255 0) (%new-color (part #x1000000) (part #x10000) (part #x100) (part 1))))

(define (image-color? x) (and (%packed x) #t))

(define (%dashes style width)
  (map (lambda (length) (* length (max width 1)))
       (case style ((dot) '(2 5)) ((long-dash) '(4 8)) ((short-dash) '(4 4)) ((dot-dash) '(6 6 2 6)) (else '()))))

(define (%stroked ink outline)
  (if (pen? ink)
      (list 'stroke (%packed (pen-color ink)) (max 1 (pen-width ink))
            (if (eq? (pen-cap ink) 'projecting) 'square (pen-cap ink)) (pen-join ink)
            (%dashes (pen-style ink) (pen-width ink)) outline)
      (list 'stroke (%packed ink) 1 'round 'round '() outline)))

;; A number as the mode is an opacity.
(define (%painted mode ink outline)
  (cond ((eq? (%word mode) 'outline) (if (pen? ink) (%stroked ink outline) (list 'hairline (%packed ink) outline)))
        ((pen? ink) (%complain "a solid shape expects an image-color, given " (%value ink)))
        (else (let* ((rgba (%packed ink)) (alpha (remainder rgba 256)))
                (list 'fill (if (number? mode) (+ (- rgba alpha) (exact (round (* alpha mode 1/255)))) rgba)
                      outline)))))
