;;; The functions of 2htdp/universe, which a world program's tests use without opening a window.

;; The result is the first world, as if the window had been closed at once.
(define (%no-window name world)
  (display (%text name " is not supported, so no window opens\n") (current-error-port))
  world)

(define (animate draw) (%no-window "animate" 0))
(define (run-simulation draw) (%no-window "run-simulation" 0))
(define (run-movie rate images) (%no-window "run-movie" images))
(define (launch-many-worlds/proc . thunks) (%no-window "launch-many-worlds/proc" (void)))

;;; Events

(define %key-names
  '("start" "cancel" "clear" "shift" "rshift" "control" "rcontrol" "menu" "pause" "capital" "prior" "next" "end" "home"
    "left" "up" "right" "down" "escape" "select" "print" "execute" "snapshot" "insert" "help" "numpad0" "numpad1"
    "numpad2" "numpad3" "numpad4" "numpad5" "numpad6" "numpad7" "numpad8" "numpad9" "numpad-enter" "multiply" "add"
    "separator" "subtract" "decimal" "divide" "f1" "f2" "f3" "f4" "f5" "f6" "f7" "f8" "f9" "f10" "f11" "f12" "f13" "f14"
    "f15" "f16" "f17" "f18" "f19" "f20" "f21" "f22" "f23" "f24" "numlock" "scroll" "wheel-up" "wheel-down" "wheel-left"
    "wheel-right" "release" "press"))

(define (key-event? x) (and (string? x) (or (= (string-length x) 1) (pair? (member x %key-names)))))
(define (mouse-event? x) (pair? (member x '("button-down" "button-up" "drag" "move" "enter" "leave"))))
(define (pad-event? x) (pair? (member x '("left" "right" "up" "down" "w" "s" "a" "d" " " "shift" "rshift"))))

(define (%same-event? name kind event? a b)
  (cond ((not (event? a)) (%complain name ": expects a " kind " as first argument, given " (%value a)))
        ((not (event? b)) (%complain name ": expects a " kind " as second argument, given " (%value b)))
        (else (string=? a b))))

(define (key=? a b) (%same-event? 'key=? "KEY-EVTS" key-event? a b))
(define (mouse=? a b) (%same-event? 'mouse=? "MouseEvent" mouse-event? a b))
(define (pad=? a b) (%same-event? 'pad=? "pad-event" pad-event? a b))

;;; What handlers give back

(define %stop-type (%call record-type 'stop-the-world '(world) 'stop-with))
(define %package-type (%structure-type 'package '(world message)))
(define %bundle-type (%structure-type 'bundle '(state mails dropped)))
(define %mail-type (%structure-type 'mail '(to content)))
(define %iworld-type (%structure-type 'iworld '(name)))

(define (stop-with world) (%call record %stop-type world))
(define (make-package world message) (%call record %package-type world message))
(define (make-bundle state mails dropped) (%call record %bundle-type state mails dropped))
(define (make-mail to content) (%call record %mail-type to content))

(define (package? x) (%call record-of? x %package-type))
(define (bundle? x) (%call record-of? x %bundle-type))
(define (mail? x) (%call record-of? x %mail-type))
(define (iworld? x) (%call record-of? x %iworld-type))

(define iworld1 (%call record %iworld-type "iworld1"))
(define iworld2 (%call record %iworld-type "iworld2"))
(define iworld3 (%call record %iworld-type "iworld3"))
(define iworld-name (%selector %iworld-type 'iworld-name 0))
(define (iworld=? a b) (eq? a b))

(define LOCALHOST "127.0.0.1")

(define (sexp? x)
  (or (string? x) (symbol? x) (number? x) (boolean? x) (char? x) (and (list? x) (every sexp? x))))
