; Hygiene keeps the macro's `tmp`
; apart from the program's.
(define-syntax swap!
  (syntax-rules ()
    ((_ a b)
     (let ((tmp a))
       (set! a b)
       (set! b tmp)))))

(let ((tmp 1) (other 2))
  (swap! tmp other)
  (list tmp other))
