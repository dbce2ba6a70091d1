;;; Sections 6.10 and 6.11: control, and exceptions.

(define (with-trail procedure)
  (let ((trail '()))
    (procedure (lambda (mark) (set! trail (cons mark trail))))
    (reverse trail)))

(check
 (list (procedure? car) (procedure? 'car) (call/cc procedure?) (procedure? (make-parameter 1))) (#t #f #t #t)
 (list (apply + 1 2 '(3)) (apply list '())) (6 ())
 (apply +) !
 (apply + 3) !
 (apply + '(2 . 3)) !
 (map + '(1 2 3) '(10 20)) (11 22)
 (let ((ring (list 10 100))) (set-cdr! (cdr ring) ring) (map * ring '(1 2 3))) (10 200 30)
 (with-trail (lambda (note) (for-each (lambda (a b) (note (+ a b))) '(1 2) '(3 4 5)))) (4 6)
 (string-map (lambda (c case) (if (eqv? case #\u) (char-upcase c) c)) "abc" "ulul") "AbC"
 (vector-map + #(1 2) #(3 4 5)) #(4 6)
 (with-trail (lambda (note) (string-for-each note "ab") (vector-for-each note #(1 2)))) (#\a #\b 1 2)
 (list (call-with-values * -) (all-values (values)) (all-values (call/cc (lambda (k) (k 1 2))))) (-1 () (1 2))
 (all-values (dynamic-wind list (lambda () (values 1 2)) list)) (1 2)
 (with-trail
  (lambda (note)
    (let ((again #f) (turns 0))
      (dynamic-wind (lambda () (note 'in)) (lambda () (call/cc (lambda (k) (set! again k)))) (lambda () (note 'out)))
      (set! turns (+ turns 1))
      (when (< turns 2) (again #f)))))
 (in out in out))

(check
 (with-exception-handler (lambda (c) (* c 2)) (lambda () (+ 1 (raise-continuable 20)))) 41
 (call/cc (lambda (k) (with-exception-handler k (lambda () (raise 'up))))) up
 (with-exception-handler list (lambda () (raise 'up))) !
 (guard (c (#t (list (error-object? c) (error-object-message c) (error-object-irritants c)))) (error "bad:" 1 'b))
 (#t "bad:" (1 b))
 (guard (c ((assq 'a c) => cdr) ((assq 'b c))) (raise '((b . 23)))) (b . 23)
 (guard (outer (#t (list 'outer outer))) (guard (inner ((string? inner) 'inner)) (raise 1))) (outer 1)
 (with-trail
  (lambda (note)
    (guard (c (#t (note 'caught))) (dynamic-wind (lambda () (note 'in)) (lambda () (raise 1)) (lambda () (note 'out))))))
 (in out caught)
 (all-values (guard (c (#f 0)) (values 1 2))) (1 2)
 (guard (c (#t (error-object? c))) (car 1)) #t
 (guard (c (#t (list (read-error? c) (file-error? c)))) (error "plain")) (#f #f)
 (guard (c (#t (list (read-error? c) (file-error? c) (error-object? c)))) (read-from ")")) (#t #f #t)
 (list (read-error? 1) (file-error? 1) (error-object? 1)) (#f #f #f))
(check-here
 (guard (c (#t (list (read-error? c) (file-error? c)))) (open-input-file " no such file ")) (#f #t)
 (guard (c (#t (error-object-irritants c))) (error "alone")) ())
