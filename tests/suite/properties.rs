//! Emulation, laziness and unique decomposition, on generated sugars as well as generated programs.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::support::Run;
use crate::support::{
    ROOT, example_folders, has_a_library, is_a_program, randomly_tested_languages, treacle, treacle_in,
};

/// Left sides, and the terms and binders that a template for each may use.
const LEFT_SIDES: [(&str, &[&str], &[&str]); 9] = [
    ("e1", &["e1"], &[]),
    ("e1 e2", &["e1", "e2"], &[]),
    ("e1 e2 e3", &["e1", "e2", "e3"], &[]),
    ("x1 e1 e2", &["e1", "e2", "x1"], &["x1"]),
    ("0 e1", &["e1"], &[]),
    ("(+ e1 e2) e3", &["e1", "e2", "e3"], &[]),
    ("e1 v1", &["e1", "v1"], &[]),
    ("e1 e2 ...", &["e1", "(list e2 ...)", "(Any e2 ...)"], &[]),
    ("((x1 e1) ...) e2", &["e2", "(let ((x1 e1) ...) e2)", "(list e1 ...)", "(Let* ((x1 e1) ...) e2)"], &[]),
];

const CORE: &str = "language generated extends lambda
terms e ::= (try e e) | (raise e) | (say e)
contexts E ::= (try E e) | (raise E) | (say E)
contexts H ::= E except (try E e)
rule try (try v e) --> v
rule catch (try {plug H (raise v)} e) --> e
rule say (say n) --> {print n}
";

/// A template over the core and the `earlier` generated sugars. Its names are those that programs use too.
fn template(
    terms: &'static [&'static str],
    binders: &'static [&'static str],
    earlier: usize,
) -> impl Strategy<Value = String> {
    let leaf = prop_oneof![4 => select(terms), 2 => select(&["x", "y"][..]), 1 => select(&["0", "1", "#t", "#f"][..])];
    leaf.prop_map(str::to_owned).prop_recursive(3, 8, 3, move |inner| {
        let mut forms = [
            "(if A B C)",
            "(+ A B)",
            "(say A)",
            "(list A B)",
            "(let ((X A)) B)",
            "((λ (X) B) A)",
            "(λ (X) A)",
            "((λN (X) B) A)",
            "(try A B)",
            "(raise A)",
            "(Or1 A B)",
            "(Let X A B)",
            "(Flip A B)",
        ]
        .map(str::to_owned)
        .to_vec();
        forms.extend(
            (0..earlier).flat_map(|sugar| ["A", "A B", "X A B"].map(|arguments| format!("(G{sugar} {arguments})"))),
        );
        (select(forms), select([&["x", "y"], binders].concat()), [inner.clone(), inner.clone(), inner]).prop_map(
            |(form, binder, [a, b, c])| {
                let part = |letter| match letter {
                    'A' => a.clone(),
                    'B' => b.clone(),
                    'C' => c.clone(),
                    'X' => binder.to_owned(),
                    other => other.to_string(),
                };
                form.chars().map(part).collect()
            },
        )
    })
}

/// Some clauses, and a last one for whatever use they leave.
fn sugar(number: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(clause(number), 1..4)
        .prop_map(move |clauses| clauses.concat() + &format!("sugar (G{number} e ...) = (Sum e ...)\n"))
}

fn clause(number: usize) -> impl Strategy<Value = String> {
    select(&LEFT_SIDES[..]).prop_flat_map(move |(left, terms, binders)| {
        template(terms, binders, number).prop_map(move |right| format!("sugar (G{number} {left}) = {right}\n"))
    })
}

fn check_with(sugars: &str, flags: &str) -> Run {
    // Only the sugars that the templates use are kept, so that most programs are of the generated ones.
    let lambda = std::fs::read_to_string(format!("{ROOT}/stdlib/lambda.lang")).unwrap();
    let (core, rest) = lambda.split_once(";;; Simple sugars").unwrap();
    let is_used = |line: &&str| {
        ["Or1", "Let", "Let*", "Flip", "Any", "Sum"].iter().any(|name| line.split([' ', '(', ')']).nth(2) == Some(name))
    };
    let base = [core].into_iter().chain(rest.lines().filter(|line| line.starts_with("sugar")).filter(is_used));

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("base.lang"), base.collect::<Vec<_>>().join("\n")).unwrap();
    std::fs::write(folder.path().join("test.lang"), CORE.replace("extends lambda", "extends \"base.lang\"") + sugars)
        .unwrap();
    treacle_in(folder.path(), &format!("check --lang test.lang --random 200 {flags}"), "")
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 40, ..Config::with_cases(24) })]

    #[test]
    fn generated_sugars_are_sound(sugars in [sugar(0).boxed(), sugar(1).boxed(), sugar(2).boxed(), sugar(3).boxed()], seed in 0..1000) {
        let run = check_with(&sugars.concat(), &format!("--engine reference --seed {seed}"));
        prop_assert!(run.out.contains("200 random programs passed"), "{}", run.err.rsplit("error").next().unwrap());
    }

    /// These have one clause each, since clauses that overlap have no standalone rules.
    #[test]
    fn generated_standalone_rules_are_sound(sugars in prop::collection::vec(clause(0), 8), seed in 0..1000) {
        let numbered = sugars.iter().enumerate().map(|(number, sugar)| sugar.replace("G0", &format!("G{number}")));
        let run = check_with(&numbered.collect::<String>(), &format!("--engine standalone --seed {seed}"));
        prop_assert!(run.out.contains("200 random programs passed"), "{}", run.err.rsplit("error").next().unwrap());
    }
}

