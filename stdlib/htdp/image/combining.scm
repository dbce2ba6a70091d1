;;; Putting images together. The result has the pinhole of the first argument.

;; `second` lies at (x, y) from `first`. `order` is `over` if `first` is in front, and otherwise `under`.
(define (%joined order first x y second)
  (let* ((x1 (max 0 (- x))) (y1 (max 0 (- y))) (x2 (max 0 x)) (y2 (max 0 y))
         (shapes (list (%moved x1 y1 (%shape-of first)) (%moved x2 y2 (%shape-of second)))))
    (%make-image (max (+ x1 (%width-of first)) (+ x2 (%width-of second)))
                (max (+ y1 (%height-of first)) (+ y2 (%height-of second)))
                (cons 'group (if (eq? order 'over) (reverse shapes) shapes))
                (max (+ y1 (%baseline-of first)) (+ y2 (%baseline-of second)))
                (%moved-point x1 y1 (%pinhole-of first)))))

(define (%pinhole-needed image)
  (or (%pinhole-of image)
      (%complain "when x-place or y-place is \"pinhole\", then all of the arguments must have pinholes")))

(define (%x-at place image)
  (case (%word place)
    ((left) 0)
    ((right) (%width-of image))
    ((pinhole) (car (%pinhole-needed image)))
    (else (/ (%width-of image) 2))))

(define (%y-at place image)
  (case (%word place)
    ((top) 0)
    ((bottom) (%height-of image))
    ((baseline) (%baseline-of image))
    ((pinhole) (cadr (%pinhole-needed image)))
    (else (/ (%height-of image) 2))))

(define (%x-gap place first second) (- (%x-at place first) (%x-at place second)))
(define (%y-gap place first second) (- (%y-at place first) (%y-at place second)))

(define (%aligned order x-place y-place first x y second)
  (%joined order first (+ x (%x-gap x-place first second)) (+ y (%y-gap y-place first second)) second))

(define (%stacked order x-place y-place images)
  (reduce (lambda (next so-far) (%aligned order x-place y-place so-far 0 0 next)) #f images))

(%define-checked (overlay (a %an-image) (b %an-image) . more) (%stacked 'over 'middle 'middle (cons* a b more)))
(%define-checked (underlay (a %an-image) (b %an-image) . more) (%stacked 'under 'middle 'middle (cons* a b more)))

(%define-checked (overlay/align (x-place %an-x-place) (y-place %a-y-place) (a %an-image) (b %an-image) . more)
  (%stacked 'over x-place y-place (cons* a b more)))

(%define-checked (underlay/align (x-place %an-x-place) (y-place %a-y-place) (a %an-image) (b %an-image) . more)
  (%stacked 'under x-place y-place (cons* a b more)))

(%define-checked (overlay/xy (a %an-image) (x %a-real) (y %a-real) (b %an-image)) (%joined 'over a x y b))
(%define-checked (underlay/xy (a %an-image) (x %a-real) (y %a-real) (b %an-image)) (%joined 'under a x y b))

(%define-checked (overlay/offset (a %an-image) (x %a-real) (y %a-real) (b %an-image))
  (%aligned 'over 'middle 'middle a x y b))
(%define-checked (underlay/offset (a %an-image) (x %a-real) (y %a-real) (b %an-image))
  (%aligned 'under 'middle 'middle a x y b))

(%define-checked (overlay/align/offset (x-place %an-x-place) (y-place %a-y-place) (a %an-image) (x %a-real) (y %a-real)
                                       (b %an-image))
  (%aligned 'over x-place y-place a x y b))

(%define-checked (underlay/align/offset (x-place %an-x-place) (y-place %a-y-place) (a %an-image) (x %a-real) (y %a-real)
                                        (b %an-image))
  (%aligned 'under x-place y-place a x y b))

(%define-checked (beside/align (place %a-y-place) (a %an-image) (b %an-image) . more)
  (fold (lambda (next so-far) (%joined 'over so-far (%width-of so-far) (%y-gap place so-far next) next))
        a (cons b more)))

(%define-checked (above/align (place %an-x-place) (a %an-image) (b %an-image) . more)
  (fold (lambda (next so-far) (%joined 'over so-far (%x-gap place so-far next) (%height-of so-far) next))
        a (cons b more)))

(%define-checked (beside (a %an-image) (b %an-image) . more) (apply beside/align 'middle a b more))
(%define-checked (above (a %an-image) (b %an-image) . more) (apply above/align 'middle a b more))

;;; Pinholes

(%define-checked (put-pinhole (x %a-real) (y %a-real) (image %an-image)) (%with-pinhole image (list x y)))
(%define-checked (center-pinhole (image %an-image)) (put-pinhole (%x-at 'middle image) (%y-at 'middle image) image))
(%define-checked (clear-pinhole (image %an-image)) (%with-pinhole image #f))
(%define-checked (pinhole-x (image %an-image)) (and (%pinhole-of image) (car (%pinhole-of image))))
(%define-checked (pinhole-y (image %an-image)) (and (%pinhole-of image) (cadr (%pinhole-of image))))

(define (%by-pinholes order images)
  (%stacked order 'pinhole 'pinhole
            (map (lambda (image) (if (%pinhole-of image) image (center-pinhole image))) images)))

(%define-checked (overlay/pinhole (a %an-image) (b %an-image) . more) (%by-pinholes 'over (cons* a b more)))
(%define-checked (underlay/pinhole (a %an-image) (b %an-image) . more) (%by-pinholes 'under (cons* a b more)))
