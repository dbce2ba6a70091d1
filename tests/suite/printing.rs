//! Printing in a language's own syntax, at sizes and on files that `tests/cases/printing.toml` cannot hold.

use std::process::Command;

use crate::support::{ROOT, finish, treacle};

const INFIX: &str = "--lang tests/cases/languages/infix.lang";

#[test]
fn long_chains_and_wide_lists_are_printed_whole() {
    let (chain, list) = (vec!["1"; 20_000].join(" + "), format!("[{}]", vec!["1"; 20_000].join("; ")));
    for text in [chain, list] {
        assert_eq!(treacle(&format!("expand {INFIX} -"), &text).ends_with(0).out.trim_end(), text);
    }
}

#[test]
fn a_deep_context_is_abbreviated_and_a_wide_value_elided() {
    let deep = "1 + (".repeat(100) + "2 * 3" + &")".repeat(100);
    let first = treacle(&format!("step {INFIX} --max-steps 1 -"), &deep).out;
    assert!(first.trim_start().starts_with("1 + (1 + (1 + ⟨⋯89⋯ 1 + (1 + "), "{first}");
    let wide = treacle(&format!("step {INFIX} -"), &format!("[{}]", vec!["1000"; 500].join("; "))).out;
    assert!(wide.contains("1000; ⋯") && wide.len() < 1000, "{wide}");
}

#[test]
#[ignore = "needs Python"]
fn pythons_library_is_printed_with_the_same_syntax_trees() {
    let mut python = Command::new("python3");
    python.args(["tests/python/reprint.py", env!("CARGO_BIN_EXE_treacle")]).current_dir(ROOT);
    let run = finish(python, b"");
    assert_eq!(run.status, Some(0), "{}{}", run.out, run.err);
}
