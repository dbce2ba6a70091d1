;;; Boxes and mutable pairs.

(define %box-type (%call record-type 'box '(content) 'box))

(define (box x) (%call record %box-type x))
(define (box-immutable x) (box x))
(define (box? x) (%call record-of? x %box-type))
(define (unbox b) (if (%call record-of? b %box-type) (%call record-ref b %box-type 0) (%expected 'unbox "box?" b)))

(define (set-box! b x)
  (if (%call record-of? b %box-type)
      (%call record-set! b %box-type 0 x)
      (%expected 'set-box! "(and/c box? (not/c immutable?))" b)))

(define %mpair-type (%call record-type 'mpair '(mcar mcdr) 'mcons))

(define (mcons a b) (%call record %mpair-type a b))
(define (mpair? x) (%call record-of? x %mpair-type))
(define (%mpair who x) (if (%call record-of? x %mpair-type) x (%expected who "mpair?" x)))
(define (mcar x) (%call record-ref (%mpair 'mcar x) %mpair-type 0))
(define (mcdr x) (%call record-ref (%mpair 'mcdr x) %mpair-type 1))
(define (set-mcar! x value) (%call record-set! (%mpair 'set-mcar! x) %mpair-type 0 value))
(define (set-mcdr! x value) (%call record-set! (%mpair 'set-mcdr! x) %mpair-type 1 value))

;;; compatibility/mlist

(define (list->mlist items) (foldr mcons '() items))
(define (mlist->list items) (if (null? items) '() (cons (mcar items) (mlist->list (mcdr items)))))
(define (mlist . items) (list->mlist items))
(define (mlist? x) (or (null? x) (and (mpair? x) (mlist? (mcdr x)))))
(define (mlist-tail items index) (if (= index 0) items (mlist-tail (mcdr items) (- index 1))))
(define (mlist-ref items index) (mcar (mlist-tail items index)))
(define (mlength items) (length (mlist->list items)))
(define (mreverse items) (list->mlist (reverse (mlist->list items))))
(define (mmap f . lists) (list->mlist (%apply map (cons f (map mlist->list lists)))))
(define (mfor-each f . lists) (%apply for-each (cons f (map mlist->list lists))))
(define (massoc key entries) (findf (lambda (entry) (equal? key (mcar entry))) (mlist->list entries)))
(define (massv key entries) (findf (lambda (entry) (eqv? key (mcar entry))) (mlist->list entries)))
(define (massq key entries) (findf (lambda (entry) (eq? key (mcar entry))) (mlist->list entries)))

(define (%mmember same? x items)
  (and (not (null? items)) (if (same? x (mcar items)) items (%mmember same? x (mcdr items)))))

(define (mmember x items) (%mmember equal? x items))
(define (mmemv x items) (%mmember eqv? x items))
(define (mmemq x items) (%mmember eq? x items))

(define (mappend . lists)
  (if (null? lists) '() (foldr mcons (last lists) (append-map mlist->list (drop-right lists 1)))))
