;; One inexact argument makes the result inexact, even beside an exact 0.
(define (contagious operation)
  (λ all (apply operation (if (ormap inexact? all) (map exact->inexact all) all))))

(define (exactly admits? operation)
  (λ all
    (cond [(not (andmap admits? all)) undefined]
          [(ormap inexact? all) (exact->inexact (apply operation (map inexact->exact all)))]
          [else (apply operation all)])))
