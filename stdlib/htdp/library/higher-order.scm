;;; The functions that take functions, from the intermediate language on.
;;;
;;; A step names library code by its top-level definition, so each calls the user's function from a loop of its own.

(import (%alias %scheme-sort sort))

(define (%a-function name f count)
  (unless (%accepts? f count)
    (%complain name ": first argument must be a function that expects "
               (case count ((1) "one argument") ((2) "two arguments") (else (%text count " arguments")))
               ", given " (%value f))))

;; The lists' elements, as the arguments of each call. `before` is how many arguments of `name` precede the lists.
(define (%rows name f before lists)
  (%a-function name f (+ (length lists) before -1))
  (let check ((tail lists) (position (+ before 1)))
    (when (pair? tail)
      (unless (list? (car tail))
        (%complain name ": " (%ordinal position) " argument must be a list, given " (%value (car tail))))
      (unless (= (length (car tail)) (length (car lists)))
        (%complain name ": all lists must have same size\n  first list length: " (length (car lists))
                   "\n  other list length: " (length (car tail)) "\n  procedure: " (%value f)))
      (check (cdr tail) (+ position 1))))
  (%call transpose lists))

(define (%answer name f answer)
  (if (boolean? answer)
      answer
      (%complain name ": expected a boolean from " (%function-name f) " (the function given to " name
                 "), but received " (%value answer))))

(define (map f items . more)
  (let loop ((rows (%rows 'map f 1 (%call cons items more))) (done '()))
    (if (pair? rows) (loop (cdr rows) (%call cons (%apply f (car rows)) done)) (reverse done))))

(define (for-each f items . more)
  (let loop ((rows (%rows 'for-each f 1 (%call cons items more))))
    (when (pair? rows)
      (%apply f (car rows))
      (loop (cdr rows)))))

(define (foldl f base items . more)
  (let loop ((rows (%rows 'foldl f 2 (%call cons items more))) (result base))
    (if (pair? rows) (loop (cdr rows) (%apply f (%call append (car rows) (list result)))) result)))

(define (foldr f base items . more)
  (let loop ((rows (reverse (%rows 'foldr f 2 (%call cons items more)))) (result base))
    (if (pair? rows) (loop (cdr rows) (%apply f (%call append (car rows) (list result)))) result)))

(define (andmap test items . more)
  (let loop ((rows (%rows 'andmap test 1 (%call cons items more))))
    (or (null? rows) (and (%answer 'andmap test (%apply test (car rows))) (loop (cdr rows))))))

(define (ormap test items . more)
  (let loop ((rows (%rows 'ormap test 1 (%call cons items more))))
    (and (pair? rows) (or (%answer 'ormap test (%apply test (car rows))) (loop (cdr rows))))))

(define (filter keep? items)
  (unless (%accepts? keep? 1)
    (%complain "filter: first argument must be a function that accepts one argument, given " (%value keep?)))
  (unless (list? items) (%complain "filter: expected a list for the 2th argument, given " (%value items)))
  (let loop ((tail items) (kept '()))
    (cond ((null? tail) (reverse kept))
          ((%answer 'filter keep? (keep? (car tail))) (loop (cdr tail) (%call cons (car tail) kept)))
          (else (loop (cdr tail) kept)))))

(define (memf test items)
  (%rows 'memf test 1 (list items))
  (let loop ((tail items))
    (and (pair? tail) (if (test (car tail)) tail (loop (cdr tail))))))

(define (build-list count f)
  (%checked 'build-list %natural? "an exact-nonnegative-integer" count)
  (%checked 'build-list procedure? "(exact-nonnegative-integer? . -> . any/c)" f)
  (let loop ((index 0) (done '()))
    (if (< index count) (loop (+ index 1) (%call cons (f index) done)) (reverse done))))

(define (build-vector count f) (list->vector (build-list count f)))

(define (build-string count f)
  (define (character index)
    (let ((result (f index)))
      (if (char? result)
          result
          (%complain "build-string: the second argument must be a function that produces a character, given "
                     (%value f) ", which produced " (%value result) " when given " index))))
  (list->string (build-list count character)))

(define (%sorted name items before?)
  (unless (list? items) (%complain name ": expected a list for the first argument, given " (%value items)))
  (unless (%accepts? before? 2)
    (%complain name ": second argument must be a function that accepts 2 arguments, given " (%value before?)))
  (%scheme-sort items (lambda (a b) (%answer name before? (before? a b)))))

(define (sort items before?) (%sorted 'sort items before?))
(define (quicksort items before?) (%sorted 'quicksort items before?))

(define (%best name better? measure items)
  (unless (pair? items)
    (%complain name ": expects a value that is a list and a value that is not an empty as 2nd argument, given "
               (%value items)))
  (let loop ((tail (cdr items)) (best (car items)) (record (measure (car items))))
    (if (null? tail)
        best
        (let ((score (measure (car tail))))
          (if (better? score record) (loop (cdr tail) (car tail) score) (loop (cdr tail) best record))))))

(define (argmax measure items) (%best 'argmax > measure items))
(define (argmin measure items) (%best 'argmin < measure items))

(define (compose . functions)
  (for-each (lambda (f) (%checked 'compose procedure? "a procedure" f)) functions)
  (reduce-right (lambda (outer inner) (lambda arguments (outer (%apply inner arguments)))) identity functions))

(define (apply f first . more)
  (let ((all (%call cons first more)))
    (%checked 'apply list? "a list" (last all))
    (%apply f (%apply cons* all))))

(define (%time thunk)
  (let* ((start (cpu-time)) (result (thunk)) (taken (- (cpu-time) start)))
    (display (%text "cpu time: " taken " real time: " taken " gc time: 0\n"))
    result))
