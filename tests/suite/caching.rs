//! What a site has worked out from one term must not be applied to another that it does not hold of.

use treacle::{Engine, Language};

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
