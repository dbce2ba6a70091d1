//! Superblocks and fast-forwarding save work, and must change nothing that can be seen.

use std::rc::Rc;

use super::{WalkStatus, Walker};
use crate::language::View;
use crate::load::Loader;
use crate::rewrite::{Declared, GlobalContext};
use crate::syntax::{Limits, NoHost, parse_program};
use crate::term::Top;
use crate::test_examples::examples;
use crate::trace::prepare;

const LOOPS: [(&str, &str); 19] = [
    ("lambda", "(Odd 41)"),
    ("lambda", "((λ (f) (f f 7)) (λ (f n) (if (Or1 (= n 0) (= n 1)) n (Let a (f f (- n 1)) (+ a (f f (- n 2)))))))"),
    ("resugaring", "(Let ((n 0)) (begin (While #t (set! n (+ n 1)) (print n) (if (> n 20) (break 0) 0)) n))"),
    ("imp", "(var sum 0 (for i from 1 to 30 (+= sum i)) (print sum))"),
    ("scheme", "(do ((i 0 (+ i 1)) (all '() (cons (lambda () i) all))) ((= i 20) (map (lambda (f) (f)) all)))"),
    // An integer outgrows a word, and then turns inexact.
    ("scheme", "(let grow ((n 1) (i 0)) (if (> i 90) n (grow (if (= i 80) (+ n 0.5) (+ n n)) (+ i 1))))"),
    // A function that a superblock takes for a constant is replaced.
    (
        "scheme",
        "(define (f) 1) (do ((i 0 (+ i 1))) ((= i 40)) (display (f)) (if (= 0 (modulo i 13)) (set! f (lambda () i))))",
    ),
    // Two names for one pair, and two for one variable.
    (
        "scheme",
        "(define (g a b) (let ((x (car a))) (set-car! b (+ x 1)) (car a))) (let ((p (list 0))) (do ((i 0 (+ i 1))) ((= i 20) p) (display (g p (if (odd? i) p (list 0))))))",
    ),
    (
        "scheme",
        "(define (h n) (let ((bump (lambda () (set! n (+ n 1))))) (+ n (begin (bump) n)))) (map h (make-list 20 3))",
    ),
    (
        "scheme",
        "(let ((k #f) (n 0)) (display (+ 1 (call/cc (lambda (c) (set! k c) 0)))) (set! n (+ n 1)) (if (< n 20) (k n) n))",
    ),
    // A local function escapes only at a late turn. It has its name, and is one function.
    (
        "scheme",
        "(define (f n) (let lp ((i 0)) (cond ((< i 9) (lp (+ i 1))) ((> n 9) (list lp (eq? lp lp))) (else i)))) (map f (iota 12))",
    ),
    // A variable is assigned before and after a function has captured it.
    (
        "scheme",
        "(define (f n) (define k 0) (do ((i 0 (+ i 1)) (g #f (if (= i n) (lambda () k) g))) ((= i 9) (and g (g))) (set! k (+ k i)))) (map f (iota 14))",
    ),
    // A defined variable is given a function only at times.
    ("scheme", "(define (f x) (define g x) g) (map (lambda (i) (f (if (odd? i) i (lambda () i)))) (iota 20))"),
    // A context is captured under calls that have no frames yet, and is entered twice.
    (
        "scheme",
        "(define k #f) (define (f n) (if (= n 0) (call/cc (lambda (c) (set! k c) 0)) (let ((m n)) (+ (f (- n 1)) (begin (set! m (+ m 1)) m))))) (let* ((turns 0) (sum (f 20))) (display sum) (set! turns (+ turns 1)) (if (< turns 3) (k 1) sum))",
    ),
    // A list of arguments is changed through one name, and read through another.
    (
        "scheme",
        "(define (f . all) (let ((same all)) (if (odd? (car all)) (set-car! (cdr same) 0)) (list (cadr all) (eq? all same)))) (map (lambda (i) (f i i)) (iota 20))",
    ),
    ("scheme", "(let lp ((i 0)) (if (< i 20) (lp (+ i 1)) (car (make-list i (cdr i)))))"),
    (
        "scheme",
        "(define (f n) (vector-ref (vector 0 1) (begin (do ((i 0 (+ i 1))) ((= i 9)) (abs i)) (quotient n 9)))) (map f (iota 20))",
    ),
    // The error is put down to the same place.
    (
        "scheme",
        "(define (last-of all) (if (pair? all) (last-of (cdr all)) (list-tail all 1))) (last-of (make-list 30 0))",
    ),
    (
        "scheme",
        "(define-syntax while (syntax-rules () ((_ c b ...) (let lp () (when c b ... (lp)))))) (define n 0) (while (< n 20) (set! n (+ n 1))) n",
    ),
];

fn programs() -> Vec<(String, String)> {
    examples().into_iter().chain(LOOPS.map(|(language, text)| (language.to_owned(), text.to_owned()))).collect()
}

/// The terms that are shown, and all else that a run comes to.
fn walk((language, text): &(String, String), view: Option<View>, passes_over: bool) -> (Vec<String>, String) {
    let language = Loader::new(Rc::new(NoHost)).load(language).ok().unwrap();
    let cx = GlobalContext::new(Rc::new(language), Limits::default());
    assert!(prepare(&cx).is_ok());
    let (mut shown, mut outcome) = (Vec::new(), String::new());
    for (form, span) in parse_program(&cx.sources.add("test", text).ok().unwrap(), 100).ok().unwrap() {
        let Declared { code, is_definition, .. } = cx.declare(&form, span, Top::PROGRAM, false).ok().unwrap();
        let mut walker = Walker::new(&cx, code, view, u64::MAX);
        walker.is_definition = is_definition;
        walker.machine.hiding.take_if(|_| !passes_over);
        let ending = loop {
            let arrival = walker.advance();
            outcome += &arrival.output;
            shown.extend(arrival.shown.map(|one| {
                let store: Vec<_> = one.store.iter().map(|(name, content)| format!("{name} = {content}")).collect();
                format!("{} {:?} {} {store:?}", one.steps, arrival.rule.map(|rule| rule.to_string()), one.term)
            }));
            match arrival.then {
                WalkStatus::Continues => {}
                WalkStatus::Branches => break String::new(),
                WalkStatus::Ends(ending) => {
                    break format!("{:?}", ending.as_ref().map_err(|error| (&error.message, &error.labels)));
                }
            }
        };
        let counts: Vec<_> =
            walker.machine.counts.iter().map(|(cause, steps)| (cause.name(&cx).text(), steps)).collect();
        outcome += &format!("{ending} {} {} {counts:?}\n", walker.machine.steps, walker.machine.expansions);
        shown.push(format!("{} of {}", walker.coverage.shown, walker.coverage.all));
    }
    (shown, outcome)
}

#[test]
fn superblocks_take_the_steps_that_the_interpreter_takes() {
    for program in &programs() {
        assert_eq!(walk(program, None, false).1, walk(program, Some(View::Mixed), false).1, "{}", program.1);
    }
}

#[test]
fn fast_forwarding_passes_over_nothing_that_would_be_shown() {
    for program in &programs() {
        for view in [View::Surface, View::Folded, View::Grammar] {
            assert_eq!(walk(program, Some(view), true), walk(program, Some(view), false), "{}", program.1);
        }
    }
}
