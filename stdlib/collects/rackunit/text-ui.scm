(define* (run-tests suite [verbosity 'normal]) (%run-suite suite (eq? verbosity 'quiet)))
