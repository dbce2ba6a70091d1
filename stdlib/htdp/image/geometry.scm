;;; Images as drawings, and where their shapes lie. A point is (x y), and a box is (left top right bottom).

;; The pinhole is a point, or #f.
(define (%make-image width height shape baseline pinhole)
  (%note-an-image!)
  (%call record %image-type width height shape baseline pinhole))

(define (%width-of image) (%call record-ref image %image-type 0))
(define (%height-of image) (%call record-ref image %image-type 1))
(define (%shape-of image) (%call record-ref image %image-type 2))
(define (%baseline-of image) (%call record-ref image %image-type 3))
(define (%pinhole-of image) (%call record-ref image %image-type 4))

(define (%plain-image width height shape) (%make-image width height shape height #f))

(define (%with-pinhole image pinhole)
  (%make-image (%width-of image) (%height-of image) (%shape-of image) (%baseline-of image) pinhole))

;; A Racket program needs these too.
(define (image? x) (%image? x))
(define (equal? a b) (%equal? a b))

(define (%whole x) (exact (round x)))

(%define-checked (image-width (image %an-image)) (%whole (%width-of image)))
(%define-checked (image-height (image %an-image)) (%whole (%height-of image)))
(%define-checked (image-baseline (image %an-image)) (%whole (%baseline-of image)))

;;; Angles are in degrees, and turn counterclockwise. The right angles are exact.

(define %degree (/ (atan 1) 45))

(define (%cosine angle)
  (let ((quarters (/ (exact angle) 90)))
    (if (integer? quarters) (list-ref '(1 0 -1 0) (modulo quarters 4)) (cos (* angle %degree)))))

(define (%sine angle) (%cosine (- 90 angle)))

;; The point at a distance and an angle from another. The y axis points down.
(define (%toward from distance angle)
  (list (+ (car from) (* distance (%cosine angle))) (- (cadr from) (* distance (%sine angle)))))

;;; Matrices, as a drawing's `transform` takes them

(define (%translation x y) (list 1 0 0 1 x y))
(define (%rotation angle) (list (%cosine angle) (- (%sine angle)) (%sine angle) (%cosine angle) 0 0))

(define (%mapped matrix point)
  (apply (lambda (a b c d e f x y) (list (+ (* a x) (* c y) e) (+ (* b x) (* d y) f))) (append matrix point)))

(define (%composed outer inner)
  (let ((linear (append (take outer 4) '(0 0))))
    (append (%mapped linear (take inner 2)) (%mapped linear (take (drop inner 2) 2)) (%mapped outer (drop inner 4)))))

(define (%transformed matrix shape) (cons 'transform (append matrix (list shape))))
(define (%moved x y shape) (if (and (zero? x) (zero? y)) shape (list 'transform 1 0 0 1 x y shape)))
(define (%moved-point x y point) (and point (list (+ x (car point)) (+ y (cadr point)))))

;;; Bounds

(define (%rectangular width height) `(polygon (0 0) (,width 0) (,width ,height) (0 ,height)))

(define (%box-around points)
  (let ((xs (map car points)) (ys (map cadr points)))
    (list (apply min xs) (apply min ys) (apply max xs) (apply max ys))))

;; Points whose box is that of a shape or an outline, seen through the matrix. They go in front of `found`.
(define (%extremes shape matrix found)
  (define (corners parts) (map (lambda (segment) (%mapped matrix (take-right segment 2))) parts))
  (case (car shape)
    ((group) (fold (lambda (part found) (%extremes part matrix found)) found (cdr shape)))
    ((transform) (%extremes (last shape) (%composed matrix (take (cdr shape) 6)) found))
    ((clip) (%extremes (cadr shape) matrix found))
    ((polygon) (append (corners (cdr shape)) found))
    ;; Racket gives a line one more pixel each way.
    ((polyline)
     (let ((ends (corners (cdr shape)))) (append ends (map (lambda (end) (%moved-point 1 1 end)) ends) found)))
    ((ellipse)
     (let* ((x (/ (cadr shape) 2)) (y (/ (caddr shape) 2)) (centre (%mapped matrix (list x y)))
            (reach (lambda (a c) (sqrt (+ (expt (* a x) 2) (expt (* c y) 2)))))
            (across (reach (car matrix) (caddr matrix))) (down (reach (cadr matrix) (cadddr matrix))))
       (cons* (%moved-point across down centre) (%moved-point (- across) (- down) centre) found)))
    ((text) found)
    (else (%extremes (last shape) matrix found))))

;; The image of a shape, moved so that its box starts at the origin.
(define (%fitted shape pinhole)
  (let* ((box (%box-around (%extremes shape (%translation 0 0) '()))) (x (- (car box))) (y (- (cadr box)))
         (height (+ (cadddr box) y)))
    (%make-image (+ (caddr box) x) height (%moved x y shape) height (%moved-point x y pinhole))))
