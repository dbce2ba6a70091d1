;;; Racket's lists: building them and taking them apart. Those that call a procedure are in folds.scm and searches.scm.

(define null '())
(define empty '())
(define (empty? x) (null? x))
(define (cons? x) (pair? x))

(define (%check-list who x) (unless (list? x) (%expected who "list?" x)))
(define (%check-natural who x) (unless (exact-nonnegative-integer? x) (%expected who "exact-nonnegative-integer?" x)))
(define (%not-a-nonempty-list who x) (%expected who "(and/c list? (not/c empty?))" x))

;; To check the whole list each time would make a recursion on it quadratic, so these look one pair ahead.
(define (first items)
  (if (and (pair? items) (or (pair? (cdr items)) (null? (cdr items)))) (car items) (%not-a-nonempty-list 'first items)))
(define (rest items)
  (if (and (pair? items) (or (pair? (cdr items)) (null? (cdr items)))) (cdr items) (%not-a-nonempty-list 'rest items)))

(define (%nth who items index)
  (let loop ((rest items) (index index))
    (cond ((not (pair? rest))
           (%check-list who items)
           (raise-arguments-error who "list contains too few elements" "list" items))
          ((= index 0) (car rest))
          (else (loop (cdr rest) (- index 1))))))

(define (second items) (%nth 'second items 1))
(define (third items) (%nth 'third items 2))
(define (fourth items) (%nth 'fourth items 3))
(define (fifth items) (%nth 'fifth items 4))
(define (sixth items) (%nth 'sixth items 5))
(define (seventh items) (%nth 'seventh items 6))
(define (eighth items) (%nth 'eighth items 7))
(define (ninth items) (%nth 'ninth items 8))
(define (tenth items) (%nth 'tenth items 9))

(define (last items)
  (if (and (pair? items) (list? items)) (list-ref items (- (length items) 1)) (%not-a-nonempty-list 'last items)))

(define (list* first . more)
  (let loop ((first first) (more more))
    (if (null? more) first (cons first (loop (car more) (cdr more))))))

(define (append* . lists) (%apply append (%apply list* lists)))

(define* (range a [b #f] [step 1])
  (let ((start (if b a 0)) (end (or b a)))
    (let loop ((n start) (done '()))
      (if (if (< step 0) (> n end) (< n end)) (loop (+ n step) (cons n done)) (reverse done)))))

(define* (inclusive-range start end [step 1])
  (let loop ((n start) (done '()))
    (if (if (< step 0) (>= n end) (<= n end)) (loop (+ n step) (cons n done)) (reverse done))))

;;; Splitting

(define (%too-short who items count) (%expected who (format "a list with at least ~a elements" count) items))

(define (%split who items count receive)
  (%check-natural who count)
  (let loop ((rest items) (left count) (taken '()))
    (cond ((= left 0) (receive (reverse taken) rest))
          ((pair? rest) (loop (cdr rest) (- left 1) (cons (car rest) taken)))
          (else (%too-short who items count)))))

(define (take items count) (%split 'take items count (lambda (front back) front)))
(define (drop items count) (%split 'drop items count (lambda (front back) back)))
(define (split-at items count) (%split 'split-at items count values))

(define (%before-last who items count)
  (%check-natural who count)
  (if (< (length items) count) (%too-short who items count) (- (length items) count)))

(define (take-right items count) (list-tail items (%before-last 'take-right items count)))
(define (drop-right items count) (take items (%before-last 'drop-right items count)))
(define (split-at-right items count) (split-at items (%before-last 'split-at-right items count)))

(define (list-set items index x) (list-update items index (lambda (old) x)))

(define (list-update items index update)
  (list-ref items index)
  (%split 'list-update items index (lambda (front back) (append front (cons (update (car back)) (cdr back))))))

;;; Rearranging

(define (flatten tree)
  (let gather ((tree tree) (after '()))
    (cond ((pair? tree) (gather (car tree) (gather (cdr tree) after)))
          ((null? tree) after)
          (else (cons tree after)))))

(define* (add-between items x #:before-last [last-x x])
  (%check-list 'add-between items)
  (let loop ((rest items))
    (if (or (null? rest) (null? (cdr rest)))
        rest
        (cons (car rest) (cons (if (null? (cddr rest)) last-x x) (loop (cdr rest)))))))

(define (shuffle items) (map cdr (sort (map (lambda (x) (cons (random) x)) items) < #:key car)))

(define (cartesian-product . lists)
  (foldr (lambda (items tails) (append-map (lambda (x) (map (lambda (tail) (cons x tail)) tails)) items)) '(()) lists))

(define* (combinations items [size #f])
  (cond ((not size) (foldl (lambda (x sets) (append sets (map (lambda (set) (append set (list x))) sets))) '(()) items))
        ((= size 0) '(()))
        ((null? items) '())
        (else (append (map (lambda (set) (cons (car items) set)) (combinations (cdr items) (- size 1)))
                      (combinations (cdr items) size)))))

;; In Racket's order: each item in turn, from the last, ends the permutations of the others.
(define (permutations items)
  (let arrange ((items items) (after '()))
    (if (null? items)
        (list after)
        (append-map (lambda (index)
                      (%split 'permutations items index
                              (lambda (front back) (arrange (append front (cdr back)) (cons (car back) after)))))
                    (range (- (length items) 1) -1 -1)))))
