;; The first three lines of this file were inserted by DrRacket. They record metadata
;; about the language level of this file in a form that our tools can easily process.
#reader(lib "htdp-beginner-reader.ss" "lang")((modname bsl-rover) (read-case-sensitive #t) (teachpacks ((lib "image.rkt" "teachpack" "2htdp"))) (htdp-settings #(#t constructor repeating-decimal #f #t none #f ((lib "image.rkt" "teachpack" "2htdp")) #f)))
; A rover drives over a field and picks up stones.
(define WIDTH 120)
(define HEIGHT (* WIDTH 0.5))
(define FIELD (empty-scene WIDTH HEIGHT))
(define ROVER (overlay/align "middle" "bottom" (rectangle 14 4 "solid" "gray") (triangle 12 "solid" "orange")))
(define STONE (circle 2 "solid" "black"))

(define-struct rover [place heading load])
(define-struct world [rover stones])

(define (rover-template r)
  (... (rover-place r) ... (rover-heading r) ... (rover-load r) ...))

(define START (make-world (make-rover (make-posn 10 10) "east" 0)
                          (cons (make-posn 20 10) (cons (make-posn 50 40) '()))))

(check-expect (ahead (make-posn 1 1) "south") (make-posn 1 11))
(check-error (ahead (make-posn 1 1) "up") "ahead: no such heading: up")
(check-error (ahead 5 "east") "posn-x: expects a posn, given 5")
(define (ahead p heading)
  (cond [(string=? heading "east") (make-posn (+ (posn-x p) 10) (posn-y p))]
        [(string=? heading "south") (make-posn (posn-x p) (+ (posn-y p) 10))]
        [else (error 'ahead "no such heading: " heading)]))

(check-expect (rover-load (world-rover (tick START))) 1)
(check-expect (length (world-stones (tick (tick START)))) 1)
(define (tick w)
  (arrive (ahead (rover-place (world-rover w)) (rover-heading (world-rover w))) (world-rover w) (world-stones w)))

(define (arrive p r stones)
  (make-world (make-rover p (rover-heading r) (if (member? p stones) (add1 (rover-load r)) (rover-load r)))
              (remove p stones)))

(check-expect (draw-stones '()) FIELD)
(check-expect (draw-stones (world-stones START)) (place-image STONE 50 40 (place-image STONE 20 10 FIELD)))
(check-expect (draw-stones (cons (make-posn -20 0) '())) FIELD)
(define (draw-stones stones)
  (cond [(empty? stones) FIELD]
        [(cons? stones) (place-image STONE (posn-x (first stones)) (posn-y (first stones)) (draw-stones (rest stones)))]))

(check-within (distance (make-posn 1 1)) 1.41 0.01)
(check-expect (distance (make-posn 0.3 0.4)) 0.5)
(check-range (distance (make-posn 3 3)) 4 5)
(check-member-of (random 2) 0 1)
(check-random (make-posn (random WIDTH) (random HEIGHT)) (make-posn (random 120) (random 60)))
(check-satisfied (world-stones START) cons?)
(define (distance p) (sqrt (+ (sqr (posn-x p)) (sqr (posn-y p)))))

(tick START)
ROVER
(image-height ROVER)
(distance (make-posn 1 2))
(/ HEIGHT 7)
(string-append "load: " (number->string 0.25))
(explode "go")
(and (rover? START) (/ 1 0))
