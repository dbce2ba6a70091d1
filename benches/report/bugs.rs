//! The time to find each planted bug, beside `redex-check`.

use std::fs;
use std::process::Command;
use std::time::Instant;

use toml::{Table, Value};
use treacle::Language;

use crate::header;
use crate::process::{TREACLE, run};
use crate::workloads::in_project;

/// How long each of Redex's two generators searches for each bug.
const REDEX_SECONDS: &str = "6";
const SEEDS: u64 = 100;
const CASES: u64 = 1_000_000;

/// What `sound?` of `lists.rkt` tests.
const SOUNDNESS: &str = "property soundness  for (() ⊢ e : t)
  holds (value e) or (steps e e1) and (() ⊢ e1 : t) or {not (steps e _)} and (raises e)";

/// The mean time to a counterexample. If none was found, it is at least this.
#[derive(Clone, Copy)]
struct Mean {
    seconds: f64,
    is_a_bound: bool,
}

pub fn report() -> String {
    let mut table =
        header("bug | Redex, from rules | Redex, from the grammar | Treacle | times faster | whole command");
    let bugs: Table = fs::read_to_string(in_project("benches/bugs/bugs.toml")).unwrap().parse().unwrap();
    let (scratch, mut ratios) = (tempfile::tempdir().unwrap(), Vec::new());
    for bug in bugs["bug"].as_array().unwrap() {
        let (model, module) = (scratch.path().join("bug.lang"), scratch.path().join("bug.rkt"));
        let text = planted("examples/models/lists.lang", &bug["treacle"]) + SOUNDNESS;
        fs::write(&model, &text)
            .and_then(|()| fs::write(&module, planted("benches/bugs/lists.rkt", &bug["redex"])))
            .unwrap();
        let [from_rules, from_grammar] = in_redex(module.to_str().unwrap());
        let (ours, best) =
            (in_treacle(&text), if from_rules.seconds < from_grammar.seconds { from_rules } else { from_grammar });
        ratios.push((best.seconds / ours, best.is_a_bound));
        table += &format!(
            "| {} | {} | {} | {:.2} ms | {}{:.0} | {:.0} ms |\n",
            bug["name"].as_str().unwrap(),
            from_rules.text(),
            from_grammar.text(),
            ours * 1e3,
            at_least(best.is_a_bound),
            best.seconds / ours,
            whole_command(model.to_str().unwrap()) * 1e3,
        );
    }
    let mean = (ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    table
        + &format!(
            "| geometric mean | | | | {}{mean:.0} | |\n",
            at_least(ratios.iter().any(|&(_, is_a_bound)| is_a_bound))
        )
}

fn planted(file: &str, change: &Value) -> String {
    let text = fs::read_to_string(in_project(file)).unwrap();
    let [old, new] = [0, 1].map(|at| change[at].as_str().unwrap());
    assert_eq!(text.matches(old).count(), 1, "{file} must have {old:?} once");
    text.replace(old, new)
}

fn in_redex(module: &str) -> [Mean; 2] {
    let output = run(&["racket", module, REDEX_SECONDS], "").output;
    ["rules ", "grammar "].map(|generator| {
        let figures = output.lines().find_map(|line| line.strip_prefix(generator)?.split_once(' ')).unwrap();
        let (found, seconds): (f64, f64) = (figures.0.parse().unwrap(), figures.1.parse().unwrap());
        Mean { seconds: seconds / found.max(1.0), is_a_bound: found == 0.0 }
    })
}

fn in_treacle(model: &str) -> f64 {
    let (language, start) = (Language::parse("bug.lang", model).unwrap(), Instant::now());
    (0..SEEDS).for_each(|seed| assert!(language.refutes("soundness", CASES, seed).unwrap()));
    start.elapsed().as_secs_f64() / SEEDS as f64
}

/// With starting, loading, checking the language, shrinking and printing.
fn whole_command(model: &str) -> f64 {
    let (runs, start) = (10, Instant::now());
    for seed in 0..runs {
        let arguments = format!("check --random {CASES} --seed {seed} --property soundness --lang");
        let done = Command::new(TREACLE).args(arguments.split(' ')).arg(model).output().unwrap();
        assert!(String::from_utf8_lossy(&done.stderr).contains("the property `soundness` fails"));
    }
    start.elapsed().as_secs_f64() / f64::from(runs)
}

impl Mean {
    fn text(self) -> String {
        format!("{}{:.0} ms", at_least(self.is_a_bound), self.seconds * 1e3)
    }
}

fn at_least(is_a_bound: bool) -> &'static str {
    if is_a_bound { "≥ " } else { "" }
}
