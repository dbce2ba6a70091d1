//! The REPL and colour, through a real pseudo-terminal.

use std::path::Path;

use rexpect::session::{PtySession, spawn_command};

use crate::support::command;

const PATIENCE_MS: u64 = 60_000;

fn start(home: &Path, arguments: &str, variables: &[(&str, &str)]) -> PtySession {
    let mut command = command(home, arguments);
    command.env("TERM", "xterm").env("XDG_STATE_HOME", home).envs(variables.iter().copied());
    spawn_command(command, Some(PATIENCE_MS)).unwrap()
}

/// Types at the next prompt, and waits for an answer.
fn ask(repl: &mut PtySession, keys: &str, answer: &str) {
    repl.exp_string("lambda> ").unwrap();
    repl.send(keys).and_then(|_| repl.flush()).unwrap();
    repl.exp_string(answer).unwrap();
}

#[test]
fn entries_span_lines_and_names_complete() {
    let home = tempfile::tempdir().unwrap();
    let mut repl = start(home.path(), "--lang lambda", &[("NO_COLOR", "1")]);
    ask(&mut repl, "(* 111\r 3)\r", "333");
    ask(&mut repl, ":ru\t Hygi\t\r", "(HygienicAdd E e2)");
    ask(&mut repl, ":quit\r", "\n");
    repl.exp_eof().unwrap();
}

#[test]
fn ctrl_c_stops_an_evaluation_and_loses_nothing() {
    let home = tempfile::tempdir().unwrap();
    let mut repl = start(home.path(), "--lang lambda", &[("NO_COLOR", "1")]);
    ask(&mut repl, "sugar (Triple e) = (* 3 e)\r", "\n");
    ask(&mut repl, "(Triple 111) ((λ (x) (x x)) (λ (x) (x x)))\r", "333");
    repl.send_control('c').unwrap();
    repl.exp_string("interrupted").unwrap();
    ask(&mut repl, "(Triple 222)\r", "666");
}

#[test]
fn history_outlives_the_repl() {
    let home = tempfile::tempdir().unwrap();
    ask(&mut start(home.path(), "--lang lambda", &[]), "(* 111 7)\r", "777");
    ask(&mut start(home.path(), "--lang lambda", &[]), "\x1b[A\r", "777");
}

#[test]
fn the_redex_is_highlighted_unless_colour_is_off() {
    let home = tempfile::tempdir().unwrap();
    let output = |variables| start(home.path(), "step -e '(+ 1 (* 2 3))'", variables).exp_eof().unwrap();
    assert!(output(&[]).contains("(+ 1 \x1b[1m\x1b[33m(* 2 3)\x1b[0m)"));
    assert!(!output(&[("NO_COLOR", "1")]).contains('\x1b'));
}
