//! Compares Scheme with Guile 3, which must be on the path: `cargo test --test suite -- --include-ignored guile`.

mod differential;
mod generate;
mod libraries;

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{ROOT, treacle_in};

fn folder() -> PathBuf {
    Path::new(ROOT).join("tests/guile")
}

/// What Guile prints for a script, run in `tests/guile`.
fn guile(script: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script).unwrap();
    let mut command = Command::new("guile");
    let output = command.args(["--no-auto-compile", "-s"]).arg(file.path()).current_dir(folder()).output();
    let output = output.expect("Guile is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs Guile"]
fn procedural_macros_print_what_guiles_do() {
    let expected = guile("(primitive-load \"procedural.scm\")");
    for engine in ["lazy", "eager"] {
        let run = treacle_in(&folder(), &format!("run --quiet --engine {engine} procedural.scm"), "");
        assert_eq!(run.ends_with(0).out, expected, "{engine}");
    }
}
