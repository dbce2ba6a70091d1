#lang racket
;;; The older library, whose `pretty-print` writes.

(provide (rename-out [pretty-write pretty-print]) pretty-display pretty-print-columns)
