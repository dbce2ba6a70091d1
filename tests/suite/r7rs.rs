//! R7RS-small, section by section, and the host services that it needs. The checks are in `tests/r7rs`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{ROOT, Run, finish, treacle_in};

const SECTIONS: [&str; 6] = ["syntax", "numbers", "data", "control", "evaluation", "ports"];

const IMPORTS: &str = "(import (scheme base) (scheme case-lambda) (scheme char) (scheme complex) (scheme eval) \
    (scheme file) (scheme inexact) (scheme lazy) (scheme load) (scheme process-context) (scheme read) (scheme repl) \
    (scheme time) (scheme write) (only (scheme r5rs) null-environment scheme-report-environment))";

/// Runs each section's checks in an empty folder. They print only what fails.
fn passes_every_section(run: impl Fn(&Path) -> Run) {
    let text = |name: &str| fs::read_to_string(format!("{ROOT}/tests/r7rs/{name}.scm")).unwrap();
    for section in SECTIONS {
        let folder = tempfile::tempdir().unwrap();
        let program = format!("{IMPORTS}\n{}{}(display \"done\")", text("check"), text(section));
        fs::write(folder.path().join("checks.scm"), program).unwrap();
        assert_eq!(run(folder.path()).ends_with(0).out.trim_end(), "done", "{section}");
    }
}

#[test]
fn the_report_holds() {
    passes_every_section(|folder| treacle_in(folder, "run --quiet checks.scm", ""));
}

#[test]
#[ignore = "needs Guile"]
fn guile_agrees_with_the_checks() {
    passes_every_section(|folder| {
        let mut guile = Command::new("guile");
        guile.args(["--r7rs", "--no-auto-compile", "checks.scm"]).current_dir(folder).env("LC_ALL", "C.UTF-8");
        finish(guile, b"")
    });
}
