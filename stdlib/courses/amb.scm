;;; What `#lang sicp` adds: search by backtracking.

(define (%backtrack) (error "amb: there are no more choices"))

(define (%amb . choices)
  (let ((earlier %backtrack))
    ((call/cc
      (lambda (return)
        (for-each (lambda (choice) (call/cc (lambda (next) (set! %backtrack (lambda () (next #f))) (return choice))))
                  choices)
        (set! %backtrack earlier)
        earlier)))))

(define-syntax amb
  (syntax-rules ()
    ((_ choice ...) (%amb (lambda () choice) ...))))
