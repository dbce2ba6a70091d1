//! Every step is a program: what a run has printed by a step, and then what that step's program prints, is all that
//! the run prints. The ignored tests have Guile, Racket and CPython run the steps. `TREACLE_PROGRAMS` generates more
//! programs.

mod generate;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::cpython::generated;
use crate::support::{ROOT, finish, treacle};

struct Step {
    number: usize,
    printed: String,
    program: String,
}

/// What each program prints, or why it fails.
type Outputs = Vec<Result<String, String>>;

/// All that a program prints, and its steps. Each whose term has no fold must be there, and have that term.
fn steps(flags: &str, program: &str) -> (String, Vec<Step>) {
    let stepped = |format| treacle(&format!("step {flags} --format {format} -"), program).ends_with(0).out;
    let (trace, listing): (Value, _) = (serde_json::from_str(&stepped("json")).unwrap(), stepped("programs"));
    let heading = if flags.contains("python") { "# step " } else { "; step " };
    let parts = listing.split(heading).skip(1).map(|part| part.split_once('\n').unwrap());
    let mut programs: HashMap<usize, &str> = parts.map(|(number, text)| (number.parse().unwrap(), text)).collect();
    let squeezed = |text: &str| {
        ["#!unspecified", "(void)"]
            .iter()
            .fold(text.to_owned(), |text, one| text.replace(one, "(if #f #f)"))
            .split_whitespace()
            .collect::<String>()
    };
    let (mut printed, mut steps, mut number) = (String::new(), Vec::new(), 0);
    for form in trace["forms"].as_array().unwrap() {
        for step in form["steps"].as_array().unwrap() {
            let term = step["term"].as_str().unwrap();
            (number, printed) = (number + 1, printed + step["output"].as_str().unwrap());
            if !term.contains(['⋯', '⟨', '□']) {
                let text = programs.remove(&number).unwrap_or_else(|| panic!("no program for {term}, in\n{program}"));
                assert!(squeezed(text).contains(&squeezed(term)), "{term} is not in\n{text}");
                steps.push(Step { number, printed: printed.clone(), program: text.to_owned() });
            }
        }
        printed += form["output"].as_str().unwrap();
    }
    assert!(programs.is_empty() && 3 * steps.len() >= number, "{} of {number} steps of\n{program}", steps.len());
    (printed, steps)
}

/// Runs the program and every `stride`th step.
fn check(flags: &str, program: &str, stride: usize, run: impl Fn(&[&str]) -> Outputs) {
    let (whole, steps) = steps(flags, program);
    let steps: Vec<&Step> = steps.iter().step_by(stride).collect();
    let outputs = run(&[program].into_iter().chain(steps.iter().map(|step| &*step.program)).collect::<Vec<_>>());
    assert_eq!((outputs.len(), &outputs[0]), (steps.len() + 1, &Ok(whole.clone())), "{program}");
    for (Step { number, printed, program: step }, output) in steps.into_iter().zip(&outputs[1..]) {
        let given = output.clone().map(|rest| format!("{printed}{rest}"));
        assert_eq!(given, Ok(whole.clone()), "step {number}:\n{step}\nof\n{program}");
    }
}

fn by_treacle(flags: &str) -> impl Fn(&[&str]) -> Outputs {
    move |programs| {
        let runs = programs.iter().map(|program| treacle(&format!("run --quiet {flags} -"), program));
        runs.map(|run| if run.status == Some(0) { Ok(run.out) } else { Err(run.err) }).collect()
    }
}

/// One process runs them all. It is given their files, and ends the output of each with a NUL and a status.
fn by_peer(command: &[&str], driver: &str, programs: &[&str]) -> Outputs {
    let (folder, mut names) = (tempfile::tempdir().unwrap(), String::new());
    for (index, program) in programs.iter().enumerate() {
        let file = folder.path().join(index.to_string());
        std::fs::write(&file, program).unwrap();
        names += &format!("{}\n", file.display());
    }
    let mut peer = Command::new(command[0]);
    peer.args(&command[1..]).arg(Path::new(ROOT).join("tests/suite/programs").join(driver));
    let all = finish(peer, names.as_bytes()).ends_with(0).out;
    let parts: Vec<&str> = all.split('\0').collect();
    let output = |(index, pair): (usize, &[&str])| {
        let text = pair[0][usize::from(index > 0)..].to_owned();
        if pair[1].starts_with('0') { Ok(text) } else { Err(text) }
    };
    parts.windows(2).enumerate().map(output).collect()
}

fn by_guile(programs: &[&str]) -> Outputs {
    by_peer(&["guile", "--r7rs", "--no-auto-compile", "-s"], "each.scm", programs)
}

fn by_cpython(programs: &[&str]) -> Outputs {
    by_peer(&["python3", "-B", "-X", "utf8"], "each.py", programs)
}

fn how_many_to_generate(usually: u64) -> u64 {
    std::env::var("TREACLE_PROGRAMS").map_or(usually, |count| count.parse().unwrap())
}

fn written(extension: &str) -> Vec<String> {
    let files = std::fs::read_dir(Path::new(ROOT).join("tests/stateful")).unwrap().map(|file| file.unwrap().path());
    let mut files: Vec<PathBuf> = files.filter(|file| file.extension().is_some_and(|own| own == extension)).collect();
    files.sort();
    assert!(!files.is_empty());
    files.iter().map(|file| std::fs::read_to_string(file).unwrap()).collect()
}

#[test]
fn steps_run_here() {
    written("scm").iter().for_each(|program| check("", program, 5, by_treacle("")));
}

/// Guile cannot run a library and its user from one file.
#[test]
fn a_library_keeps_its_state() {
    written("r7rs").iter().for_each(|program| check("", program, 1, by_treacle("")));
}

#[test]
fn a_language_without_definitions_binds_its_state_around_the_term() {
    let program = "(var x 1 (var y 2 (while (< x 3) (:= y (* y x)) (:= x (+ x 1)) (print y))))";
    check("--lang imp", program, 1, by_treacle("--lang imp"));
}

#[test]
#[ignore = "needs Guile"]
fn steps_run_in_guile() {
    written("scm").iter().for_each(|program| check("", program, 1, by_guile));
}

#[test]
#[ignore = "needs Racket"]
fn steps_run_in_racket() {
    written("rkt").iter().for_each(|program| check("", program, 3, |all| by_peer(&["racket"], "each.rkt", all)));
}

#[test]
#[ignore = "needs Guile"]
fn steps_of_generated_programs_run_in_guile() {
    (0..how_many_to_generate(16)).for_each(|seed| check("", &generate::program(seed), 1, by_guile));
}

#[test]
#[ignore = "needs Python 3.11"]
fn steps_run_in_cpython() {
    written("py").iter().for_each(|program| check("--lang python", program, 1, by_cpython));
}

#[test]
#[ignore = "needs Python 3.11"]
fn steps_of_generated_programs_run_in_cpython() {
    (0..how_many_to_generate(8))
        .for_each(|seed| check("--lang python", &generated(seed, &["6", "unordered"]), 1, by_cpython));
}
