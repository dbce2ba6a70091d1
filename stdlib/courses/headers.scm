;;; The lines with which a file for Guile or MIT Scheme asks for names. Every program has those names already.

(define-syntax use-modules
  (syntax-rules ()
    ((_ module ...) (begin (%use-module module) ...))))

(define-syntax %use-module
  (syntax-rules (srfi srfi-1 srfi-6 srfi-8 srfi-9 srfi-11 srfi-16 srfi-26 srfi-39 srfi-41 srfi-69
                 ice-9 format pretty-print rdelim receive scheme)
    ((_ (srfi srfi-41)) (import (srfi 41)))
    ((_ (srfi srfi-1)) (begin))
    ((_ (srfi srfi-6)) (begin))
    ((_ (srfi srfi-8)) (begin))
    ((_ (srfi srfi-9)) (begin))
    ((_ (srfi srfi-11)) (begin))
    ((_ (srfi srfi-16)) (begin))
    ((_ (srfi srfi-26)) (begin))
    ((_ (srfi srfi-39)) (begin))
    ((_ (srfi srfi-69)) (begin))
    ((_ (ice-9 format)) (begin))
    ((_ (ice-9 pretty-print)) (begin))
    ((_ (ice-9 rdelim)) (begin))
    ((_ (ice-9 receive)) (begin))
    ((_ (scheme name)) (import (scheme name)))
    ((_ module) (syntax-error "use-modules: this module of Guile's is not supported:" module))))

(define (load-option option)
  (unless (memq option '(format hash-table)) (error "load-option: this option is not supported:" option)))

;; Advice to MIT Scheme's compiler.
(define-syntax declare
  (syntax-rules ()
    ((_ advice ...) (begin))))
