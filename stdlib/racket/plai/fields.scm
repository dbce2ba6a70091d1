;;; The contracts of a variant's fields.

(define (%bad-field who contract x)
  (%raise exn:fail:contract:blame (symbol->string who) ": contract violation\n  expected: (or/c undefined? "
          (%text (contract-name contract) 'quoted) ")\n  given: " (%shown x)))
