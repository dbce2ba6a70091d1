#lang htdp/isl+
(require 2htdp/image)

(define (size image) (list (image-width image) (image-height image)))
(define TILE (square 6 "solid" "teal"))
(define PAGE (empty-scene 40 30))

(check-expect (row 3) (rectangle 18 6 "solid" "teal"))
(check-expect (above (row 2) (row 2)) (scale 2 TILE))
(check-expect (rotate 90 (row 2)) (above TILE TILE))
(check-expect (list (row 1)) (list TILE))
(define (row n) (foldr beside empty-image (make-list n TILE)))

(check-expect (carpet 0) (triangle 8 "outline" "red"))
(check-expect (size (carpet 2)) '(32 28))
(define (carpet depth)
  (if (zero? depth)
      (triangle 8 'outline 'red)
      (local [(define part (carpet (sub1 depth)))] (above part (beside part part)))))

(check-expect (trail (list (make-posn 2 2) (make-posn 30 2) (make-posn 30 20)))
              (scene+line (scene+line PAGE 2 2 30 2 "blue") 30 2 30 20 "blue"))
(define (trail points)
  (if (empty? (rest points))
      PAGE
      (scene+line (trail (rest points))
                  (posn-x (first points)) (posn-y (first points)) (posn-x (second points)) (posn-y (second points))
                  "blue")))

(check-expect (text "ab" 12 "black") (text "ab" 12 'black))
(check-error (circle -1 "solid" "red") "circle: expects a non negative real number as first argument, given -1")

(list (equal? (text "ab" 12 "black") (text "ba" 12 "black"))
      (equal? (overlay TILE (circle 2 "solid" "red")) TILE)
      (equal? (underlay TILE (circle 2 "solid" "red")) TILE)
      (equal? (flip-horizontal (right-triangle 5 9 "solid" "red")) (right-triangle 5 9 "solid" "red"))
      (image=? (crop 0 0 6 6 (row 3)) TILE))
(map size (list (star 10 "solid" "gold") (rotate 45 TILE) (regular-polygon 10 6 "outline" "black") (line 10 -4 "red")
                (overlay/xy TILE -3 8 TILE) (add-line TILE 0 0 20 -5 "red") (ellipse 7 3 128 "blue") (frame TILE)))
(image->color-list (beside (square 1 "solid" (make-color 1 2 3)) (square 1 "solid" "Light Blue")))
(list TILE (image? TILE) (image? 1))
