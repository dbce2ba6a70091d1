#lang racket/base
;; racket compare.rkt MODULE < CASES. A case is (STATUS OUTPUT PROGRAM STEP ...), as `treacle step --show mixed` gave it.
;; Prints each case where the module does otherwise, and then how many steps agreed.
(require racket/file racket/list racket/match racket/set racket/string)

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

;; The module's head comment says whether Treacle may expand a use that the derived rules would leave for later.
(define may-expand-sooner?
  (regexp-match? #rx"Treacle[ ;\n]+may[ ;\n]+expand" (file->string (second module-path))))
(define expansions
  (and may-expand-sooner?
       (eval '(λ (state)
                (for/list ([program ((term-match Machine [(in-hole E use) (term (in-hole E (expansion use)))])
                                     (program-of state))])
                  (with-program state (program-of (inject program)))))
             (module->namespace module-path))))
(define sooner 0)

;; The states that follow. Where Treacle has expanded sooner, it is that expansion.
(define (following state expected)
  (define (expected? one) (and (pair? expected) (not (failure-of one)) (equal? (term-of one) (first expected))))
  (define next (remove-duplicates (map second (successors state))))
  (define early (and may-expand-sooner? (= (length next) 1) (not (expected? (first next))) (findf expected? (expansions state))))
  (when early (set! sooner (add1 sooner)))
  (if early (list early) next))

;; The states from this one, up to a number of steps, and whether the run branches.
(define (explore state fuel expected)
  (define next (if (or (zero? fuel) (failure-of state)) '() (following state expected)))
  (define-values (states branches)
    (for/lists (states branches) ([one next]) (explore one (sub1 fuel) (if (null? expected) '() (rest expected)))))
  (values (cons state (append* states)) (or (> (length next) 1) (ormap values branches))))

(define (complaint status output steps)
  (define is-cut-short (= status 3))
  (define theirs (map normal steps))
  (define-values (states branches)
    (explore (inject (first steps)) (if is-cut-short (sub1 (length steps)) 200) (rest theirs)))
  (define ours (map term-of (filter-not failure-of states)))
  (define end (last states))
  (cond [(and branches (or is-cut-short (equal? (list->set ours) (list->set theirs)))) #f]
        [(not (equal? ours theirs))
         (define-values (more others) (drop-common-prefix ours theirs))
         (define (next terms) (if (null? terms) 'nothing (first terms)))
         (format "after ~a terms\n  Redex:   ~s\n  Treacle: ~s" (- (length ours) (length more)) (next more) (next others))]
        [(or is-cut-short (not output)) #f]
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
(printf "~a steps agree, and ~a are sooner expansions\n" (- agreed sooner) sooner)
