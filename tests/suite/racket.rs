//! Programs in the Racket dialects. Each `NAME.rkt` that has a `NAME.out` must print that, here and in Racket.
//!
//! The last line of a `.out` file is the exit status. Racket must be on the path for the ignored test:
//! `cargo test --test suite -- --include-ignored racket`. With `BLESS=1`, that test writes what Racket gives.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{ROOT, Run, finish, treacle_in};

/// The programs below a folder of `tests`, each with the file of its expected output.
fn programs(folder: &str) -> Vec<(PathBuf, PathBuf)> {
    let files = std::fs::read_dir(Path::new(ROOT).join("tests").join(folder)).unwrap().map(|file| file.unwrap().path());
    let mut programs: Vec<_> = files
        .filter(|file| file.extension().is_some_and(|ending| ending == "rkt" || ending == "scm" || ending == "py"))
        .collect();
    programs.sort();
    assert!(!programs.is_empty());
    programs.into_iter().map(|program| (program.clone(), program.with_extension("out"))).collect()
}

pub fn transcript(run: &Run) -> String {
    format!("{}exit {}\n", run.out, run.status.expect("no signal ended it"))
}

/// Runs `check` on every program in a folder, on all processors, and reports the first line at which each differs.
pub fn compare(folder: &str, run: impl Fn(&Path, &Path) -> Run + Sync) {
    let differs = |(program, expected): &(PathBuf, PathBuf)| {
        let run = run(program, expected);
        let (given, expected) = (transcript(&run), std::fs::read_to_string(expected).unwrap());
        let line = given.lines().zip(expected.lines()).take_while(|(given, expected)| given == expected).count();
        let (name, shown) = (program.display(), |text: &str| text.lines().nth(line).unwrap_or_default().to_owned());
        let report = format!(
            "{name}, line {}\nexpected: {}\n   given: {}\n{}",
            line + 1,
            shown(&expected),
            shown(&given),
            run.err
        );
        (given != expected).then_some(report)
    };
    let (programs, workers) = (programs(folder), std::thread::available_parallelism().map_or(1, usize::from));
    let reports: Vec<String> = std::thread::scope(|scope| {
        let share = |some: &[(PathBuf, PathBuf)]| some.iter().filter_map(differs).collect::<Vec<_>>();
        let shares = programs.chunks(programs.len().div_ceil(workers));
        let running: Vec<_> = shares.map(|some| scope.spawn(move || share(some))).collect();
        running.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    assert!(reports.is_empty(), "{}", reports.join("\n"));
}

pub fn name(program: &Path) -> &str {
    program.file_name().unwrap().to_str().unwrap()
}

/// Treacle gives the expected output for each program in a folder of `tests`.
pub fn treacle_agrees(folder: &str) {
    compare(folder, |program, _| treacle_in(program.parent().unwrap(), &format!("run {}", name(program)), ""));
}

/// So does another implementation's command, such as `racket` or `raco test -q`.
pub fn peer_agrees(folder: &str, words: &[&str]) {
    compare(folder, |program, expected| {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).arg(name(program)).current_dir(program.parent().unwrap());
        let run = finish(command, b"");
        if std::env::var_os("BLESS").is_some() {
            std::fs::write(expected, transcript(&run)).unwrap();
        }
        run
    });
}

#[test]
fn programs_give_the_expected_output() {
    treacle_agrees("racket");
}

#[test]
#[ignore = "needs Racket"]
fn the_expected_output_is_what_racket_gives() {
    peer_agrees("racket", &["racket"]);
}
