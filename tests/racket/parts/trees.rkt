#lang plai
(define-type Tree [leaf (n number?)] [fork (branches (listof Tree?))])
(test (leaf? (leaf 1)) #t)
