(define (%reading text on-error take)
  (%catch (lambda () (take (open-input-string text)))
          (cons (lambda (raised) (and on-error (exn:fail? raised))) on-error)))

(define* (read-from-string text [on-error #f]) (%reading text on-error read))
(define* (read-from-string-all text [on-error #f]) (%reading text on-error (lambda (port) (port->list read port))))

(define* (eval-string text [on-error #f])
  (%reading text on-error (lambda (port) (%apply values (map eval (port->list read port))))))

(define (expr->string x) (format "~s" x))
(define (string-lowercase! text) (string-copy! text 0 (string-downcase text)))
(define (string-uppercase! text) (string-copy! text 0 (string-upcase text)))
