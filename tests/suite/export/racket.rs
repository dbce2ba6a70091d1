//! The exported modules, run in Racket on the programs of `tests/redex/programs.toml`.

use std::collections::HashMap;
use std::fs;
use std::process::Command;

use crate::support::{ROOT, treacle};

/// Programs for each language. `TREACLE_PROGRAMS` asks for another number.
const PROGRAMS: u64 = 60;
const MAX_STEPS: usize = 60;

type Grammar = HashMap<String, Vec<String>>;

fn grammar(tables: &toml::Table, name: &str) -> Grammar {
    let table = tables[name].as_table().unwrap();
    let mut grammar = table.get("like").map_or_else(Grammar::new, |like| grammar(tables, like.as_str().unwrap()));
    for (key, alternatives) in table.iter().filter_map(|(key, value)| Some((key, value.as_array()?))) {
        grammar.entry(key.clone()).or_default().extend(alternatives.iter().map(|one| one.as_str().unwrap().to_owned()));
    }
    grammar
}

fn generate(grammar: &Grammar, word: &str, depth: i32, random: &mut fastrand::Rng) -> String {
    let Some(alternatives) = grammar.get(word) else { return word.to_owned() };
    let count = if depth > 0 { alternatives.len() } else { alternatives.len().min(2) };
    let pieces = alternatives[random.usize(..count)].split_inclusive([' ', '(', ')']);
    let expand = |piece: &str| {
        let (word, end) = piece.split_at(piece.trim_end_matches([' ', '(', ')']).len());
        generate(grammar, word, depth - 1, random) + end
    };
    pieces.map(expand).collect()
}

fn agrees(name: &str) {
    let tables: toml::Table = fs::read_to_string(format!("{ROOT}/tests/redex/programs.toml")).unwrap().parse().unwrap();
    let (language, mut grammar) = (tables[name]["lang"].as_str().unwrap(), grammar(&tables, name));
    let count = std::env::var("TREACLE_PROGRAMS").map_or(PROGRAMS, |count| count.parse().unwrap());
    let mut programs = grammar.remove("fixed").unwrap_or_default();
    programs.extend(
        (0..count).map(|seed| generate(&grammar, "P", 4 + (seed % 2) as i32, &mut fastrand::Rng::with_seed(seed))),
    );

    compare(language, &programs, tables[name].get("branching").and_then(toml::Value::as_str));
}

/// The output of a program with the word `branching` in it is not compared.
fn compare(language: &str, programs: &[String], branching: Option<&str>) {
    let case = |program: &String| {
        let run =
            treacle(&format!("step --lang {language} --show mixed --format lines --max-steps {MAX_STEPS} -"), program);
        assert!(matches!(run.status, Some(0 | 1 | 3)), "{program}\n{}", run.err);
        let branches = branching.is_some_and(|word| program.contains(word));
        let output = if branches { "#f".to_owned() } else { serde_json::json!(run.err).to_string() };
        format!("({} {output} {program}\n{})\n", run.status.unwrap(), run.out.replace('□', "hole"))
    };
    let report = report("compare.rkt", language, &programs.iter().map(case).collect::<String>());
    let counts: Vec<usize> = report.split(' ').filter_map(|word| word.parse().ok()).collect();
    assert!(report.lines().count() == 1 && counts.len() == 2, "{language}:\n{report}");
    assert!(counts[0] > programs.len() && counts[1] * 10 < counts[0], "{language}: {report}");
    println!("{language}: {} programs, {report}", programs.len());
}

macro_rules! agree {
    ($($name:ident)*) => {$(
        #[test]
        #[ignore = "needs Racket"]
        fn $name() {
            agrees(stringify!($name));
        }
    )*};
}

agree!(bool small core sugars order scopes lambda handlers control imp resugaring typed normal need awkward quiet);

/// What Racket prints, and its messages, given a language's module: as the program, or as the argument of a script.
fn racket(script: Option<&str>, language: &str, input: &str) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    let (module, file) = (folder.path().join("module.rkt"), folder.path().join("input"));
    fs::write(&module, treacle(&format!("export --to redex --lang {language}"), "").ends_with(0).out).unwrap();
    fs::write(&file, input).unwrap();
    let mut racket = Command::new("racket");
    racket.args(script.map(|script| format!("{ROOT}/tests/redex/{script}"))).arg(&module);
    let output = racket.stdin(fs::File::open(file).unwrap()).output().expect("Racket is installed");
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

