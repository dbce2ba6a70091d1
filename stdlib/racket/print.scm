;;; Values as text, as Racket's `display`, `write` and `print` have them.
;;;
;;; A value first becomes a layout: a string, or a list of an opening, a closing and the layouts between them.
;;; The mode is `display`, `write`, `print`, `quoted` for what follows the quote that `print` wrote, or `abbreviated`
;;; for `write` with 'x in place of (quote x).

(define* (display x [port (current-output-port)]) (%write-text (%text x 'display) port))
(define* (write x [port (current-output-port)]) (%write-text (%text x 'write) port))
(define* (print x [port (current-output-port)] [depth 0])
  (%write-text (%text x (if (eqv? depth 0) 'print 'quoted)) port))
(define* (displayln x [port (current-output-port)]) (%write-text (string-append (%text x 'display) "\n") port))
(define* (writeln x [port (current-output-port)]) (%write-text (string-append (%text x 'write) "\n") port))
(define* (println x [port (current-output-port)]) (%write-text (string-append (%text x 'print) "\n") port))

(define (%result-text result)
  (%join (map (lambda (x) (%text x 'print)) (filter-not void? (%receive result list))) "\n"))

(define (%write-text text port)
  (if (output-port? port) (%put "write" 'textual text port) (%expected 'write "output-port?" port)))

(define print-graph (make-parameter #f))
(define print-struct (make-parameter #t))
(define print-mpair-curly-braces (make-parameter #t))

(define (%text x mode) (%flat (%layout x mode)))

(define (%flat layout)
  (if (string? layout) layout (string-append (car layout) (%join (map %flat (cddr layout)) " ") (cadr layout))))

(define (%join texts separator)
  (let loop ((rest texts) (pieces '()))
    (cond ((pair? rest) (loop (cdr rest) (cons (car rest) (cons separator pieces))))
          ((null? pieces) "")
          (else (%apply string-append (cdr (reverse pieces)))))))

(define (%prefixed prefix layout)
  (if (string? layout) (string-append prefix layout) (cons (string-append prefix (car layout)) (cdr layout))))

;;; Containers

;; The values that are printed as parts of this one, or #f if it is an atom.
(define (%parts x)
  (cond ((pair? x) (list (car x) (cdr x)))
        ((vector? x) (vector->list x))
        ((not (%call record? x)) #f)
        ((or (box? x) (mpair? x)) (%call record-fields x))
        ((hash? x) (append-map (lambda (entry) (list (car entry) (cdr entry))) ((%on-demand "%sorted-entries") x)))
        ((%set? x) ((%on-demand "%members") x))
        ((%is-a-teachpack-structure? x) (%call record-fields x))
        ((and (struct? x) (print-struct) (not (%struct-property x prop:custom-write))) (%visible-fields x))
        (else #f)))

;; Whether a part passes the test. Pairs cannot be changed, so only other containers can close a cycle.
(define (%has-part? x test on-cycle around)
  (let search ((x x) (around around))
    (cond ((pair? x) (or (search (car x) around) (search (cdr x) around)))
          ((not (or (vector? x) (%call record? x))) #f)
          ((memq x around) on-cycle)
          ((test x) #t)
          (else (let ((around (cons x around))) (ormap (lambda (part) (search part around)) (or (%parts x) '())))))))

(define (%needs-constructor? x)
  (or (mpair? x) (%set? x) (%is-a-teachpack-structure? x)
      (and (struct? x) (not (%struct-property x prop:custom-write)) (not (%prefab? x)))))

(define (%prefab? x) (and (%info-of x) (eq? (%info-transparency (%info-of x)) 'prefab)))

(define (%is-a-teachpack-structure? x)
  (and (%call record? x) (member (%record-name x) '("posn" "color" "pen")) (not (%info-of x))))

;; Each container that is reached twice, as (container number . is-printed).
(define (%labels x)
  (let ((seen '()) (labels '()))
    (let visit ((x x))
      (let ((parts (%parts x)))
        (cond ((or (not parts) (assq x labels)))
              ((memq x seen) (set! labels (cons (cons x (cons (length labels) #f)) labels)))
              (else (set! seen (cons x seen)) (for-each visit parts)))))
    labels))

(define %abbreviations
  '((quote . "'") (quasiquote . "`") (unquote . ",") (unquote-splicing . ",@")
    (syntax . "#'") (quasisyntax . "#`") (unsyntax . "#,") (unsyntax-splicing . "#,@")))

(define print-as-expression (make-parameter (%prints-expressions?)))

(define (%layout x mode) (%layout-as x (if (and (eq? mode 'print) (not (print-as-expression))) 'write mode)))

(define (%layout-as x mode)
  (if (or (pair? x) (vector? x) (%call record? x))
      (%container-layout x mode (if (or (print-graph) (%has-part? x (lambda (part) #f) #t '())) (%labels x) '()))
      (%atom-text x mode)))

(define (%container-layout whole mode labels)
  ;; A reference to a container that is being printed can be quoted, whatever that container is.
  (define open '())
  (define (layout x mode)
    (let ((label (assq x labels)))
      (cond ((not label) (unlabelled x mode))
            ((cddr label) (string-append "#" (number->string (cadr label)) "#"))
            (else (set-cdr! (cdr label) #t)
                  (set! open (cons x open))
                  (let ((inner (unlabelled x mode)))
                    (set! open (cdr open))
                    (%prefixed (string-append "#" (number->string (cadr label)) "=") inner))))))
  (define (all items mode) (map (lambda (item) (if (eq? item #!opaque) "..." (layout item mode))) items))
  (define (call name items) (cons "(" (cons ")" (cons name (all items 'print)))))
  (define (abbreviation x mode)
    (and (memq mode '(quoted abbreviated)) (pair? x) (pair? (cdr x)) (null? (cddr x)) (assq (car x) %abbreviations)))
  (define (chain open close link? first rest x mode)
    (let loop ((x (rest x)) (done (list (layout (first x) mode) close open)))
      (cond ((null? x) (reverse done))
            ((and (link? x) (not (assq x labels)) (not (abbreviation x mode)))
             (loop (rest x) (cons (layout (first x) mode) done)))
            (else (reverse (cons (layout x mode) (cons "." done)))))))
  (define (unlabelled x mode)
    (let ((parts (%parts x)))
      (cond ((not parts) (%atom-text x mode))
            ((not (eq? mode 'print)) (literal x parts mode))
            ((%has-part? x %needs-constructor? #f (remq x open)) (constructed x parts))
            (else (%prefixed "'" (literal x parts 'quoted))))))
  (define (literal x parts mode)
    (cond ((abbreviation x mode) => (lambda (entry) (%prefixed (cdr entry) (layout (cadr x) mode))))
          ((pair? x) (chain "(" ")" pair? car cdr x mode))
          ((vector? x) (cons "#(" (cons ")" (all parts mode))))
          ((box? x) (%prefixed "#&" (layout (car parts) mode)))
          ((and (mpair? x) (print-mpair-curly-braces)) (chain "{" "}" mpair? mcar mcdr x mode))
          ((mpair? x) (chain "(" ")" mpair? mcar mcdr x mode))
          ((hash? x)
           (list* (string-append "#" (%hash-name x) "(") ")"
                  (map (lambda (entry) (list "(" ")" (layout (car entry) mode) "." (layout (cdr entry) mode)))
                       ((%on-demand "%sorted-entries") x))))
          ((%set? x) (list* "#<" ">" (string-append ((%on-demand "%set-name") x) ":") (all parts mode)))
          ((%prefab? x) (list* "#s(" ")" (%record-name x) (all parts mode)))
          (else (list* "#(" ")" (string-append "struct:" (%record-name x)) (all parts mode)))))
  (define (constructed x parts)
    (cond ((pair? x)
           (let loop ((rest (cdr x)) (items (list (car x))))
             (cond ((null? rest) (call "list" (reverse items)))
                   ((and (pair? rest) (not (assq rest labels))) (loop (cdr rest) (cons (car rest) items)))
                   (else (call (if (null? (cdr items)) "cons" "list*") (reverse (cons rest items)))))))
          ((vector? x) (call "vector" parts))
          ((mpair? x) (call "mcons" parts))
          ((hash? x) (call (%hash-name x) parts))
          ((%set? x) (call ((%on-demand "%set-name") x) parts))
          (else (call (%record-name x) parts))))
  (layout whole mode))

(define (%record-name x) (%call record-type-name (%call record-type-of x)))
