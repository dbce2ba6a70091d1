//! Python programs print what CPython 3.11 prints.
//!
//! The ignored tests need `python3` to be that version: `cargo test --test suite -- --include-ignored cpython`. With
//! `BLESS=1`, they write what it gives for each program in `tests/python/programs` to `NAME.out`.

use std::path::Path;
use std::process::Command;

use crate::racket::{peer_agrees, transcript, treacle_agrees};
use crate::support::{ROOT, Run, finish, treacle};

pub fn cpython(arguments: &[&str], input: &str) -> Run {
    let mut command = Command::new("python3");
    command.args(["-B", "-X", "utf8"]).args(arguments).current_dir(Path::new(ROOT));
    finish(command, input.as_bytes())
}

/// A random program, by the arguments that `generate.py` takes after the seed.
pub fn generated(seed: u64, options: &[&str]) -> String {
    cpython(&[&["tests/python/generate.py", &seed.to_string()], options].concat(), "").ends_with(0).out
}

#[test]
fn programs_print_what_is_stored() {
    treacle_agrees("python/programs");
}

#[test]
fn each_part_of_the_language_prints_what_is_stored() {
    treacle_agrees("python/language");
}

#[test]
#[ignore = "needs Python 3.11"]
fn what_is_stored_is_what_cpython_prints() {
    peer_agrees("python/programs", &["python3", "-X", "utf8"]);
    peer_agrees("python/language", &["python3", "-B", "-W", "ignore"]);
}

#[test]
#[ignore = "needs Python 3.11"]
fn generated_programs_print_what_cpython_prints() {
    for seed in 0..20 {
        let program = generated(seed, &["40"]);
        let (given, expected) = (treacle("run --quiet --lang python -", &program), cpython(&["-"], &program));
        assert_eq!(transcript(&given), transcript(&expected), "seed {seed}\n{}", given.err);
    }
}
