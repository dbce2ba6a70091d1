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
    programs.extend((0..count).map(|seed| generate(&grammar, "P", 4 + (seed % 2) as i32, &mut fastrand::Rng::with_seed(seed))));

    let case = |program: &String| {
        let run = treacle(&format!("step --lang {language} --show mixed --format lines --max-steps {MAX_STEPS} -"), program);
        assert!(matches!(run.status, Some(0 | 1 | 3)), "{program}\n{}", run.err);
        format!("({} {} {program}\n{})\n", run.status.unwrap(), serde_json::json!(run.err), run.out)
    };
    let folder = tempfile::tempdir().unwrap();
    let (module, cases) = (folder.path().join("module.rkt"), folder.path().join("cases"));
    fs::write(&module, treacle(&format!("export --to redex --lang {language}"), "").ends_with(0).out).unwrap();
    fs::write(&cases, programs.iter().map(case).collect::<String>()).unwrap();

    let mut racket = Command::new("racket");
    racket.arg(format!("{ROOT}/tests/redex/compare.rkt")).arg(&module).stdin(fs::File::open(&cases).unwrap());
    let output = racket.output().expect("Racket is installed");
    let report = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let agreed = report.strip_suffix(" steps agree\n").and_then(|steps| steps.parse::<usize>().ok());
    assert!(agreed.is_some_and(|steps| steps > programs.len()), "{language}:\n{report}");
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
