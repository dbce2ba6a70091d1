;;; Textual output. ports.scm has the rest of the procedures on ports.
;;;
;;; A port's sink is `output`, `error`, a procedure that takes each piece, the text so far, or the bytevectors
;;; so far, last first.
;;; Its state is `textual`, `binary` or #f, which means closed.

(define %port-type ((%primitive record-type) 'output-port '(sink state binary?) #f #f #t))

(define (%output-port sink kind) ((%primitive record) %port-type sink kind (eq? kind 'binary)))
(define (output-port? x) ((%primitive record-of?) x %port-type))

(define current-output-port (make-parameter (%output-port 'output 'textual)))
(define current-error-port (make-parameter (%output-port 'error 'textual)))

;; `ports` is the caller's optional argument.
(define (%emit name text ports)
  (%put name 'textual text (if (null? ports) (current-output-port) (car ports))))

(define (%put name kind piece port)
  (if (and (output-port? port) (eq? ((%primitive record-ref) port %port-type 1) kind))
      (let ((sink ((%primitive record-ref) port %port-type 0)))
        (cond ((string? sink) ((%primitive record-set!) port %port-type 0 ((%primitive sequence-append) sink piece)))
              ((eq? sink 'output) (%print piece))
              ((eq? sink 'error) (%remark piece))
              ((procedure? sink) (sink piece))
              (else ((%primitive record-set!) port %port-type 0 (cons piece sink)))))
      (%unfit-port name kind "output" port)))

(define (display x . port) (%emit "display" ((%primitive displayed) x) port))
(define (write x . port) (%emit "write" ((%primitive written) x) port))
(define (newline . port) (%emit "newline" "\n" port))
