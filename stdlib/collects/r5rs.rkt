#lang racket
;;; R5RS inside a Racket program. Its pairs are Racket's mutable ones, and so print as calls of `mcons`.

(provide (rename-out
          [mutable-quote quote] [mutable-quasiquote quasiquote] [mutable-lambda lambda] [mutable-define define]
          [mcons cons] [mcar car] [mcdr cdr] [set-mcar! set-car!] [set-mcdr! set-cdr!] [mpair? pair?] [mlist list]
          [mlist? list?] [mlength length] [mappend append] [mreverse reverse] [mmap map] [mfor-each for-each]
          [mlist-tail list-tail] [mlist-ref list-ref] [mmember member] [mmemq memq] [mmemv memv] [massoc assoc]
          [massq assq] [massv assv] [mapply apply] [mdisplay display] [mwrite write] [mread read] [meval eval]
          [mlist->string list->string] [string->mlist string->list] [mlist->vector list->vector]
          [vector->mlist vector->list]
          [mcaar caar] [mcadr cadr] [mcdar cdar] [mcddr cddr] [mcaaar caaar] [mcaadr caadr] [mcadar cadar]
          [mcaddr caddr] [mcdaar cdaar] [mcdadr cdadr] [mcddar cddar] [mcdddr cdddr] [mcaaaar caaaar]
          [mcaaadr caaadr] [mcaadar caadar]
          [mcaaddr caaddr] [mcadaar cadaar] [mcadadr cadadr] [mcaddar caddar] [mcadddr cadddr] [mcdaaar cdaaar]
          [mcdaadr cdaadr] [mcdadar cdadar] [mcdaddr cdaddr] [mcddaar cddaar] [mcddadr cddadr] [mcdddar cdddar]
          [mcddddr cddddr]))

;; The rest are Racket's own.
(provide * + - / < <= = > >= abs acos angle asin atan boolean? call-with-current-continuation call-with-values ceiling
         char->integer char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase
         char-lower-case? char-numeric? char-ready? char-upcase char-upper-case? char-whitespace? char<=? char<? char=?
         char>=? char>? char? close-input-port close-output-port complex? cos current-input-port current-output-port
         denominator dynamic-wind eof-object? eq? equal? eqv? even? exact->inexact exact? exp expt floor force gcd
         imag-part inexact->exact inexact? input-port? integer->char integer? interaction-environment lcm log magnitude
         make-polar make-rectangular make-string make-vector max min modulo negative? newline not null-environment
         null? number->string number? numerator odd? output-port? peek-char positive? procedure? quotient rational?
         rationalize read-char real-part real? remainder round scheme-report-environment sin sqrt string string->number
         string->symbol string-append string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>? string-copy
         string-fill! string-length string-ref string-set! string<=? string<? string=? string>=? string>? string?
         substring symbol->string symbol? tan truncate values vector vector-fill! vector-length vector-ref vector-set!
         vector? write-char zero? and begin call-with-input-file call-with-output-file case cond define-syntax delay do
         if let let* let-syntax letrec letrec-syntax open-input-file open-output-file or set! with-input-from-file
         with-output-to-file)

(define (converted x link? head tail link)
  (let convert ([x x])
    (cond [(link? x) (link (convert (head x)) (convert (tail x)))]
          [(vector? x) (vector-map convert x)]
          [else x])))

(define (mutable x) (converted x pair? car cdr mcons))
(define (immutable x) (converted x mpair? mcar mcdr cons))

;;; Forms

(define-syntax mutable-quote
  (syntax-rules ()
    [(_ (a . b)) (mutable '(a . b))]
    [(_ #(a ...)) (mutable '#(a ...))]
    [(_ atom) 'atom]))

(define-syntax mutable-quasiquote
  (syntax-rules (unquote unquote-splicing)
    [(_ (unquote x)) x]
    [(_ ((unquote-splicing x) . rest)) (mappend x (mutable-quasiquote rest))]
    [(_ (a . b)) (mcons (mutable-quasiquote a) (mutable-quasiquote b))]
    [(_ #(a ...)) (mlist->vector (mutable-quasiquote (a ...)))]
    [(_ atom) 'atom]))

(define-syntax mutable-lambda
  (syntax-rules ()
    [(_ (x ...) body ...) (lambda (x ...) body ...)]
    [(_ (x ... . rest) body ...) (lambda (x ... . more) (let ([rest (list->mlist more)]) body ...))]))

(define-syntax mutable-define
  (syntax-rules ()
    [(_ (name x ...) body ...) (define (name x ...) body ...)]
    [(_ (name . formals) body ...) (define name (mutable-lambda formals body ...))]
    [(_ name value) (define name value)]))

;;; Procedures

(define (mapply f . arguments) (apply f (append (drop-right arguments 1) (mlist->list (last arguments)))))
(define (mdisplay x . port) (parameterize ([print-mpair-curly-braces #f]) (apply display x port)))
(define (mwrite x . port) (parameterize ([print-mpair-curly-braces #f]) (apply write x port)))
(define (mread . port) (mutable (apply read port)))
(define (meval x . namespace) (mutable (apply eval (immutable x) namespace)))

(define (mlist->string items) (list->string (mlist->list items)))
(define (string->mlist text) (list->mlist (string->list text)))
(define (mlist->vector items) (list->vector (mlist->list items)))
(define (vector->mlist items) (list->mlist (vector->list items)))

(define-syntax define-paths
  (syntax-rules ()
    [(_ [inner after-car after-cdr] ...)
     (begin (begin (define (after-car x) (mcar (inner x))) (define (after-cdr x) (mcdr (inner x)))) ...)]))

(define-paths
  [mcar mcaar mcdar] [mcdr mcadr mcddr] [mcaar mcaaar mcdaar] [mcadr mcaadr mcdadr] [mcdar mcadar mcddar]
  [mcddr mcaddr mcdddr] [mcaaar mcaaaar mcdaaar] [mcaadr mcaaadr mcdaadr] [mcadar mcaadar mcdadar]
  [mcaddr mcaaddr mcdaddr] [mcdaar mcadaar mcddaar] [mcdadr mcadadr mcddadr] [mcddar mcaddar mcdddar]
  [mcdddr mcadddr mcddddr])
