;;; Racket's procedures on vectors, with racket/vector.

(define* (make-vector count [fill 0]) (%call make-vector count fill))
(define (build-vector count f) (list->vector (build-list count f)))
(define (vector-immutable . items) (list->vector items))
(define (vector->immutable-vector items) (vector-copy items))
(define (vector->values items) (%apply values (vector->list items)))
(define (vector-empty? items) (= (vector-length items) 0))

(define (vector-map! f items . more)
  (vector-copy! items 0 (%apply vector-map (list* f items more)))
  items)

(define (vector-set*! items . changes)
  (unless (null? changes)
    (vector-set! items (car changes) (cadr changes))
    (%apply vector-set*! (cons items (cddr changes)))))

(define (vector-take items count) (vector-copy items 0 count))
(define (vector-drop items count) (vector-copy items count))
(define (vector-take-right items count) (vector-copy items (- (vector-length items) count)))
(define (vector-drop-right items count) (vector-copy items 0 (- (vector-length items) count)))
(define (vector-split-at items count) (values (vector-take items count) (vector-drop items count)))
(define (vector-split-at-right items count) (vector-split-at items (- (vector-length items) count)))

(define (vector-filter keep? items) (list->vector (filter keep? (vector->list items))))
(define (vector-filter-not drop? items) (list->vector (filter-not drop? (vector->list items))))
(define (vector-count test . vectors) (%apply count (cons test (map vector->list vectors))))
(define (vector-argmin f items) (argmin f (vector->list items)))
(define (vector-argmax f items) (argmax f (vector->list items)))
(define (vector-member x items) (index-of (vector->list items) x))
(define (vector-memv x items) (index-of (vector->list items) x eqv?))
(define (vector-memq x items) (index-of (vector->list items) x eq?))

(define* (vector-sort items less? #:key [key #f]) (list->vector (sort (vector->list items) less? #:key key)))
(define* (vector-sort! items less? #:key [key #f]) (vector-copy! items 0 (vector-sort items less? #:key key)))
