//! `--core`: with Treacle itself as the outside stepper, with a Redex model, and with steppers that misbehave.

use crate::support::{Run, treacle};

const RULES: &str = "tests/suite/outside/rules.lang";
const REDEX: &str = "racket examples/core/stepper.rkt";

fn with_core(core: &str, arguments: &str, program: &str) -> Run {
    treacle(&format!("{arguments} --core {} -", shlex::try_quote(core).unwrap()), program)
}

fn shell(script: &str) -> String {
    format!("sh -c {}", shlex::try_quote(script).unwrap())
}

/// A stepper that takes one step of a language by Treacle's own rules.
fn stepper_of(language: &str) -> String {
    let step =
        format!("{} step --lang {language} --show mixed --format lines --max-steps 1", env!("CARGO_BIN_EXE_treacle"));
    shell(&format!(r#"while read -r term; do echo "$({step} -e "$term" 2>/dev/null | sed -n 2p)"; done"#))
}

#[test]
fn sugars_step_lazily_over_an_outside_core() {
    let program = "(And (Or #f (Not #f)) (< (Flip (+ 1 2) (* 2 5)) 9))";
    let arguments = format!("step --lang {RULES} --show mixed");
    let outside = with_core(&stepper_of(RULES), &arguments, program).ends_with(0);
    assert_eq!(outside.out, treacle(&format!("{arguments} -"), program).out);
}

#[test]
fn a_sugar_is_expanded_only_where_a_variable_is_substituted() {
    let program = "((λ (f) (Flip (f 1) (Flip 2 3))) (λ (f) (Not f)))";
    let run = with_core(&stepper_of(RULES), &format!("step --lang {RULES} --show mixed --format lines"), program);
    assert_eq!(run.out.lines().nth(1), Some("(- (Flip 2 3) ((λ (f) (Not f)) 1))"));
}

#[test]
fn a_sugar_that_cannot_be_substituted_into_is_refused() {
    let run = with_core(&stepper_of(RULES), &format!("run --lang {RULES}"), "(Countdown 1) (Let n 1 (Countdown n))");
    assert_eq!(run.out, "0\n");
    assert!(run.ends_with(2).err.contains("needs `Countdown` expanded, and its expansion does not end"));
}

#[test]
fn a_handler_reaches_into_a_sugar_and_a_captured_context_is_refused() {
    let program = "(try (Not (raise 1)) (λ (x) (+ x 1))) (+ 1 (abort 2))";
    let run = with_core(&stepper_of(RULES), &format!("run --lang {RULES}"), program).ends_with(2);
    assert_eq!(run.out, "2\n");
    assert!(run.err.contains("depends on its context"), "{}", run.err);
}

#[test]
fn a_stepper_that_misbehaves_gets_a_clear_error() {
    for (core, status, message) in [
        ("no-such-stepper".to_owned(), 2, "cannot start the outside core `no-such-stepper`"),
        (String::new(), 2, "needs a command"),
        (shell("read term; exit 7"), 2, "ended without answering (exit status: 7)"),
        ("sleep 60".to_owned(), 3, "gave no answer in 1 s"),
        (shell("while read term; do echo '(oops'; done"), 2, "is not one term"),
        (shell("while read term; do echo Welcome to it; done"), 2, "is not one term"),
        (shell("while read term; do echo; done"), 2, "steps too few"),
        ("cat".to_owned(), 2, "steps too few"),
    ] {
        let patience = if status == 3 { 1 } else { 60 };
        let run = with_core(&core, &format!("step --lang bool --max-wait {patience}"), "(Not #t)").ends_with(status);
        assert!(run.err.contains(message), "{core}: {}", run.err);
    }
    assert!(treacle("rules --lang bool --core cat", "").ends_with(2).err.contains("--core serves `step` and `run`"));
    assert!(with_core("cat", "run", "1").ends_with(2).err.contains("a language with definitions"));
}

/// A closed term that gives a number, or a boolean. With `binds`, variables may stand inside sugars.
fn term(random: &mut fastrand::Rng, is_number: bool, depth: u32, (variables, binds): (&[&str], bool)) -> String {
    let (choice, name) = (random.u32(..if binds { 9 } else { 5 }), ["t", "x", "t_1"][random.usize(..3)]);
    let mut part = |is_number, more: &[&str]| term(random, is_number, depth - 1, (&[variables, more].concat(), binds));
    match (is_number, choice) {
        (true, _) if depth == 0 => {
            variables.get(choice as usize % 4).map_or(choice.to_string(), |&name| name.to_owned())
        }
        (false, _) if depth == 0 => if choice % 2 == 0 { "#t" } else { "#f" }.to_owned(),
        (_, 0) => format!("(if {} {} {})", part(false, &[]), part(is_number, &[]), part(is_number, &[])),
        (true, 1) => format!("(Twice {})", part(true, &[])),
        (true, 2) => format!("(+ {} {})", part(true, &[]), part(true, &[])),
        (true, 3 | 4) => format!("(Flip {} {})", part(true, &[]), part(true, &[])),
        (false, 1) => format!("(Not {})", part(false, &[])),
        (false, 2) => format!("(< {} {})", part(true, &[]), part(true, &[])),
        (false, 3) => format!("(And {} {})", part(false, &[]), part(false, &[])),
        (false, 4) => format!("(Or {} {})", part(false, &[]), part(false, &[])),
        (_, 5) => format!("(With {} {})", part(true, &[]), part(is_number, &["that"])),
        (_, 6) => format!("(Let {name} {} {})", part(true, &[]), part(is_number, &[name])),
        (_, 7) => format!("(let (({name} {})) {})", part(true, &[]), part(is_number, &[name])),
        _ => format!("((λ (f) (f {})) (λ ({name}) {}))", part(true, &[]), part(is_number, &[name])),
    }
}

#[test]
#[ignore = "needs Racket"]
fn a_redex_model_gives_our_own_steps() {
    let mut random = fastrand::Rng::with_seed(1);
    for (binds, command) in
        [(false, "step --show mixed"), (false, "step"), (true, "run"), (true, "run --engine reference")]
    {
        let terms = (0..40).map(|index| term(&mut random, index % 2 == 0, 3, (&[], binds)) + "\n");
        let (program, arguments) = (terms.collect::<String>(), format!("{command} --lang {RULES}"));
        let own = treacle(&format!("{arguments} -"), &program).ends_with(0);
        assert_eq!(with_core(REDEX, &arguments, &program).ends_with(0).out, own.out, "{command}");
    }
}
