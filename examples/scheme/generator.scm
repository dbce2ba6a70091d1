; A generator: two continuations take turns, so that a loop can stop halfway and go on later.

(define return #f)  ; where the consumer waits for an item

; Where the producer goes on from. At first that is its beginning.
(define (resume ignored)
  (for-each yield '(10 20))
  (return 'done))

; The producer notes its place and jumps to the consumer's.
(define (yield item)
  (call/cc (lambda (producer)
             (set! resume producer)
             (return item))))

; The consumer does the same the other way.
(define (next)
  (call/cc (lambda (consumer)
             (set! return consumer)
             (resume #f))))

(+ (next) (next))
