; expect: ()
; Libraries and import sets.

(define failures '())
(define (check expected found)
  (unless (equal? expected found) (set! failures (cons (list 'expected expected 'found found) failures))))

(define-library (shapes counter)
  (export next! (rename peek current) twice! count)
  (import (scheme base))
  (begin (define count 0)
         (define (next!) (set! count (+ count 1)) count)
         (define (peek) count)
         (define (hidden) (next!) (next!))
         (define-syntax twice! (syntax-rules () ((_) (hidden))))))
(define-library (shapes client 1)
  (export bump! (rename car head) size make-crate uncrate choose otherwise)
  (import (scheme base) (rename (only (shapes counter) next!) (next! bump!)))
  (cond-expand ((library (shapes counter)) (begin (define size 'big))) (else (begin (define size 'small))))
  (begin (define-record-type crate (make-crate x) crate? (x uncrate))
         (define otherwise #f)
         (define-syntax choose (syntax-rules (otherwise) ((_ otherwise) 'literal) ((_ x) 'other)))))
(define-library (shapes own-list)
  (export (rename list tagged))
  (import (except (scheme base) list))
  (begin (define (list . items) (cons 'tag items))))
(import (prefix (except (shapes counter) count) c:) (rename (shapes client 1) (otherwise default)) (shapes own-list))
(import (prefix (only (scheme base) car if let cond else define) s:) (rename (scheme base) (lambda fn)))
(define (hidden) 'mine)

;; Importers share one instance, and a macro reaches what its library does not export.
(check '(1 2 4 4 mine) (let* ((a (c:next!)) (b (bump!)) (c (c:twice!))) (list a b c (c:current) (hidden))))
(check '(1 big 2 (tag 1)) (list (head '(1)) size (uncrate (make-crate 2)) (tagged 1)))

;; Keywords and literals can be renamed.
(check '(literal other) (list (choose default) (choose otherwise)))
(check '(1 2) (s:let ((x '(1))) (s:define y 2) (s:if x (list (s:car x) ((fn (z) z) y)) 0)))
(check 2 (s:cond (#f 1) (s:else 2)))

;; What was not imported is not there.
(check '(unbound unbound unbound)
  (map (lambda (thunk) (guard (e (#t 'unbound)) (thunk)))
       (list (lambda () c:count) (lambda () c:peek) (lambda () crate?))))

failures