fn report(script: &str, language: &str, cases: &str) -> String {
    let (out, err) = racket(Some(script), language, cases);
    out + &err
}

#[test]
#[ignore = "needs Racket"]
fn a_module_runs_by_itself() {
    let (steps, messages) = racket(None, "imp", "(var n 1 (print n) break)");
    assert_eq!(steps.lines().nth(1), Some("(begin (print n@0) break)"));
    assert_eq!(messages, "1\nerror: `break` is outside any loop\n");
}

#[test]
#[ignore = "needs Racket"]
fn a_run_stops_at_what_is_left_out() {
    let (steps, messages) = racket(None, "tests/cases/languages/order.lang", "(Wrap (+ 1 2))");
    assert_eq!(steps, "(Wrap (+ 1 2))\n(Wrap 3)\n(Tag 3)\n");
    assert!(messages.contains("the sugar `Tag` was left out"), "{messages}");
}

/// What Racket prints for some expressions, with a language's module required.
fn evaluated(language: &str, expressions: &str) -> String {
    report("evaluate.rkt", language, expressions)
}

#[test]
#[ignore = "needs Racket"]
fn judgments_give_our_answers() {
    let typing = "(judgment-holds (holds:⊢: () () (Let (r (Ref Nat)) (ref 1) (Seq (:= r 2) (λ (r Unit) r))) any) any)
        (judgment-holds (holds:⊢: () () (succ unit) any) any)";
    assert_eq!(evaluated("examples/models/references.lang", typing), "((-> Unit Unit))\n()\n");
    let run = "(successors '(run (seq (:= f 1) (for i 1 4 (:= f (* f i))))))";
    assert_eq!(evaluated("examples/models/big-step-imp.lang", run), "((\"run\" (state ((f 24) (i 5)))))\n");
    let typing = "(judgment-holds (holds:: () (let ((a 1) (b #t)) (λ (x : Nat) (And b (< x a)))) any) any)
        (judgment-holds (holds:<: (-> Top Nat) (-> Nat Top))) (judgment-holds (holds:: () (+ 1 #t) any))";
    assert_eq!(evaluated("typed", typing), "((-> Nat Bool))\n#t\n#f\n");
}

#[test]
#[ignore = "needs Racket"]
fn all_the_derivations_are_steps() {
    let steps = "(sort (map cadr (successors '(pick (or 1 (or 2 1))))) <) (successors '(pick none))";
    assert_eq!(evaluated("tests/redex/choice.lang", steps), "(1 2)\n()\n");
}

#[test]
#[ignore = "needs Racket"]
fn every_interleaving_is_a_step() {
    let program = "(threads ((c 0)) (set c (+ (get c) 1)) (set c (+ (get c) 10)))";
    let ours = treacle("run --lang examples/models/threads.lang -", program).ends_with(0).out;
    let theirs = evaluated(
        "examples/models/threads.lang",
        &format!("(apply values (apply-reduction-relation* mixed '{program}))"),
    );
    let sorted = |text: &str| text.lines().map(str::to_owned).collect::<std::collections::BTreeSet<_>>();
    assert_eq!((sorted(&theirs), ours.lines().count()), (sorted(&ours), 3));
}

#[test]
#[ignore = "needs Racket"]
fn a_pattern_binds_its_variables() {
    let program = "((λ (a) (match (list 10 20) (list a b) (+ a b) a)) 1)".to_owned();
    compare("tests/cases/designer/patterns.lang", &[program], None);
}

#[test]
#[ignore = "needs Racket"]
fn a_substitution_reaches_a_captured_name() {
    let (steps, messages) = racket(None, "resugaring", "(+ 1 ((function (x) (+ 10 (Return (+ x 2)))) 4))");
    assert_eq!((steps.lines().last(), messages.as_str()), (Some("7"), ""));
}

/// Every word of one module is the name of a class in another.
#[test]
#[ignore = "needs Racket"]
fn a_class_may_have_any_name() {
    let module = treacle("export --to redex --lang tests/redex/awkward.lang", "").out;
    let clauses = module.split(";;; What follows").next().unwrap().lines().filter(|line| !line.contains(";;"));
    let mut words: Vec<&str> = clauses.flat_map(|line| line.split([' ', '(', ')', '[', ']', ','])).collect();
    words.retain(|word| word.len() > 2 && word.chars().all(|c| c.is_ascii_alphabetic() || "-?".contains(c)));
    words.retain(|word| !["hole", "number", "variable", "string"].contains(word));
    words.sort_unstable();
    words.dedup();
    let classes: String = words.iter().map(|word| format!("class {word} ::= 1 | 2\n")).collect();
    let (all, ones) = (words.join(" "), "1 ".repeat(words.len()));
    let grammar = "terms e ::= v | (f e ...)\nvalues v ::= number\ncontexts E ::= hole\n";
    let rules = format!("rule a (f 2 e ...) --> 2\nrule b (f {all}) --> v where (_ ... v _ ...) = ({all})\n");
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("names.lang");
    fs::write(&file, format!("language names\n{classes}{grammar}{rules}")).unwrap();
    let (steps, messages) = racket(None, &file.display().to_string(), &format!("(f {ones})"));
    assert_eq!((steps.lines().last(), messages.as_str()), (Some("1"), ""));
}

#[test]
#[ignore = "needs Racket"]
fn a_languages_text_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("odd.lang");
    fs::write(&file, super::ODD_NAMES).unwrap();
    let (steps, messages) = racket(None, &file.display().to_string(), "(Quote 1)");
    let expected = r#"(list 1 |a b| |) (exit 7| |#;| ",(exit 7)\n\"" #\) hole in-hole ... unquote any_1)"#;
    assert_eq!((steps.lines().last(), messages.as_str()), (Some(expected), ""));
}

#[test]
#[ignore = "needs Racket"]
fn the_primitives_that_the_manual_lists_agree() {
    const ARGUMENTS: [&str; 16] = [
        "0",
        "-7",
        "2",
        "3/4",
        "2.5",
        "-0.0",
        "4.0",
        "1e21",
        "100000000000000000000",
        "#f",
        "#t",
        "\"\"",
        "\"Straße\"",
        "#\\a",
        "#\\É",
        "55296",
    ];
    let manual = fs::read_to_string(format!("{ROOT}/docs/reference/redex.md")).unwrap();
    let table = manual.split_once("| group | primitives |").unwrap().1.split("\n\n").next().unwrap();
    let names: Vec<&str> = table.split('`').skip(1).step_by(2).collect();
    let rules: String =
        names.iter().map(|name| format!("rule call (call {name} v ...) --> {{{name} v ...}}\n")).collect();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("primitives.lang").display().to_string();
    let grammar = "terms e ::= v | (call symbol v ...)\nvalues v ::= number | boolean | string | char-value\n\
        contexts E ::= hole\n";
    fs::write(&file, format!("language primitives\n{grammar}{rules}rule refuse (call symbol v ...) --> \"no\"\n"))
        .unwrap();

    let pairs = [&ARGUMENTS[..10], &ARGUMENTS[9..]]
        .into_iter()
        .flat_map(|kind| kind.iter().flat_map(move |a| kind.iter().map(move |b| format!("{a} {b}"))));
    let others = ["", "\"abc\" 2", "\"abc\" 7", "\"abc\" 1 2", "\"abc\" 2 1", "1 2 3", "3 2 2.5"]
        .into_iter()
        .chain(ARGUMENTS)
        .map(str::to_owned);
    let arguments: Vec<String> = pairs.chain(others).collect();
    let calls: Vec<String> =
        names.iter().flat_map(|name| arguments.iter().map(move |all| format!("(call {name} {all})"))).collect();
    let ours = treacle(&format!("run --lang {file} -"), &calls.join("\n")).ends_with(0).out;
    // Racket spells a character's code otherwise.
    let ours = ours.replace("#\\x", "#\\u");
    let cases: String = calls.iter().zip(ours.lines()).map(|(call, result)| format!("({call} {result})\n")).collect();
    assert_eq!(report("primitives.rkt", &file, &cases), format!("{}\n", calls.len()));
}
