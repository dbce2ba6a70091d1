;;; SRFI 1's lists as sets. `same?` always gets an element of an earlier list first.

(define (%subset? same? a b) (every (lambda (x) (and (member x b same?) #t)) a))
(define (%flipped f) (lambda (a b) (f b a)))

(define (lset<= same? . sets)
  (or (null? sets) (every (lambda (a b) (%subset? same? a b)) sets (cdr sets))))

(define (lset= same? . sets)
  (or (null? sets) (every (lambda (a b) (and (%subset? same? a b) (%subset? (%flipped same?) b a))) sets (cdr sets))))

(define (lset-adjoin same? set . items)
  (fold (lambda (x set) (if (member x set (%flipped same?)) set (cons x set))) set items))

(define (lset-union same? . sets)
  (reduce (lambda (set union) (if (null? union) set (apply lset-adjoin same? union set))) '() sets))

(define (lset-intersection same? set . others)
  (filter (lambda (x) (every (lambda (other) (member x other same?)) others)) set))

(define (lset-diff+intersection same? set . others)
  (partition (lambda (x) (not (any (lambda (other) (member x other same?)) others))) set))

(define (lset-difference same? set . others)
  (let-values (((difference rest) (apply lset-diff+intersection same? set others))) difference))

(define (lset-xor same? . sets)
  (reduce (lambda (b a) (append (lset-difference (%flipped same?) b a) (lset-difference same? a b))) '() sets))

(define lset-union! lset-union)
(define lset-intersection! lset-intersection)
(define lset-difference! lset-difference)
(define lset-xor! lset-xor)
(define lset-diff+intersection! lset-diff+intersection)
