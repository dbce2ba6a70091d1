;;; Contracts. A flat one is a predicate, or a value that stands for itself. An arrow wraps a procedure.

(define (%write-name x port mode) (%write-text (%text (contract-name x) 'quoted) port))

;; `name` may be a procedure that gives it.
(struct %flat-contract (name test) #:property prop:procedure 1 #:property prop:custom-write %write-name)
(%made-by %flat-contract %flat-contract? %flat-contract-name %flat-contract-test)

;; `domains` are the contracts of the required arguments, `options` those of the optional ones, and `rest` that of the
;; list of the others. A keyword comes before the contract of its argument.
(struct %arrow (name domains options rest range) #:property prop:custom-write %write-name)
(%made-by %arrow %arrow? %arrow-name %arrow-domains %arrow-options %arrow-rest %arrow-range)

(define (contract-name c)
  (cond ((%flat-contract? c) (%fall-back (%flat-contract-name c)))
        ((%arrow? c) (%arrow-name c))
        ((procedure? c) (or (object-name c) '???))
        ((or (symbol? c) (null? c)) (list 'quote c))
        (else c)))

(define (%satisfies? c x)
  (cond ((%flat-contract? c) ((%flat-contract-test c) x))
        ((procedure? c) (c x))
        ((%arrow? c) (procedure? x))
        ((number? c) (and (number? x) (= c x)))
        ((regexp? c) (and (string? x) (regexp-match? c x)))
        (else (equal? c x))))

(define (contract? c) (not (or (pair? c) (vector? c))))
(define (flat-contract? c) (and (contract? c) (not (%arrow? c))))
(define (flat-contract c) (flat-named-contract (contract-name c) c))
(define (flat-named-contract name c) (%flat-contract name (lambda (x) (%satisfies? c x))))
(define (flat-contract-predicate c) (flat-contract c))
(define (contract-first-order-passes? c x) (and (%satisfies? c x) #t))

;;; Flat contracts

(define (%combined name parts test) (%flat-contract (lambda () (cons name (map contract-name parts))) test))
(define (%all-satisfy? c items) (andmap (lambda (x) (%satisfies? c x)) items))
(define (%each-satisfies? cs items) (and (= (length cs) (length items)) (andmap %satisfies? cs items)))

(define any/c (%flat-contract 'any/c (lambda (x) #t)))
(define none/c (%flat-contract 'none/c (lambda (x) #f)))
(define any (%flat-contract 'any (lambda (x) #t)))
(define natural-number/c (%flat-contract 'natural-number/c exact-nonnegative-integer?))
(define false/c #f)

(define (or/c . cs) (%combined 'or/c cs (lambda (x) (ormap (lambda (c) (%satisfies? c x)) cs))))
(define (first-or/c . cs) (%apply or/c cs))
(define (one-of/c . cs) (%apply or/c cs))
(define (symbols . cs) (%apply or/c cs))
(define (and/c . cs) (%combined 'and/c cs (lambda (x) (andmap (lambda (c) (%satisfies? c x)) cs))))
(define (not/c c) (%combined 'not/c (list c) (lambda (x) (not (%satisfies? c x)))))

(define (listof c) (%combined 'listof (list c) (lambda (x) (and (list? x) (%all-satisfy? c x)))))
(define (non-empty-listof c)
  (%combined 'non-empty-listof (list c) (lambda (x) (and (pair? x) (list? x) (%all-satisfy? c x)))))
(define (list/c . cs) (%combined 'list/c cs (lambda (x) (and (list? x) (%each-satisfies? cs x)))))
(define (cons/c a b)
  (%combined 'cons/c (list a b) (lambda (x) (and (pair? x) (%satisfies? a (car x)) (%satisfies? b (cdr x))))))
(define (vectorof c) (%combined 'vectorof (list c) (lambda (x) (and (vector? x) (%all-satisfy? c (vector->list x))))))
(define (vector/c . cs) (%combined 'vector/c cs (lambda (x) (and (vector? x) (%each-satisfies? cs (vector->list x))))))
(define (char-in low high) (%combined 'char-in (list low high) (lambda (x) (and (char? x) (char<=? low x high)))))
(define (set/c c) (%combined 'set/c (list c) (lambda (x) (and (%set? x) (%all-satisfy? c (%members x))))))
(define (stream/c c) (%combined 'stream/c (list c) stream?))
(define (sequence/c . cs) (%combined 'sequence/c cs sequence?))
(define (promise/c c) (%combined 'promise/c (list c) promise?))
(define (parameter/c c) (%combined 'parameter/c (list c) procedure?))

;; Racket checks a box's content when it is read, and so lets a box start with a placeholder.
(define (box/c c . options) (%combined 'box/c (list c) box?))

(define (hash/c key value . options)
  (%combined 'hash/c (list key value)
             (lambda (x) (and (hash? x) (%all-satisfy? key (hash-keys x)) (%all-satisfy? value (hash-values x))))))

(define (%comparison name compare bound) (%combined name (list bound) (lambda (x) (and (real? x) (compare x bound)))))
(define (=/c bound) (%comparison '=/c = bound))
(define (</c bound) (%comparison '</c < bound))
(define (>/c bound) (%comparison '>/c > bound))
(define (<=/c bound) (%comparison '<=/c <= bound))
(define (>=/c bound) (%comparison '>=/c >= bound))
(define (between/c low high) (%combined 'between/c (list low high) (lambda (x) (and (real? x) (<= low x high)))))
(define (real-in low high) (between/c low high))
(define (integer-in low high)
  (%combined 'integer-in (list low high) (lambda (x) (and (exact-integer? x) (<= (or low x) x (or high x))))))
(define (string-len/c size)
  (%combined 'string-len/c (list size) (lambda (x) (and (string? x) (< (string-length x) size)))))

(define (%struct/c constructor . cs)
  (%combined 'struct/c (cons constructor cs)
             (lambda (x)
               (let ((fields (%fields-for constructor (length cs) x))) (and fields (%each-satisfies? cs fields))))))

(define (%recursive-contract name make)
  (%flat-contract (list 'recursive-contract name) (lambda (x) (%satisfies? (make) x))))

;;; Arrows

(define (%range-name range)
  (let ((all (%receive range list)))
    (if (= (length all) 1) (contract-name range) (cons 'values (map contract-name all)))))

(define (-> . parts)
  (let ((domains (drop-right parts 1)) (range (last parts)))
    (%arrow (append '(->) (map contract-name domains) (list (%range-name range))) domains '() #f range)))

(define (%arrow* domains options rest range)
  (%arrow (append (list '->* (map contract-name domains) (map contract-name options))
                  (if rest (list '#:rest (contract-name rest)) '()) (list (%range-name range)))
          domains options rest range))

(define predicate/c (-> any/c boolean?))

;; `is-own-fault` says whether the value came from the contract's owner. `place` says where in the contract `c` is.
(define (%blame who whole c x place is-own-fault)
  (let ((name (%text (contract-name c) 'quoted)))
    (%raise exn:fail:contract:blame (symbol->string who)
            (if is-own-fault
                (string-append ": broke its own contract\n  promised: " name "\n  produced: ")
                (string-append ": contract violation\n  expected: " name "\n  given: "))
            (%shown x) "\n  in: " place (%text (contract-name whole) 'quoted))))

(define (%with-contract who whole value)
  (let guard ((c whole) (x value) (place "") (is-own-fault #t))
    (define (inner words) (string-append "the " words " of\n      " place))
    (define (checked arguments)
      (let* ((all (append (%arrow-domains c) (%arrow-options c)))
             (contracts (%separate-keywords who all (filter keyword? all) '())))
        (let loop ((rest arguments) (domains (cdr contracts)) (index 1))
          (define (check domain x label) (guard domain x (inner (string-append label " argument")) (not is-own-fault)))
          (cond ((null? rest) '())
                ((and (pair? (cdr rest)) (assq (car rest) (car contracts)))
                 => (lambda (entry)
                      (list* (car rest) (check (cdr entry) (cadr rest) (%text (car rest) 'display))
                             (loop (cddr rest) domains index))))
                ((pair? domains)
                 (cons (check (car domains) (car rest) (%ordinal index)) (loop (cdr rest) (cdr domains) (+ index 1))))
                (else (check (or (%arrow-rest c) any/c) rest "rest"))))))
    (define (result range x) (guard range x (inner "range") is-own-fault))
    (cond ((not (%satisfies? c x)) (%blame who whole c x place is-own-fault))
          ((not (%arrow? c)) x)
          ((eq? (%arrow-range c) any) (lambda arguments (%apply x (checked arguments))))
          (else (lambda arguments
                  (%apply values (map result (%receive (%arrow-range c) list)
                                      (%receive (%apply x (checked arguments)) list))))))))
