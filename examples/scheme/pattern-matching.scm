; A macro adds pattern matching on lists, and the steps are in terms of it. Add `--open match-list` to see inside.

(define-syntax match-list
  (syntax-rules ()
    ((_ subject (() if-empty) ((head . tail) if-pair))
     ; `items` is the macro's own variable: hygiene keeps it apart from the `items` of `sum`.
     (let ((items subject))
       (if (null? items)
           if-empty
           (let ((head (car items)) (tail (cdr items)))
             if-pair))))))

(define (sum items)
  (match-list items
    (() 0)
    ((first . rest) (+ first (sum rest)))))

(sum '(3 4))
