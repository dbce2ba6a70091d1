;;; SRFI 8's `receive`, and SRFI 26's `cut` and `cute`.

(define-syntax receive
  (syntax-rules ()
    ((_ formals producer body ...) (let-values ((formals producer)) body ...))))

(define-syntax cut
  (syntax-rules ()
    ((_ part ...) (%cut each-call (part ...) () () ()))))

(define-syntax cute
  (syntax-rules ()
    ((_ part ...) (%cut once (part ...) () () ()))))

;; Goes through the parts, and gathers the procedure's parameters, the values to work out first, and the call.
(define-syntax %cut
  (syntax-rules (<> <...> once)
    ((_ time () (parameter ...) early call) (let early (lambda (parameter ...) call)))
    ((_ time (<...>) (parameter ...) early (part ...))
     (let early (lambda (parameter ... . more) (apply part ... more))))
    ((_ time (<> . rest) (parameter ...) early (part ...)) (%cut time rest (parameter ... slot) early (part ... slot)))
    ((_ once (next . rest) parameters (early ...) (part ...))
     (%cut once rest parameters (early ... (value next)) (part ... value)))
    ((_ time (next . rest) parameters early (part ...)) (%cut time rest parameters early (part ... next)))))
