#lang racket/base
;; racket compare.rkt MODULE < CASES. A case is (STATUS OUTPUT PROGRAM STEP ...), as `treacle step --show mixed` gave it.
;; Prints each case where the module does otherwise, and then how many steps agreed.
(require racket/list racket/match racket/set racket/string)

(define module-path `(file ,(vector-ref (current-command-line-arguments) 0)))
(match-define (list inject successors program-of output-of failure-of readable canonical)
  (map (λ (name) (dynamic-require module-path name))
       '(inject successors program-of output-of failure-of readable canonical)))

;; Treacle prints a cell by its variable's name, so a cell and a free variable agree if their stems do.
(define (stem name) (string->symbol (regexp-replace #px"^(.+?)[_\\d]*(@\\d+)?$" (symbol->string name) "\\1")))
(define (normal t)
  (let loop ([t (canonical t)])
    (cond [(pair? t) (map loop t)] [(symbol? t) (stem t)] [else t])))
(define (term-of state) (normal (readable (program-of state))))

;; The states from this one, up to a number of steps, and whether the run branches.
(define (explore state fuel)
  (define next (if (or (zero? fuel) (failure-of state)) '() (remove-duplicates (map second (successors state)))))
  (define-values (states branches)
    (for/lists (states branches) ([one next]) (explore one (sub1 fuel))))
  (values (cons state (append* states)) (or (> (length next) 1) (ormap values branches))))

(define (complaint status output steps)
  (define is-cut-short (= status 3))
  (define-values (states branches) (explore (inject (first steps)) (if is-cut-short (sub1 (length steps)) 200)))
  (define ours (map term-of (filter-not failure-of states)))
  (define theirs (map normal steps))
  (define end (last states))
  (cond [(and branches (or is-cut-short (equal? (list->set ours) (list->set theirs)))) #f]
        [(not (equal? ours theirs))
         (define-values (more others) (drop-common-prefix ours theirs))
         (define (next terms) (if (null? terms) 'nothing (first terms)))
         (format "after ~a terms\n  Redex:   ~s\n  Treacle: ~s" (- (length ours) (length more)) (next more) (next others))]
        [is-cut-short #f]
        [(not (string-prefix? output (output-of end))) (format "Redex printed ~s" (output-of end))]
        [(and (= status 0) (not (equal? output (output-of end)))) (format "Redex printed only ~s" (output-of end))]
        [(and (failure-of end) (= status 0)) (format "Redex failed with ~s" (failure-of end))]
        [else #f]))

(define agreed
  (for/sum ([one (in-port read)])
    (match-define (list status output program steps ...) one)
    (define why (with-handlers ([exn:fail? exn-message]) (complaint status output steps)))
    (when why (printf "differs: ~s\n  ~a\n" program why))
    (if why 0 (sub1 (length steps)))))
(printf "~a steps agree\n" agreed)
