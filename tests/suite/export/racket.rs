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

    let case = |program: &String| {
        let run =
            treacle(&format!("step --lang {language} --show mixed --format lines --max-steps {MAX_STEPS} -"), program);
        assert!(matches!(run.status, Some(0 | 1 | 3)), "{program}\n{}", run.err);
        let branches = tables[name].get("branching").is_some_and(|word| program.contains(word.as_str().unwrap()));
        let output = if branches { "#f".to_owned() } else { serde_json::json!(run.err).to_string() };
        format!("({} {output} {program}\n{})\n", run.status.unwrap(), run.out)
    };
    let folder = tempfile::tempdir().unwrap();
    let (module, cases) = (folder.path().join("module.rkt"), folder.path().join("cases"));
    fs::write(&module, treacle(&format!("export --to redex --lang {language}"), "").ends_with(0).out).unwrap();
    fs::write(&cases, programs.iter().map(case).collect::<String>()).unwrap();

    let mut racket = Command::new("racket");
    racket.arg(format!("{ROOT}/tests/redex/compare.rkt")).arg(&module).stdin(fs::File::open(&cases).unwrap());
    let output = racket.output().expect("Racket is installed");
    let report = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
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

agree!(bool small core sugars order lambda handlers control imp resugaring typed normal need awkward);

/// What the module prints when it is run on a program, and its messages.
fn run_module(language: &str, program: &str) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    let (module, input) = (folder.path().join("module.rkt"), folder.path().join("program"));
    fs::write(&module, treacle(&format!("export --to redex --lang {language}"), "").ends_with(0).out).unwrap();
    fs::write(&input, program).unwrap();
    let output = Command::new("racket").arg(&module).stdin(fs::File::open(input).unwrap()).output().unwrap();
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
#[ignore = "needs Racket"]
fn a_module_runs_by_itself() {
    let (steps, messages) = run_module("imp", "(var n 1 (print n) break)");
    assert_eq!(steps.lines().nth(1), Some("(begin (print n@0) break)"));
    assert_eq!(messages, "1\nerror: `break` is outside any loop\n");
}

#[test]
#[ignore = "needs Racket"]
fn a_run_stops_at_what_is_left_out() {
    let (steps, messages) = run_module("tests/cases/languages/order.lang", "(Wrap (+ 1 2))");
    assert_eq!(steps, "(Wrap (+ 1 2))\n(Wrap 3)\n(Tag 3)\n");
    assert!(messages.contains("the sugar `Tag` was left out"), "{messages}");
}

#[test]
#[ignore = "needs Racket"]
fn a_languages_text_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("odd.lang");
    fs::write(&file, super::ODD_NAMES).unwrap();
    let (steps, messages) = run_module(&file.display().to_string(), "(Quote 1)");
    let expected = r#"(list 1 |a b| |) (exit 7| |#;| ",(exit 7)\n\"" #\) hole in-hole ... unquote any_1)"#;
    assert_eq!((steps.lines().last(), messages.as_str()), (Some(expected), ""));
}
