;; `state` is `fresh`, `running`, `suspended` or `done`. `go-on` takes the next call's arguments, and `leave`
;; takes its result.
(struct %coroutine (state go-on leave) #:mutable #:property prop:procedure %resume-generator)
(%made-by %coroutine %coroutine? %coroutine-state %coroutine-go-on %coroutine-leave set-%coroutine-state!
  set-%coroutine-go-on! set-%coroutine-leave!)

(define %running-generators '())

(define (%resume-generator self . arguments)
  (case (%coroutine-state self)
    ((done) (%apply (%coroutine-go-on self) arguments))
    ((running) (error 'generator "cannot call a running generator"))
    (else (let ((outer %running-generators))
            (set-%coroutine-state! self 'running)
            (dynamic-wind (lambda () (set! %running-generators (cons self outer)))
                          (lambda ()
                            (%capture (lambda (context)
                                        (set-%coroutine-leave! self (%continuation context (%state)))
                                        (%apply (%coroutine-go-on self) arguments))))
                          (lambda () (set! %running-generators outer)))))))

(define (%suspend self state go-on result)
  (set-%coroutine-state! self state)
  (set-%coroutine-go-on! self go-on)
  ((%coroutine-leave self) result))

(define (%generator body)
  (define (start . arguments)
    (let ((result (%apply body arguments))) (%suspend self 'done (lambda ignored result) result)))
  (define self (%coroutine 'fresh start #f))
  self)

;; The body goes on in the dynamic state of whoever calls it next.
(define (yield . results)
  (when (null? %running-generators) (error 'yield "must be called in the context of a generator"))
  (%capture (lambda (context)
              (%suspend (car %running-generators) 'suspended
                        (lambda arguments (%resume context (%apply values arguments)))
                        (%apply values results)))))

(define (generator? x) (%coroutine? x))
(define (generator-state g) (%coroutine-state g))
(define (sequence->generator s) (generator () (for ([x s]) (yield x))))

(define (%generated g) (let ((x (g))) (if (eq? (%coroutine-state g) 'done) '() (cons x (lambda () (%generated g))))))
