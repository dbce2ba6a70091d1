;;; What Racket has and this dialect lacks. Using it ends the run, whatever handlers there are.

(define (%refuse name feature) (%abort (%where) (string-append (symbol->string name) ": " feature " not supported")))

(define-syntax %refuse-forms
  (syntax-rules ()
    ((_ feature name ...) (begin (define-syntax name (syntax-rules () ((_ . parts) (%refuse-use name feature)))) ...))))

(define-syntax %refuse-procedures
  (syntax-rules () ((_ feature name ...) (begin (define (name . arguments) (%refuse 'name feature)) ...))))

(%refuse-forms "classes are"
  class class* class/c interface interface* mixin new instantiate send send* send+ send/apply get-field set-field!
  field-bound? define-local-member-name object/c)
(%refuse-procedures "classes are" object% make-object is-a? object? class? subclass? implementation? dynamic-send)

(%refuse-forms "units are"
  unit define-unit define-signature compound-unit compound-unit/infer define-compound-unit define-compound-unit/infer
  invoke-unit invoke-unit/infer define-values/invoke-unit define-values/invoke-unit/infer)

(%refuse-forms "dependent contracts are" ->i ->d case-> parametric->/c struct/dc with-contract define-struct/contract)
(%refuse-forms "match expanders are" define-match-expander)
(%refuse-forms "cyclic lists are" shared)
(%refuse-forms "continuation marks are" with-continuation-mark)

(%refuse-procedures "threads are"
  thread thread-wait thread-send thread-receive kill-thread current-thread sleep sync make-channel channel-put
  channel-get make-semaphore semaphore-wait semaphore-post future touch)

(%refuse-procedures "prompts are"
  call-with-continuation-prompt abort-current-continuation call-with-composable-continuation
  make-continuation-prompt-tag default-continuation-prompt-tag)

(%refuse-procedures "paths and folders are"
  build-path string->path path->string current-directory directory-list directory-exists? make-directory)

(%refuse-procedures "networks and other processes are" tcp-connect tcp-listen system system* process subprocess)
(%refuse-procedures "dates are" seconds->date make-date)
(%refuse-procedures "random generators are" make-pseudo-random-generator current-pseudo-random-generator)
(%refuse-procedures "placeholders are" make-placeholder make-reader-graph)
(%refuse-procedures "renamed procedures are" procedure-rename procedure-reduce-arity)
(%refuse-procedures "print handlers are" current-print error-display-handler uncaught-exception-handler)
(%refuse-procedures "structure types made at run time are" make-struct-type make-prefab-struct)
(%refuse-procedures "modules loaded at run time are" dynamic-require)
(%refuse-procedures "procedures that take any keyword are" make-keyword-procedure)
