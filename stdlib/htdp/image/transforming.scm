;;; Turning, stretching, mirroring and cropping.

(define (%pinhole-through matrix image) (and (%pinhole-of image) (%mapped matrix (%pinhole-of image))))

(%define-checked (rotate (angle %an-angle) (image %an-image))
  (let ((matrix (%rotation angle)))
    (%fitted (%transformed matrix (%shape-of image)) (%pinhole-through matrix image))))

(%define-checked (scale/xy (x %a-factor) (y %a-factor) (image %an-image))
  (let ((matrix (list x 0 0 y 0 0)))
    (%make-image (* x (%width-of image)) (* y (%height-of image)) (%transformed matrix (%shape-of image))
                (* y (%baseline-of image)) (%pinhole-through matrix image))))

(%define-checked (scale (factor %a-factor) (image %an-image)) (scale/xy factor factor image))

(define (%has-text? shape)
  (case (car shape)
    ((text) #t)
    ((group) (any %has-text? (cdr shape)))
    ((transform clip) (%has-text? (last shape)))
    (else #f)))

(define (%mirrored matrix image)
  (when (%has-text? (%shape-of image)) (%complain "flip: cannot flip shapes that contain text"))
  (%with-pinhole (%with-shape image (%transformed matrix (%shape-of image))) (%pinhole-through matrix image)))

(%define-checked (flip-horizontal (image %an-image)) (%mirrored (list -1 0 0 1 (%width-of image) 0) image))
(%define-checked (flip-vertical (image %an-image)) (%mirrored (list 1 0 0 -1 0 (%height-of image)) image))

(%define-checked (crop (x %a-real) (y %a-real) (width %a-size) (height %a-size) (image %an-image))
  (%make-image width height (list 'clip (%rectangular width height) (%moved (- x) (- y) (%shape-of image)))
              (min height (%baseline-of image)) (%moved-point (- x) (- y) (%pinhole-of image))))

(%define-checked (crop/align (x-place %an-x-place) (y-place %a-y-place) (width %a-size) (height %a-size)
                             (image %an-image))
  (let ((window (center-pinhole (%plain-image width height #f))))
    (crop (%x-gap x-place image window) (%y-gap y-place image window) width height image)))

;; A frozen image looks like the part of the original that it keeps.
(define freeze
  (case-lambda
    ((image) (freeze (image-width image) (image-height image) image))
    ((width height image) (crop 0 0 width height image))
    ((x y width height image) (crop x y width height image))))
