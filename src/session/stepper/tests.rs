//! That a step is the same however it is reached, and what it costs to keep it so.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use super::moves::Move;
use super::place::{RunPosition, Stretches, picture};
use super::why::why;
use super::{Contexts, Key, Stepper};
use crate::language::View;
use crate::load::Loader;
use crate::machine::Cause;
use crate::rewrite::{Chosen, GlobalContext};
use crate::session::command::{Program, read_program};
use crate::syntax::{Limits, NoHost};
use crate::term::{Symbol, Term};
use crate::test_examples::examples;
use crate::trace::{AppliedRule, Engine, Event, Run, prepare, unnumbered};

/// Each has a language, and ends with a form whose value depends on all the effects before it.
const PROGRAMS: [(&str, &str); 9] = [
    (
        "scheme",
        "(define-syntax next (let ((n 0)) (lambda (stx) (set! n (+ n 1)) n))) (define (size) (length '(a b)))
         (list (size) (next) (eval '(define (length x) 0)) (size) (eval '(+ (next) 1))) (size)",
    ),
    (
        "scheme",
        "(define (counter) (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
         (define a (counter)) (define b (counter))
         (begin (display (a)) (display (b)) (newline) (list (a) (a) (b)))
         (define (a) 7) (+ (a) (b))",
    ),
    (
        "scheme",
        "(define again #f) (define count 0)
         (let ((x (call/cc (lambda (k) (set! again k) 1))))
           (set! count (+ count x)) (display count) (if (< count 5) (again 2) count))
         (dynamic-wind (lambda () (display 'in)) (lambda () (guard (e (#t e)) (raise 3))) (lambda () (display 'out)))",
    ),
    (
        "scheme",
        "(define v (vector 1 2)) (define s (make-string 2 #\\a)) (define fs (list (lambda (x) x) (lambda (y) y)))
         (define (bump!) (let ((l '(0))) (set-car! l (+ (car l) 1)) (car l)))
         (do ((i 0 (+ i 1))) ((= i 2) s) (vector-set! v i (bump!)) (string-set! s i #\\b))
         (list (length fs) (let () (define f (cadr fs)) (set-cdr! fs 0) (+ (f 1) (f 2))))
         (define g (car fs)) (list v s g (bump!))",
    ),
    (
        "scheme",
        "(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))
         (define-library (two) (export two) (import (scheme base) (scheme write)) (begin (display 2) (define two 2)))
         (import (two)) (define x 1) (define y two) (swap! x y) (map (lambda (n) (* n x)) (list x y))
         (define (map f l) 'mine) (list (map 1 2) (later x))",
    ),
    ("scheme", "(define (sum n) (let ((t n)) (set! t (* t 2)) (if (= n 0) t (+ t (sum (- n 1)))))) (sum 3) (sum 1)"),
    ("imp", include_str!("../../../examples/imp/first-square.tr")),
    ("control", include_str!("../../../examples/control/twice.tr")),
    ("need", include_str!("../../../examples/need/sharing.tr")),
];

const KEYS: [&str; 22] = [
    "l", "lll", "llllllll", "h", "hh", "hhhhh", "<", ">", "o", "u", "v", "V", "w", "s", "/1\n", "\\2\n", "rcall\n",
    "Rset!\n", "n", "N", "vvvvv", "t",
];

fn loaded(language: &str, text: &str) -> (GlobalContext, Program) {
    let language = Loader::new(Rc::new(NoHost)).load(language).unwrap();
    let mut cx = GlobalContext::new(Rc::new(language), Limits::default());
    prepare(&cx).unwrap();
    let program = read_program(&mut cx, "test", text).unwrap();
    (cx, program)
}

fn opened<'s>(
    contexts: &'s Contexts,
    (cx, program): &'s (GlobalContext, Program),
    stretches: Stretches,
) -> Stepper<'s> {
    let mut stepper = Stepper::new(contexts, cx, program, (Engine::Lazy, cx.language.view())).unwrap();
    stepper.replay.stretches = stretches;
    stepper.press(Key::Home);
    stepper
}

fn type_in(stepper: &mut Stepper, keys: &str) {
    keys.chars().for_each(|key| stepper.press(if key == '\n' { Key::Enter } else { Key::Char(key) }));
}

/// A term, the path to its redex, all the output before it, and its rule and changes to the store.
type Seen = (String, Option<Vec<u32>>, String, Vec<String>);

fn news(rule: Option<AppliedRule>, store: &[(Symbol, Term)]) -> Vec<String> {
    rule.iter()
        .map(AppliedRule::to_string)
        .chain(store.iter().map(|(name, content)| format!("{name} = {content}")))
        .collect()
}

fn seen(stepper: &Stepper) -> Option<Seen> {
    let scene = stepper.scene.as_ref().unwrap();
    let (term, redex) = scene.stop().term.clone()?;
    Some((term.to_string(), redex, scene.output.clone(), news(scene.stop().rule, &scene.stop().store)))
}

/// What `step` prints, from a context of its own; and the last value or error.
fn printed_trace(language: &str, text: &str, view: View) -> (BTreeMap<RunPosition, Seen>, String) {
    let ((cx, program), mut trace) = (loaded(language, text), BTreeMap::<RunPosition, Seen>::new());
    let (mut output, mut ending) = (String::new(), String::new());
    let mut run = Run::of(&cx, &program, Engine::Lazy, Some(view));
    for (form, one) in program.chunks(1).enumerate() {
        let ended = run.program(one, &mut |event| {
            match event {
                Event::Output(text) => output += text,
                Event::Value(value) => ending = value.unwrap_or("").to_owned(),
                Event::Term { rule, shown } => {
                    let (place, (term, redex)) = (RunPosition::at(form, shown.steps), picture(&cx, &shown.term));
                    let place = trace.last_key_value().map_or(place, |(last, _)| place.max(last.next()));
                    trace.insert(place, (term.to_string(), redex, output.clone(), news(rule, &shown.store)));
                }
                _ => {}
            }
            Ok(())
        });
        if let Err(error) = ended {
            return (trace, error.message.clone());
        }
    }
    (trace, ending)
}

/// Every screen of a run that only goes forward.
fn first_pass(loaded: &(GlobalContext, Program), view: View, stretches: Stretches) -> BTreeMap<RunPosition, String> {
    let (contexts, mut screens) = (Contexts::new(), BTreeMap::new());
    let mut stepper = opened(&contexts, loaded, stretches);
    stepper.make(Move::Show(view));
    stepper.press(Key::Home);
    while screens.insert(stepper.scene.as_ref().unwrap().stop().place, screen(&stepper)).is_none() {
        stepper.press(Key::Right);
    }
    stepper.replay.undo();
    screens
}

/// All but the panel and the message.
fn screen(stepper: &Stepper) -> String {
    let (scene, cx) = (stepper.scene.as_ref().unwrap(), stepper.replay.cx);
    scene.terms(cx, stepper.values, 80, 40).0.iter().chain(&scene.outlook(cx)).map(|line| format!("{line}\n")).collect()
}

/// What does not depend on where a stretch starts.
fn intrinsic((term, redex, output, _): &Seen) -> Seen {
    (unnumbered(term), redex.clone(), output.clone(), Vec::new())
}

/// The language and the text of each of those programs, and of each in `examples/`.
fn all_programs() -> Vec<(String, String)> {
    PROGRAMS[..6].iter().map(|(language, text)| (language.to_string(), text.to_string())).chain(examples()).collect()
}

fn moves() -> impl Strategy<Value = Vec<String>> {
    let jump = (0..90).prop_map(|step| format!("g{step}\n"));
    prop::collection::vec(prop_oneof![4 => prop::sample::select(&KEYS[..]).prop_map(String::from), 1 => jump], 10..30)
}

#[test]
fn any_moves_show_the_steps_of_the_printed_trace() {
    for (language, text) in PROGRAMS {
        let (tested, other) = (loaded(language, text), loaded(language, text));
        let (traces, passes) = (RefCell::new(HashMap::new()), RefCell::new(HashMap::new()));
        let config = ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            cases: 8,
            failure_persistence: None,
            max_shrink_iters: 0,
            ..Default::default()
        };
        let lengths = prop::sample::select(vec![(10_000, 500), (7, 3), (1, 1)]);
        let checked = TestRunner::new(config).run(&(lengths, moves()), |((first, later), moves)| {
            let (contexts, stretches) = (Contexts::new(), Stretches(first, later));
            let (mut stepper, mut traces, mut passes) =
                (opened(&contexts, &tested, stretches), traces.borrow_mut(), passes.borrow_mut());
            for keys in moves.iter().map(String::as_str).chain([">"]) {
                type_in(&mut stepper, keys);
                let (view, place) = (stepper.replay.view, stepper.scene.as_ref().unwrap().stop().place);
                let (trace, _) = traces.entry(view.name()).or_insert_with(|| printed_trace(language, text, view));
                let screens = passes.entry((view.name(), first)).or_insert_with(|| first_pass(&other, view, stretches));
                prop_assert_eq!(Some(&screen(&stepper)), screens.get(&place), "{:?} in {}", place, view.name());
                prop_assert!(trace.keys().all(|place| screens.contains_key(place)));
                match (seen(&stepper), trace.get(&place)) {
                    (Some(seen), Some(printed)) if place.steps <= first => prop_assert_eq!(&seen, printed),
                    (Some(seen), Some(printed)) => prop_assert_eq!(intrinsic(&seen), intrinsic(printed)),
                    // A definition is shown from its second stretch on, even if no step in it is the user's.
                    (seen, printed) => prop_assert!(printed.is_none() && (seen.is_none() || place.steps > first)),
                }
            }
            let result = stepper.replay.stop().unwrap().ending().unwrap().clone();
            let ending = result.map_or_else(|error| error.message.clone(), Option::unwrap_or_default);
            prop_assert_eq!(&ending, &traces[stepper.replay.view.name()].1);
            // The next case has the same context, and so fails if this leaves anything behind.
            stepper.replay.undo();
            Ok(())
        });
        checked.unwrap_or_else(|failure| panic!("{text}\n{failure}"));
    }
}

#[test]
fn an_outline_is_stepped_over_and_out_by_calls() {
    let text = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (+ (fact 3) (fact 1))";
    let (contexts, loaded) = (Contexts::new(), loaded("scheme", text));
    let mut stepper = opened(&contexts, &loaded, Stretches(7, 3));
    for (keys, term) in
        [("t<l", "(fact 3)"), ("o", "6"), ("o", "(fact 1)"), ("<lll", "(fact 1)"), ("u", "2"), ("u", "6"), ("u", "7")]
    {
        type_in(&mut stepper, keys);
        assert_eq!(seen(&stepper).unwrap().0, term, "{keys}");
    }
}

#[test]
fn a_selection_has_the_same_terms_in_both_directions() {
    let text = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (define (g n) (- (fact n))) (+ (fact 2) (g 9) 1)";
    let mut loaded = loaded("scheme", text);
    loaded.0.chosen = Chosen { silent_forms: 2, skipped: vec![Symbol::new("fact")], only: vec![Symbol::new("g")] };
    let contexts = Contexts::new();
    let mut stepper = opened(&contexts, &loaded, Stretches(7, 3));
    let terms = [
        "(+ (fact 2) (g 9) 1)",
        "(+ 2 (g 9) 1)",
        "(+ 2 (- (fact 9)) 1)",
        "(+ 2 (- 362880) 1)",
        "(+ 2 -362880 1)",
        "-362877",
    ];
    for (term, key) in terms.iter().map(|term| (term, "l")).chain(terms.iter().rev().map(|term| (term, "h"))) {
        assert_eq!(seen(&stepper).unwrap().0, *term);
        type_in(&mut stepper, key);
    }
}

#[test]
fn large_values_are_elided_until_they_are_asked_for() {
    let (contexts, loaded) = (Contexts::new(), loaded("scheme", "(define all (iota 700)) (length all)"));
    let mut stepper = opened(&contexts, &loaded, Stretches::default());
    let shows =
        |stepper: &Stepper, text| stepper.screen(80, 200).iter().filter(|line| line.to_string().contains(text)).count();
    type_in(&mut stepper, ">hs");
    assert_eq!((shows(&stepper, "⋯"), shows(&stepper, "699)")), (1, 0));
    type_in(&mut stepper, "a");
    assert_eq!((shows(&stepper, "⋯"), shows(&stepper, "699)")), (0, 2));
}

#[test]
fn going_back_visits_every_stop() {
    for (language, text) in all_programs() {
        let (contexts, loaded, stretches) = (Contexts::new(), loaded(&language, &text), Stretches(4, 9));
        let screens = first_pass(&loaded, loaded.0.language.view(), stretches);
        let mut stepper = opened(&contexts, &loaded, stretches);
        while !stepper.scene.as_ref().unwrap().is_the_end {
            type_in(&mut stepper, ">l");
        }
        for (place, expected) in screens.into_iter().rev() {
            assert_eq!((stepper.scene.as_ref().unwrap().stop().place, screen(&stepper)), (place, expected));
            stepper.press(Key::Left);
        }
    }
}

#[test]
fn every_step_has_its_reasons() {
    for (language, text) in all_programs() {
        let (contexts, loaded) = (Contexts::new(), loaded(&language, &text));
        let mut stepper = opened(&contexts, &loaded, Stretches::default());
        stepper.make(Move::Show(View::Mixed));
        for _ in 0..60 {
            if let Some((cause, _)) = stepper.replay.stop().unwrap().next {
                let (cx, lines) = (stepper.replay.cx, why(&stepper.replay.running.as_ref().unwrap().walker));
                let clause = match cause {
                    Cause::Rule(rule) => &cx.language.rules[rule].clause,
                    Cause::Sugar { sugar, clause } => &cx.sugar(sugar).clauses[clause],
                };
                let all: String = lines.iter().map(|line| format!("{line}\n")).collect();
                let mut names = clause.left.vars().map(|var| var.name.text()).filter(|&name| name != "_");
                assert!(
                    names.all(|name| all.contains(&format!(" {name} =")) || all.contains(&format!(" {name} ..."))),
                    "{all}"
                );
                assert!(!all.contains("  \n") && !all.contains("  , from"), "a context has no grounds:\n{all}");
            }
            stepper.press(Key::Right);
        }
    }
}

#[test]
fn checkpoints_hold_no_more_after_a_long_run_than_after_a_short_one() {
    // Each turn assigns a new cell, which held the last.
    let text = "(define last #f) (define (f x) (set! x 0) (set! last (lambda () x))) (let loop () (f last) (loop))";
    let (contexts, loaded) = (Contexts::new(), loaded("scheme", text));
    let mut stepper = opened(&contexts, &loaded, Stretches(50, 10));
    let mut size_at = |step: u64| {
        (step - 60..step).for_each(|tens| type_in(&mut stepper, &format!("g{}\n", 10 * tens)));
        stepper.replay.checkpoints.size()
    };
    let (early, late) = (size_at(100), size_at(10_000));
    assert!(late < early + early / 10, "{early} and then {late}");
}

#[test]
fn a_screen_fills_any_size_exactly() {
    let (contexts, loaded) =
        (Contexts::new(), loaded("scheme", "(begin (display \"長い\\x1b;[2J\\n\") (car '(\t名前)))"));
    let mut stepper = opened(&contexts, &loaded, Stretches::default());
    for keys in ["l", "w", "jj", ">", "s", "p", "?", "/長い長い長い"] {
        type_in(&mut stepper, keys);
        for (width, height) in
            [1, 2, 3, 4, 9, 20, 80].into_iter().flat_map(|width| (1..20).map(move |rows| (width, rows)))
        {
            let lines = stepper.screen(width, height);
            assert_eq!(lines.len(), height);
            assert!(lines.iter().all(|line| line.width() <= width && !line.to_string().contains(char::is_control)));
        }
    }
}
