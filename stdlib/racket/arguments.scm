;;; Keyword arguments. A call passes each keyword as a value before its argument, and the procedure sorts them out.

;; Gives a pair: the list of (keyword . argument), and the other arguments.
(define (%separate-keywords who arguments accepted required)
  (define (refuse problem label keyword)
    (%violation "application: " problem "\n  procedure: " (%text (or who 'procedure) 'display)
            "\n  " label " keyword: " (%text keyword 'display)))
  (let loop ((rest arguments) (given '()) (others '()))
    (cond ((null? rest)
           (let check ((required required))
             (cond ((null? required) (cons given (reverse others)))
                   ((assq (car required) given) (check (cdr required)))
                   (else (refuse "required keyword argument not supplied" "required" (car required))))))
          ((not (and (keyword? (car rest)) (pair? (cdr rest)))) (loop (cdr rest) given (cons (car rest) others)))
          ((memq (car rest) accepted) (loop (cddr rest) (cons (cons (car rest) (cadr rest)) given) others))
          (else (refuse "procedure does not expect an argument with given keyword" "given" (car rest))))))
