;;; The basic images, and the polygons.

(%define-checked (rectangle (width %a-size) (height %a-size) (mode %a-mode) (ink %an-ink))
  (%plain-image width height (%painted mode ink (%rectangular width height))))

(%define-checked (square (side %a-size) (mode %a-mode) (ink %an-ink)) (rectangle side side mode ink))

(%define-checked (ellipse (width %a-size) (height %a-size) (mode %a-mode) (ink %an-ink))
  (%plain-image width height (%painted mode ink (list 'ellipse width height))))

(%define-checked (circle (radius %a-size) (mode %a-mode) (ink %an-ink)) (ellipse (* 2 radius) (* 2 radius) mode ink))

(define empty-image (%plain-image 0 0 (list 'fill 0 (%rectangular 0 0))))

(%define-checked (line (x %a-real) (y %a-real) (ink %an-ink)) (%fitted (%stroked ink `(polyline (0 0) (,x ,y))) #f))

(define (%figure mode ink segments) (%fitted (%painted mode ink (cons 'polygon segments)) #f))

(%define-checked (wedge (radius %a-size) (angle %an-angle) (mode %a-mode) (ink %an-ink))
  (define (rim angle) (%toward '(0 0) radius angle))
  (define (arc from to)
    (let ((pull (* radius 4/3 (tan (* (- to from) %degree 1/4)))))
      (append (%toward (rim from) pull (+ from 90)) (%toward (rim to) pull (- to 90)) (rim to))))
  (let* ((end (if (<= 0 angle 360) angle (- angle (* 360 (floor (/ angle 360))))))
         (starts (filter (lambda (start) (< start end)) '(0 90 180 270))))
    (%figure mode ink (cons* '(0 0) (rim 0) (map (lambda (start) (arc start (min end (+ start 90)))) starts)))))

;;; Regular polygons stand on a side.

(define (%regular-corners side count)
  (let loop ((index 0) (corner '(0 0)))
    (if (= index count) '() (cons corner (loop (+ index 1) (%toward corner side (/ (* 360 index) count)))))))

(%define-checked (regular-polygon (side %a-size) (count %a-side-count) (mode %a-mode) (ink %an-ink))
  (%figure mode ink (%regular-corners side count)))

(%define-checked (triangle (side %a-size) (mode %a-mode) (ink %an-ink)) (regular-polygon side 3 mode ink))

(%define-checked (star-polygon (side %a-size) (count %a-side-count) (step %a-step-count) (mode %a-mode) (ink %an-ink))
  (unless (= (gcd count step) 1)
    (%complain "star-polygon: expects a number that is relatively prime to the side-count (" count
               ") as third argument, given " step))
  (let ((corners (list->vector (%regular-corners side count))))
    (define (corner index) (vector-ref corners (exact (modulo (* index step) count))))
    (%figure mode ink (list-tabulate (exact count) corner))))

(%define-checked (star (side %a-size) (mode %a-mode) (ink %an-ink)) (star-polygon side 5 2 mode ink))

(%define-checked (radial-star (count (cons (lambda (x) (and (integer? x) (>= x 2))) "an integer greater than 2"))
                             (inner %a-size) (outer %a-size) (mode %a-mode) (ink %an-ink))
  (define (corner index) (%toward '(0 0) (- (if (even? index) inner outer) 1) (/ (* 180 index) count)))
  (%figure mode ink (list-tabulate (exact (* 2 count)) corner)))

(%define-checked (rhombus (side %a-size) (angle %an-angle) (mode %a-mode) (ink %an-ink))
  (let ((x (* side (%sine (/ angle 2)))) (y (* side (%cosine (/ angle 2)))))
    (%figure mode ink `((0 ,y) (,x 0) (0 ,(- y)) (,(- x) 0)))))

;;; Triangles. The sides a, b and c face the corners A, B and C, and c is level.

(%define-checked (right-triangle (width %a-size) (height %a-size) (mode %a-mode) (ink %an-ink))
  (%figure mode ink `((0 0) (,width ,height) (0 ,height))))

(%define-checked (isosceles-triangle (side %a-size) (angle %an-angle) (mode %a-mode) (ink %an-ink))
  (%figure mode ink (list '(0 0) (%toward '(0 0) side (- (/ angle 2) 90)) (%toward '(0 0) side (- -90 (/ angle 2))))))

(define (%third-side b c angle) (sqrt (max 0 (- (+ (* b b) (* c c)) (* 2 b c (%cosine angle))))))
(define (%by-sines side its-angle angle) (/ (* side (%sine angle)) (%sine its-angle)))

(%define-checked (triangle/sss (a %a-size) (b %a-size) (c %a-size) (mode %a-mode) (ink %an-ink))
  (when (> (* 2 (max a b c)) (+ a b c 1e-9))
    (%complain "triangle/sss: the given side lengths will not form a triangle " (%value a) ", " (%value b) ", and, "
               (%value c)))
  (let ((x (if (zero? c) 0 (/ (- (+ (* b b) (* c c)) (* a a)) (* 2 c)))))
    (%figure mode ink `((0 0) (,c 0) (,x ,(sqrt (max 0 (- (* b b) (* x x)))))))))

(%define-checked (triangle/ass (A %an-angle) (b %a-size) (c %a-size) (mode %a-mode) (ink %an-ink))
  (triangle/sss (%third-side b c A) b c mode ink))

(%define-checked (triangle/sas (a %a-size) (B %an-angle) (c %a-size) (mode %a-mode) (ink %an-ink))
  (triangle/sss a (%third-side a c B) c mode ink))

(%define-checked (triangle/ssa (a %a-size) (b %a-size) (C %an-angle) (mode %a-mode) (ink %an-ink))
  (triangle/sss a b (%third-side a b C) mode ink))

(%define-checked (triangle/aas (A %an-angle) (B %an-angle) (c %a-size) (mode %a-mode) (ink %an-ink))
  (triangle/sss (%by-sines c (- 180 A B) A) (%by-sines c (- 180 A B) B) c mode ink))

(%define-checked (triangle/asa (A %an-angle) (b %a-size) (C %an-angle) (mode %a-mode) (ink %an-ink))
  (triangle/sss (%by-sines b (- 180 A C) A) b (%by-sines b (- 180 A C) C) mode ink))

(%define-checked (triangle/saa (a %a-size) (B %an-angle) (C %an-angle) (mode %a-mode) (ink %an-ink))
  (triangle/sss a (%by-sines a (- 180 B C) B) (%by-sines a (- 180 B C) C) mode ink))

;;; Polygons by their corners. A pulled point bends the sides on its left and right.

(define %pulled-point-type (%structure-type 'pulled-point '(lpull langle x y rpull rangle)))
(define (pulled-point? x) (%call record-of? x %pulled-point-type))
(define pulled-point-lpull (%selector %pulled-point-type 'pulled-point-lpull 0))
(define pulled-point-langle (%selector %pulled-point-type 'pulled-point-langle 1))
(define pulled-point-x (%selector %pulled-point-type 'pulled-point-x 2))
(define pulled-point-y (%selector %pulled-point-type 'pulled-point-y 3))
(define pulled-point-rpull (%selector %pulled-point-type 'pulled-point-rpull 4))
(define pulled-point-rangle (%selector %pulled-point-type 'pulled-point-rangle 5))

(%define-checked (make-pulled-point (lpull %a-real) (langle %an-angle) (x %a-real) (y %a-real) (rpull %a-real)
                                    (rangle %an-angle))
  (%call record %pulled-point-type lpull langle x y rpull rangle))

(define pulled-point make-pulled-point)

(define (%place-of vertex) (if (posn? vertex) (%fields vertex) (list (pulled-point-x vertex) (pulled-point-y vertex))))

(define (%segments vertices)
  (define (control vertex other pull angle)
    (let ((from (%place-of vertex)))
      (if (posn? vertex)
          from
          (map (lambda (start along) (+ start (* (pull vertex) along)))
               from
               (%mapped (%rotation (angle vertex)) (map - (%place-of other) from))))))
  (define (side from to)
    (append (control from to pulled-point-rpull pulled-point-rangle)
            (control to from pulled-point-lpull pulled-point-langle)
            (%place-of to)))
  (if (every posn? vertices)
      (map %place-of vertices)
      (cons (%place-of (car vertices)) (map side vertices (append (cdr vertices) (list (car vertices)))))))

(%define-checked (polygon (vertices %some-vertices) (mode %a-mode) (ink %an-ink))
  (%figure mode ink (%segments vertices)))

(%define-checked (pulled-regular-polygon (side %a-size) (count %a-side-count) (pull %a-size) (angle %an-angle)
                                        (mode %a-mode) (ink %an-ink))
  (define (pulled corner) (make-pulled-point pull angle (car corner) (cadr corner) pull (- angle)))
  (polygon (map pulled (%regular-corners side count)) mode ink))

;;; Pixels

(%define-checked (image->color-list (image %an-image)) (map %unpacked (%call drawing-pixels image)))

(%define-checked (color-list->bitmap (colors (cons (%list-of image-color?) "a color-list")) (width %a-natural)
                                     (height %a-natural))
  (define (pixel color index)
    (%moved (remainder index width) (quotient index width) (%painted 'solid color (%rectangular 1 1))))
  (unless (= (length colors) (* width height))
    (%complain "color-list->bitmap: the length of the color list to match the product of the width and the height, "
               "but the list has " (length colors) " elements and the width and height are " width " and " height))
  (%plain-image width height
                (cons* 'group (list 'fill 0 (%rectangular width height)) (map pixel colors (iota (length colors))))))

(%define-checked (save-svg-image (image %an-image) (file %a-string))
  (call-with-output-file file (lambda (port) (write-string (%call drawing->svg image) port))))

(define (%no-picture-files name) (lambda arguments (%complain name ": pictures in files are not supported")))

(define bitmap/file (%no-picture-files 'bitmap/file))
(define bitmap/url (%no-picture-files 'bitmap/url))
(define save-image (%no-picture-files 'save-image))

(define-syntax bitmap
  (syntax-rules ()
    ((_ path) ((%no-picture-files 'bitmap)))))
