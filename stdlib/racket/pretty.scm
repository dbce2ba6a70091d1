;;; Pretty printing: a layout that does not fit its line has one part on each.

(define pretty-print-columns (make-parameter 79))

(define* (pretty-format x [columns (pretty-print-columns)] #:mode [mode 'print])
  (let ((writes (or (eq? mode 'write) (and (eq? mode 'print) (not (print-as-expression))))))
    (%pretty (%layout x (if writes 'abbreviated mode)) columns)))

(define* (pretty-print x [port (current-output-port)]) (displayln (pretty-format x) port))
(define* (pretty-write x [port (current-output-port)]) (displayln (pretty-format x #:mode 'write) port))
(define* (pretty-display x [port (current-output-port)]) (displayln (pretty-format x #:mode 'display) port))

;; How many of a form's operands stay beside its head, or #f if it has no style of its own.
(define (%operands-beside items)
  (let ((head (car items)))
    (cond ((member head '("begin" "case-lambda")) 0)
          ((member head '("and" "or")) (length (cdr items)))
          ((member head '("do" "module")) 2)
          ((and (equal? head "let") (pair? (cdr items)) (string? (cadr items)) (not (equal? (cadr items) "()"))) 2)
          ((member head '("define" "lambda" "λ" "let" "let*" "letrec" "let-values" "let*-values" "letrec-values"
                          "if" "when" "unless" "case" "set!" "define-syntax" "define-values" "syntax-rules"
                          "parameterize"))
           1)
          (else #f))))

(define (%pretty layout columns)
  ;; `after` counts the closing brackets that will follow on the same line.
  (let lay ((layout layout) (column 0) (after 0))
    (define (new-line column) (string-append "\n" (make-string column #\space)))
    (define (stacked items column after)
      (let loop ((rest items) (done '()))
        (if (null? rest)
            (%join (reverse done) (new-line column))
            (loop (cdr rest) (cons (lay (car rest) column (if (null? (cdr rest)) after 0)) done)))))
    (define (styled head operands count inside)
      (if (and (= count 2) (member head '("let" "module")))
          (styled (string-append head " " (%flat (car operands))) (cdr operands) 1 inside)
          (let-values (((beside body) (split-at operands count)))
            (string-append head (if (null? beside) "" " ")
                           (stacked beside (+ inside (string-length head) 1) (if (null? body) (+ after 1) 0))
                           (if (null? body) "" (new-line (+ inside 1)))
                           (stacked body (+ inside 1) (+ after 1))))))
    (let ((flat (%flat layout)))
      (if (or (string? layout) (null? (cddr layout)) (eq? columns 'infinity)
              (<= (+ column (string-length flat) after) columns))
          flat
          (let* ((open (car layout)) (items (cddr layout)) (inside (+ column (string-length open)))
                 (count (and (not (string-suffix? open "#(")) (%operands-beside items))))
            (string-append open
                           (if (and count (< count (length items)))
                               (styled (car items) (cdr items) count inside)
                               (stacked items inside (+ after 1)))
                           (cadr layout)))))))
