;;; The names that each level and teachpack has, by kind. They are text, since a name that is mentioned is loaded.
;;;
;;;   keyword      a form, whose name no variable may take    function    a function of the language
;;;   form         any other form                             variadic    one that needs two arguments below level 3
;;;   unchecked    a form whose parts are not looked at       constant    any other value of the language
;;;   unsupported  a name that is refused                     reserved    a constant whose name no variable may take
;;;   structure    a structure's name
;;;
;;; A program adds the kinds `variable`, `parameter`, and the number of arguments that its function takes.

;; What each level adds to the one before it.
(define %level-names
  '("((keyword and cond define define-struct else if lambda or quote λ)
      (reserved empty false true)
      (form check-error check-expect check-member-of check-random check-range check-satisfied check-within require)
      (unchecked .. ... .... ..... ......)
      (structure posn)
      (constant e eof null pi)
      (variadic * + / = append string-append)
      (function - < <= =~ > >= abs acos add1 angle asin assoc assq atan boolean->string boolean=? boolean? caaar caadr
        caar cadar cadddr caddr cadr car cdaar cdadr cdar cddar cdddr cddr cdr ceiling char->integer char-alphabetic?
        char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase char-lower-case? char-numeric? char-upcase
        char-upper-case? char-whitespace? char<=? char<? char=? char>=? char>? char? complex? conjugate cons cons? cos
        cosh current-seconds denominator eighth empty? eof-object? eq? equal? equal~? eqv? error even? exact->inexact
        exact? exit exp explode expt false? fifth first floor format fourth gcd identity imag-part image=? image?
        implode inexact->exact inexact? int->string integer->char integer-sqrt integer? lcm length list list*
        list->string list-ref list? log magnitude make-list make-polar make-posn make-rectangular make-string max member
        member? memq memq? memv min modulo negative? not null? number->string number->string-digits number? numerator
        odd? positive? posn-x posn-y posn? quotient random range rational? real-part real? remainder remove remove-all
        replicate rest reverse round second seventh sgn sin sinh sixth sqr sqrt string string->int string->list
        string->number string->symbol string-alphabetic? string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>?
        string-contains-ci? string-contains? string-copy string-downcase string-ith string-length string-lower-case?
        string-numeric? string-ref string-upcase string-upper-case? string-whitespace? string<=? string<? string=?
        string>=? string>? string? struct? sub1 substring symbol->string symbol=? symbol? tan third zero?))"

    "((form quasiquote unquote unquote-splicing))"

    "((form let let* letrec local time)
      (function andmap apply argmax argmin build-list build-string compose filter foldl foldr map memf ormap procedure?
        quicksort sort))"

    "((form recur)
      (function for-each))"

    "((form begin begin0 case delay set! unless when)
      (unchecked define-datatype match shared)
      (unsupported -> : ==> Any Boolean Char ConsOf EmptyList False Integer ListOf Natural Number Property Rational Real
        String Symbol True check-property combined enum expect expect-member-of expect-range expect-within for-all mixed
        predicate signature)
      (function box box? build-vector current-milliseconds display force gensym hash-copy hash-count hash-eq?
        hash-equal? hash-eqv? hash-for-each hash-has-key? hash-map hash-ref hash-ref! hash-remove hash-remove! hash-set
        hash-set! hash-update hash-update! hash? list->vector make-hash make-hasheq make-hasheqv make-immutable-hash
        make-immutable-hasheq make-immutable-hasheqv make-vector newline pretty-print print printf promise? read
        set-box! set-posn-x! set-posn-y! sleep unbox vector vector->list vector-length vector-ref vector-set! vector?
        void void? with-input-from-file with-input-from-string with-output-to-file with-output-to-string write))"))

(define %teachpack-names
  '(("2htdp/image"
     "((unchecked bitmap)
       (constant empty-image)
       (function above above/align add-curve add-line add-polygon add-solid-curve angle? beside beside/align
         bitmap/file bitmap/url center-pinhole circle clear-pinhole color color-alpha color-blue color-frame
         color-green color-list->bitmap color-red color? crop crop/align ellipse empty-scene flip-horizontal
         flip-vertical frame freeze image->color-list image-baseline image-color? image-height image-width
         isosceles-triangle line make-color make-pen make-pulled-point mode? overlay overlay/align
         overlay/align/offset overlay/offset overlay/pinhole overlay/xy pen pen-cap pen-cap? pen-color pen-join
         pen-join? pen-style pen-style? pen-width pen? pinhole-x pinhole-y place-image place-image/align
         place-images place-images/align polygon pulled-point pulled-point-langle pulled-point-lpull
         pulled-point-rangle pulled-point-rpull pulled-point-x pulled-point-y pulled-point? pulled-regular-polygon
         put-image put-pinhole radial-star real-valued-posn? rectangle regular-polygon rhombus right-triangle
         rotate save-image save-svg-image scale scale/xy scene+curve scene+line scene+polygon side-count? square
         star star-polygon step-count? text text/font triangle triangle/aas triangle/asa triangle/ass triangle/saa
         triangle/sas triangle/ssa triangle/sss underlay underlay/align underlay/align/offset underlay/offset
         underlay/pinhole underlay/xy wedge x-place? y-place?))")

    ("2htdp/universe"
     "((unchecked big-bang launch-many-worlds pad-handler universe)
       (constant LOCALHOST iworld1 iworld2 iworld3)
       (function animate bundle? iworld-name iworld=? iworld? key-event? key=? launch-many-worlds/proc mail?
         make-bundle make-mail make-package mouse-event? mouse=? package? pad-event? pad=? run-movie run-simulation
         sexp? stop-with))")

    ("2htdp/abstraction"
     "((unchecked define-type for*/and for*/list for*/or for*/product for*/string for*/sum for/and for/list for/or
         for/product for/string for/sum match type-case)
       (function in-naturals in-range))")

    ("2htdp/batch-io"
     "((unchecked simulate-file)
       (function file-exists? read-1strings read-csv-file read-csv-file/rows read-file read-lines read-plain-xexpr
         read-plain-xexpr/web read-words read-words-and-numbers/line read-words/line read-xexpr read-xexpr/web
         show-file url-exists? url-html-neighbors write-file xexpr-as-string xexpr?))")))
