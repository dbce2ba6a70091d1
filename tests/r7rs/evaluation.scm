;;; Section 6.12, and `load`. It is run in an empty folder.

(define (evaluated datum) (eval datum (environment '(scheme base))))

(check
 (evaluated '(let loop ((n 3) (sum 0)) (if (= n 0) sum (loop (- n 1) (+ sum n))))) 6
 (all-values (evaluated '(values 1 2))) (1 2)
 ((eval '(lambda (f x) (f x x)) (null-environment 5)) * 7) 49
 (eval '(exact->inexact 1/2) (scheme-report-environment 5)) .5
 (eval '(m:+ 1 (sin 0)) (environment '(prefix (scheme base) m:) '(scheme inexact))) 1
 (begin (eval '(define later 5) (interaction-environment)) (eval '(+ later 1) (interaction-environment))) 6
 (evaluated (list 'quote (vector 1 "a" #u8(2) 1+2.0i))) #(1 "a" #u8(2) 1+2.0i)
 (guard (c ((symbol? c) c)) (evaluated '(raise 'up))) up
 (call/cc (lambda (k) (evaluated (list k 1)) 2)) 1)

;; A fault in the syntax of what is evaluated is an exception like any other.
(check
 (evaluated '(if)) !
 (evaluated '(let ((a 1) (a 2)) a)) !
 (evaluated '(let-syntax ((m (syntax-rules () ((_) (syntax-error "refused"))))) (m))) !
 (evaluated '(let-syntax ((m (syntax-rules () ((_ a) a)))) (m))) !
 (eval '(define-syntax m (syntax-rules () ((_ (... a)) 1))) (interaction-environment)) !
 (environment '(no such library)) !
 (evaluated 'nowhere) !)
(check-here (eval '(define-syntax m (syntax-rules () ((_ ... a) 1))) (interaction-environment)) !)

(check-here
 (begin (with-output-to-file "made.scm" (lambda () (write '(define made 8))))
        (load "made.scm")
        (eval 'made (interaction-environment)))
 8
 (guard (c (#t (file-error? c))) (load "missing.scm")) #t)