#[test]
fn the_machine_takes_the_reference_steppers_steps() {
    for name in randomly_tested_languages() {
        let run = treacle(&format!("check --lang {name} --engine reference --random 200 --seed 5"), "");
        assert!(run.out.contains("200 random programs passed"), "{name}: {}", run.err);
    }
}

/// Generated programs seldom loop. These do, so the machine compiles superblocks and passes over hidden steps.
#[test]
fn the_reference_stepper_shows_the_same_examples() {
    for language in example_folders() {
        for file in std::fs::read_dir(language.path()).unwrap().map(|file| file.unwrap().path()) {
            if is_a_program(&file) {
                let common = format!("--lang {} {}", language.file_name().display(), file.display());
                for command in ["step --format json", "step --show mixed", "run"] {
                    let [fast, plain] = ["lazy", "reference"].map(|engine| {
                        let run = treacle(&format!("{command} --engine {engine} {common}"), "").ends_with(0);
                        run.out.replace(&format!("\"{engine}\""), "")
                    });
                    assert_eq!(fast, plain, "{command} {common}");
                }
            }
        }
    }
}

#[test]
fn standalone_rules_give_the_eager_engines_outcomes() {
    for name in randomly_tested_languages() {
        let run = treacle(&format!("check --lang {name} --engine standalone --random 300 --seed 3"), "");
        assert!(run.out.contains("300 random programs passed"), "{name}: {}", run.err);
    }
}

#[test]
fn standalone_rules_load_back() {
    let folder = tempfile::tempdir().unwrap();
    for name in randomly_tested_languages() {
        let rules = treacle(&format!("rules --standalone --syntax sexp --lang {name}"), "").ends_with(0).out;
        std::fs::write(folder.path().join("own.lang"), format!("language own\nextends {name}\n{rules}")).unwrap();
        let run = treacle_in(folder.path(), "check --lang own.lang --random 100 --seed 4", "");
        assert!(run.out.contains("no faults") && run.out.contains("100 random programs passed"), "{name}: {}", run.err);
    }
}

#[test]
fn every_built_in_language_is_sound() {
    for name in randomly_tested_languages() {
        let run = treacle(&format!("check --lang {name} --random 300 --seed 1"), "").ends_with(0);
        assert!(
            run.out.contains("no faults") && run.out.contains("300 random programs passed"),
            "{}{}",
            run.out,
            run.err
        );
    }
}

/// The lens laws and emulation, and that each engine's core is the eager one's, which the lazy one is tested against.
#[test]
fn the_tag_engines_keep_their_laws() {
    for name in randomly_tested_languages() {
        for engine in ["tagged", "tagged-whole", "inside-out"] {
            let run = treacle(&format!("check --lang {name} --engine {engine} --random 100 --seed 2"), "");
            let is_refused = has_a_library(&name) && engine == "inside-out";
            assert_eq!(run.out.contains("100 random programs passed"), !is_refused, "{name}, {engine}: {}", run.err);
        }
    }
}

/// A program of sugars alone, none of which is the core's `if` or `let`.
fn sugary_program() -> impl Strategy<Value = String> {
    select(&["#t", "#f", "x"][..]).prop_map(str::to_owned).prop_recursive(5, 24, 3, |inner| {
        let forms = [
            "(And A B)",
            "(Or A B)",
            "(Or1 A B)",
            "(Any A B A)",
            "(Let x A B)",
            "(Xor A B)",
            "(Sg1 A B #t)",
            "(F A B)",
        ];
        (select(forms.to_vec()), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace(" A", " @").replace(" B", &format!(" {b}")).replace('@', &a))
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(40) })]

    #[test]
    fn all_engines_agree_and_keep_the_abstraction(program in sugary_program()) {
        let program = format!("(Let x #f {program})");
        let steps = |engine| treacle(&format!("step --lang lambda --format lines --engine {engine} -"), &program).ends_with(0).out;
        let (lazy, tagged) = (steps("lazy"), steps("tagged"));
        prop_assert_eq!(&steps("tagged-whole"), &tagged);
        for trace in [steps("inside-out"), tagged] {
            prop_assert_eq!((trace.lines().next(), trace.lines().last()), (Some(&*program), lazy.lines().last()));
            prop_assert!(!trace.contains("(if") && !trace.contains("(let"), "{}", trace);
        }
    }
}
