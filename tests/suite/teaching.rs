//! Programs from courses. Each must print its `NAME.out`, here and in Racket or Guile, as in `racket.rs`.

use std::path::Path;
use std::process::Command;

use crate::racket::{compare, name, transcript};
use crate::support::{Run, finish, treacle_in};

/// A test report's details are each implementation's own, and Racket pads the report's lines.
fn without_details(mut run: Run) -> Run {
    let kept = run.out.lines().take_while(|line| !line.starts_with("Check failures:"));
    run.out = kept.map(|line| format!("{}\n", line.trim_end())).collect();
    run
}

fn treacle_agrees(folder: &str, command: &str) {
    let run = |program: &Path| treacle_in(program.parent().unwrap(), &format!("{command} {}", name(program)), "");
    compare(folder, |program, _| without_details(run(program)));
}

fn another_agrees(folder: &str, words: &[&str]) {
    compare(folder, |program, expected| {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).arg(name(program)).current_dir(program.parent().unwrap());
        let run = without_details(finish(command, b""));
        if std::env::var_os("BLESS").is_some() {
            std::fs::write(expected, transcript(&run)).unwrap();
        }
        run
    });
}

#[test]
fn the_teaching_languages_give_the_expected_output() {
    treacle_agrees("courses/htdp", "run");
}

#[test]
fn the_textbooks_programs_give_the_expected_output() {
    for folder in ["courses/sicp", "courses/schemer", "courses/srfi"] {
        treacle_agrees(folder, "run --quiet");
    }
}

#[test]
#[ignore = "needs Racket"]
fn the_expected_output_is_what_raco_test_gives() {
    another_agrees("courses/htdp", &["raco", "test", "-q"]);
}

#[test]
#[ignore = "needs Guile"]
fn the_expected_output_is_what_guile_gives() {
    for folder in ["courses/sicp", "courses/schemer"] {
        another_agrees(folder, &["guile", "--no-auto-compile", "-l", "../guile-names.scm"]);
    }
    another_agrees("courses/srfi", &["guile", "--no-auto-compile"]);
}
