//! What a site has worked out from one term must not be applied to another that it does not hold of.

use treacle::{Engine, Language, View};

/// Values of every kind: keywords, cells, data, lists and functions, in two classes.
const KINDS: &str = "
language kinds
extends lambda
class l ::= store-cell
values v ::= nil | none | l | string | data-value | (tag n)
values w ::= void | (thunk e)
class a ::= v | w
terms e ::= w | (ref e) | (get e) | (box e) | (kind e) | (same e e) | (bind x e e) | (call e e) | (last e e)
contexts E ::= (ref E) | (get E) | (box E) | (kind E) | (same E e) | (same a E) | (bind x E e) | (call e E) | (last E e)
binding (bind x e1 e2) binds x in e2
rule bind (bind x a e)       --> {subst e (x a)}
rule call (call (λ (x) e) a) --> {subst e (x a)}
rule last (last a e)         --> e
rule ref  (ref a)            --> {new r a}
rule get  (get l)            --> {get l}
rule box  (box a)            --> {cons a 0}
rule same (same a a)         --> #t
rule same (same a1 a2)       --> #f
rule kind (kind 0)           --> 0
rule kind (kind natural)     --> 1
rule kind (kind nil)         --> 2
rule kind (kind (tag n))     --> n
rule kind (kind (list v v))  --> v
rule kind (kind (list v1 v ...)) --> (list v ...)
rule kind (kind (thunk e))   --> e
rule kind (kind \"a\")       --> 3
rule kind (kind w)           --> 4
rule kind (kind a)           --> a
sugar (Pick nil e) = e
sugar (Pick v e)   = v
";

const VALUES: [&str; 20] = [
    "0",
    "7",
    "-1",
    "100000000000000000000",
    "#t",
    "#f",
    "nil",
    "none",
    "void",
    "\"a\"",
    "\"b\"",
    "(tag 5)",
    "(list)",
    "(list 1 1)",
    "(list nil 2)",
    "(λ (y) y)",
    "(λ (y) nil)",
    "(thunk (+ 1 2))",
    "(ref nil)",
    "(box 1)",
];

const BODIES: [&str; 12] = [
    "c",
    "(list c 1)",
    "(kind c)",
    "(kind (list c c))",
    "(kind (thunk c))",
    "(get (ref c))",
    "(box c)",
    "(same c nil)",
    "(if c c 1)",
    "(Or1 c 1)",
    "(Pick c 1)",
    "(call c 1)",
];

#[test]
fn a_call_gives_the_same_whatever_calls_came_before() {
    let language = Language::parse("kinds.lang", KINDS).unwrap();
    for body in BODIES {
        let after = |before: &[&str], value: &str| {
            let calls =
                before.iter().fold(format!("(call f {value})"), |rest, one| format!("(last (call f {one}) {rest})"));
            language.run(&format!("(bind f (λ (c) {body}) {calls})"), Engine::Lazy).ok()
        };
        let alone = VALUES.map(|value| after(&[], value));
        assert!(alone.iter().flatten().count() > 1, "{body}");
        for (earlier, _) in VALUES.iter().zip(&alone).filter(|(_, result)| result.is_some()) {
            for (value, expected) in VALUES.iter().zip(&alone) {
                // Enough calls for the body to have a route.
                assert_eq!(&after(&[*earlier; 6], value), expected, "{body} of {value}, after {earlier}");
            }
        }
    }
}

/// The reference engine reads every step back afresh, and finds the roles of a wide use all at once.
fn assert_steps_as_if_afresh(language: &str, programs: &[String]) {
    let language = Language::built_in(language).unwrap();
    for (program, view) in
        programs.iter().flat_map(|one| [View::Surface, View::Folded, View::Mixed].map(|view| (one, view)))
    {
        let [kept, afresh] =
            [Engine::Lazy, Engine::Reference].map(|engine| language.step(program, engine, view).unwrap());
        assert_eq!(kept, afresh, "{program} in {view:?}");
    }
}

fn many(part: &str) -> String {
    (0..14).map(|number| part.replace('@', &number.to_string())).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_form_that_is_shown_again_reads_as_it_would_afresh() {
    let papers = [
        "((λ (f) (f f 5)) (λ (f n) (if (Or1 (= n 0) (Not (> n 1))) n (Let a (f f (- n 1)) (Let b (f f (- n 2)) (+ a b))))))",
        // The same function, with and without a binder around it that would capture its free variable.
        "(Let f (λ (x) y) (list (+ 1 1) (+ 1 1) (+ 1 1) f (λ (y) f) (Let g (λ (y) f) (list (+ 1 1) g f))))",
        "(Map (λ (x) (Let y (list x x) (first y))) (list 1 2 1 #t 1))",
    ];
    assert_steps_as_if_afresh("lambda", &papers.map(str::to_owned));
    let scheme = [
        "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 5)",
        "(define (f x) (list (+ 1 1) (+ 1 1) x)) (list (f 'a) (f \"a\") (f 1.0) (f 1) (f '(1)) (f '(2)) (f car) (f f))",
        "(define g 0) (define (f x) (+ 1 1) (+ 1 1) (set! g x) (list g x)) (list (f 1) (f (lambda () 1)) (f 1))",
        "(define (f n) (define (g) n) (define h (+ (+ 1 1) (+ 1 1))) (+ (g) h)) (list (f 1) (f 1) (f 1))",
        "(define (f list) (+ 1 1) (+ 1 1) (lambda (car) (list car))) (cons (f car) (cons (f cdr) (f car)))",
    ];
    assert_steps_as_if_afresh("scheme", &scheme.map(str::to_owned));
}

#[test]
fn the_tail_of_a_wide_use_reads_as_it_would_with_the_whole() {
    let papers = [
        format!("(Any {} #t)", many("(Not #t)")),
        format!("(Let t 20 (Any {} t))", many("((λ (x) (= x t)) @)")),
        format!("(Let x 12 (Cond {} (else x)))", many("((= x @) (Let x @ x))")),
    ];
    assert_steps_as_if_afresh("lambda", &papers);
    let any = "(define-syntax any (syntax-rules () ((_) #f) ((_ e r ...) (let ((t e)) (if t t (any r ...))))))";
    let twice = "(define-syntax two (syntax-rules () ((_) 0) ((_ e r ...) (if e (two r ...) '(r ...)))))";
    let binds = "(define-syntax all (syntax-rules () ((_ e) e) ((_ (x e) r ...) (let ((x e)) (all r ...)))))";
    let zero = "(define-syntax zero (syntax-rules () ((_) 0) ((_ 0 r ...) 1) ((_ e r ...) (+ e (zero r ...)))))";
    let scheme = [
        format!("(define (f x y) (cond {} (y => -) (else x))) (f 20 #f) (f 20 3)", many("((= x @) y)")),
        format!("(define n 13) (or {}) (and {})", many("(= n @)"), many("(begin (set! n (+ n @)) n)")),
        format!("{any} (let ((t 13)) (any {}))", many("(= t @)")),
        format!("{twice} (let ((x 1)) (two {}))", many("(< x 2@)")),
        format!("{binds} (let ((x 1)) (all {} x))", many("(x (+ x @))")),
        format!("{zero} (let ((x 0)) (zero {} x {}))", many("(- @)"), many("(- @)")),
    ];
    assert_steps_as_if_afresh("scheme", &scheme);
}

#[test]
fn uses_that_differ_in_what_a_pattern_looks_at_have_roles_of_their_own() {
    let papers = [
        "(Let x 1 (Let y (Let x 2 x) (Let x (+ x y) (list (+ 1 1) (Let y x (λ (x) y)) (Let x y (λ (y) x))))))"
            .to_owned(),
        format!("(Let x 20 (list (Cond {} (else x)) (Cond {} (#t x))))", many("((= x @) @)"), many("((= x @) x)")),
    ];
    assert_steps_as_if_afresh("lambda", &papers);
    let scheme = [
        "(define (f x) (list (cond (x 1 -)) (cond (x => -)) (cond (x x x)) (cond (else 1 x)) (cond (#f 1 x)))) (f 2)",
        "(define (f x) (list (cond (x => -)) (let ((=> 1)) (cond (x => -))) (cond (x => -)))) (f 2)",
        "(define (f x else) (list (cond (#f 1) (else x)) (cond (#f 1) (x else)))) (f 2 #f) (f '(1 2) 'else)",
        "(define (f x) (list (or #f x) (let () (define x 2) x) (let () (+ x 2) x) (or #f (let () (define x 3) x)))) (f 1)",
    ];
    assert_steps_as_if_afresh("scheme", &scheme.map(str::to_owned));
}

#[test]
fn a_form_is_read_again_when_its_state_is_changed_or_named() {
    let scheme = [
        "(define (f p) (+ 1 1) (+ 1 1) (set-car! p (+ (car p) 1)) (list (+ 1 1) p)) (let ((p (list 1))) (f p) (f p))",
        "(define (f) (list (+ 1 1) (+ 1 1) (+ 1 1) '(1))) (define (g p) (eq? (cadddr p) (cadddr (f)))) (g (f))",
        "(define (f s) (+ 1 1) (+ 1 1) (string-set! s 0 #\\b) (list (+ 1 1) s)) (list (f (make-string 1)) (f (make-string 1)))",
        "(define (counter n) (lambda () (+ 1 1) (+ 1 1) (set! n (+ n 1)) n))
         (do ((i 0 (+ i 1))) ((= i 3)) (let ((a (counter 0)) (b (counter 0))) (list (a) (b) (a))))",
        "(define v (vector 0 0))
         (do ((i 0 (+ i 1))) ((= i 3) v) (do ((j 0 (+ j 1))) ((= j 2)) (vector-set! v j (list i (vector-ref v 0)))))",
        "(define (f n) (let loop ((i 0)) (if (= i n) loop (loop (+ i 1))))) (list (f 2) (begin (f 2) 0) (f 2))",
        "(define all '()) (define (f x) (+ 1 1) (set! all (cons x all)) (eq? all x)) (list (f 1) (f all) (f f) (f 1))",
    ];
    assert_steps_as_if_afresh("scheme", &scheme.map(str::to_owned));
}

#[test]
fn a_body_is_not_freed_while_anything_holds_one_of_its_functions() {
    let program = "
        (define (make n)
          (define (even k) (if (= k 0) n (odd (- k 1))))
          (define (odd k) (even (- k 1)))
          (case (modulo n 4) ((0) even) ((1) (lambda (k) (odd (+ k 1)))) ((2) (let ((f even)) (lambda (k) (f k)))) (else #f)))
        (apply + (map (lambda (f) (if f (f 2) 0)) (map make (iota 400))))";
    let sum: usize = (0..400).filter(|n| n % 4 != 3).sum();
    assert_eq!(Language::built_in("scheme").unwrap().run(program, Engine::Lazy).unwrap(), [sum.to_string()]);
}

#[test]
fn one_call_tells_many_functions_apart() {
    let functions: String = (0..80).map(|number| format!("(lambda (x) (+ x {number})) ")).collect();
    let program = format!(
        "(define all (list {functions} - (lambda x 0)))
         (define (total n) (apply + (map (lambda (f) (f n)) all)))
         (map total '(1 2 1.0 1))"
    );
    assert_eq!(Language::built_in("scheme").unwrap().run(&program, Engine::Lazy).unwrap(), ["(3239 3318 3239.0 3239)"]);
}

#[test]
fn a_later_form_sees_the_definitions_since_an_earlier_one() {
    let program = "
        (define (f x) (guard (error (#t 'unbound)) (g (abs x))))
        (map f '(-1)) (define (g x) (list x)) (map f '(-1)) (define abs -) (map f '(2)) (set! g -) (map f '(2))";
    let values = Language::built_in("scheme").unwrap().run(program, Engine::Lazy).unwrap();
    assert_eq!(values, ["(unbound)", "((1))", "((-2))", "(2)"]);
}
