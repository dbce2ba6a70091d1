;;; Drawing on an image. A scene keeps its size and cuts off the rest, where the `add-` functions let an image grow.

(define (%with-shape image shape)
  (%make-image (%width-of image) (%height-of image) shape (%baseline-of image) (%pinhole-of image)))

;; A scene that is clipped already is not clipped twice, so that a long series of additions stays shallow.
(define (%drawn-on scene shape)
  (let ((edge (%rectangular (%width-of scene) (%height-of scene))) (old (%shape-of scene)))
    (%with-shape scene
                (list 'clip edge
                      (list 'group (if (and (eq? (car old) 'clip) (equal? (cadr old) edge)) (caddr old) old) shape)))))

(%define-checked (color-frame (ink %an-ink) (image %an-image))
  (%drawn-on image (%stroked (if (pen? ink) ink (%new-pen ink 2 'solid 'round 'round))
                           (%rectangular (%width-of image) (%height-of image)))))

(%define-checked (frame (image %an-image)) (color-frame 'black image))

(define (empty-scene width height . color)
  (when (> (length color) 1) (%wrong-count 'empty-scene 2 3 (+ 2 (length color))))
  (%check-arguments 'empty-scene (list %a-size %a-size %a-color) (cons* width height color))
  (frame (rectangle width height 'solid (if (pair? color) (car color) 'white))))

(%define-checked (place-image/align (image %an-image) (x %a-real) (y %a-real) (x-place %an-x-place) (y-place %a-y-place)
                                   (scene %an-image))
  (let* ((left (- x (%x-at x-place image))) (top (- y (%y-at y-place image)))
         (baseline (max (+ (max 0 top) (%baseline-of image)) (+ (max 0 (- top)) (%baseline-of scene)))))
    (%make-image (%width-of scene) (%height-of scene) (%shape-of (%drawn-on scene (%moved left top (%shape-of image))))
                (min baseline (%height-of scene)) (%pinhole-of scene))))

(%define-checked (place-image (image %an-image) (x %a-real) (y %a-real) (scene %an-image))
  (place-image/align image x y 'middle 'middle scene))

(%define-checked (put-image (image %an-image) (x %a-real) (y %a-real) (scene %an-image))
  (place-image image x (- (%height-of scene) y) scene))

(define (%all-placed name images posns x-place y-place scene)
  (unless (= (length images) (length posns))
    (%complain name ": expected images and posns arguments to have the same length"))
  (fold-right (lambda (image posn scene) (place-image/align image (posn-x posn) (posn-y posn) x-place y-place scene))
              scene images posns))

(%define-checked (place-images (images %some-images) (posns %some-posns) (scene %an-image))
  (%all-placed 'place-images images posns 'middle 'middle scene))

(%define-checked (place-images/align (images %some-images) (posns %some-posns) (x-place %an-x-place)
                                     (y-place %a-y-place) (scene %an-image))
  (%all-placed 'place-images/align images posns x-place y-place scene))

;;; Lines, curves and polygons

;; The image with a shape on it, grown to take in the points.
(define (%grown image shape points)
  (let* ((box (%box-around (cons* '(0 0) (list (%width-of image) (%height-of image)) points)))
         (x (- (car box))) (y (- (cadr box))))
    (%make-image (+ (caddr box) x) (+ (cadddr box) y) (%moved x y (list 'group (%shape-of image) shape))
                (+ (%baseline-of image) y) (%moved-point x y (%pinhole-of image)))))

(%define-checked (add-line (image %an-image) (x1 %a-real) (y1 %a-real) (x2 %a-real) (y2 %a-real) (ink %an-ink))
  (let ((ends (list (list x1 y1) (list x2 y2)))) (%grown image (%stroked ink (cons 'polyline ends)) ends)))

(%define-checked (scene+line (scene %an-image) (x1 %a-real) (y1 %a-real) (x2 %a-real) (y2 %a-real) (ink %an-ink))
  (%drawn-on scene (%stroked ink `(polyline (,x1 ,y1) (,x2 ,y2)))))

(%define-checked (add-polygon (image %an-image) (vertices %some-vertices) (mode %a-mode) (ink %an-ink))
  (let ((result (%grown image (%painted mode ink (cons 'polygon (%segments vertices))) (map %place-of vertices))))
    (%make-image (%width-of result) (%height-of result) (%shape-of result) (%height-of result) (%pinhole-of result))))

(%define-checked (scene+polygon (scene %an-image) (vertices %some-vertices) (mode %a-mode) (ink %an-ink))
  (%drawn-on scene (%painted mode ink (cons 'polygon (%segments vertices)))))

;; A cubic curve's start, its two control points, and its end.
(define (%control-points name image x1 y1 angle1 pull1 x2 y2 angle2 pull2 ink)
  (%check-arguments name (list %an-image %a-real %a-real %an-angle %a-real %a-real %a-real %an-angle %a-real %an-ink)
                   (list image x1 y1 angle1 pull1 x2 y2 angle2 pull2 ink))
  (let ((distance (sqrt (+ (expt (- x2 x1) 2) (expt (- y2 y1) 2)))) (start (list x1 y1)) (end (list x2 y2)))
    (list start (%toward start (* pull1 distance) angle1) (%toward end (- (* pull2 distance)) angle2) end)))

(define (%curved kind controls) (list kind (car controls) (concatenate (cdr controls))))

;; Points along the curve, each with room around it for the pen.
(define (%curve-extent controls ink)
  (define (between t points)
    (if (null? (cdr points))
        (car points)
        (between t (map (lambda (a b) (map (lambda (a b) (+ a (* t (- b a)))) a b)) points (cdr points)))))
  (let ((room (/ (if (pen? ink) (pen-width ink) 1) 2)))
    (append-map (lambda (t)
                  (let ((point (between t controls)))
                    (list (%moved-point room room point) (%moved-point (- room) (- room) point))))
                (iota 65 0.0 1/64))))

(define (add-curve image x1 y1 angle1 pull1 x2 y2 angle2 pull2 ink)
  (let ((points (%control-points 'add-curve image x1 y1 angle1 pull1 x2 y2 angle2 pull2 ink)))
    (%grown image (%stroked ink (%curved 'polyline points)) (%curve-extent points ink))))

(define (add-solid-curve image x1 y1 angle1 pull1 x2 y2 angle2 pull2 ink)
  (let ((points (%control-points 'add-solid-curve image x1 y1 angle1 pull1 x2 y2 angle2 pull2 ink)))
    (%grown image (%painted 'solid ink (%curved 'polygon points)) (%curve-extent points ink))))

(define (scene+curve scene x1 y1 angle1 pull1 x2 y2 angle2 pull2 ink)
  (let ((points (%control-points 'scene+curve scene x1 y1 angle1 pull1 x2 y2 angle2 pull2 ink)))
    (%drawn-on scene (%stroked ink (%curved 'polyline points)))))
