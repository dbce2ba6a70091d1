//! The macro stepper, in a terminal.

use std::fs;

use rexpect::process::WaitStatus;
use vt100::Color;

use super::{CTRL_C, END, LEFT, RIGHT, Window};
use crate::support::ROOT;

const SWAP: &str = "(define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
(define (f tmp other) (swap! tmp other) (when tmp (swap! other tmp)))
(define untouched 1)
(swap! 1)";

fn expanding(name: &str, program: &str) -> Window {
    let mut window = Window::open(&format!("expand -i {name}"), &[(name, program)], &[]);
    window.shows("q quit");
    window
}

fn is_yellow(cell: &vt100::Cell) -> bool {
    cell.fgcolor() == Color::Idx(3)
}

#[test]
fn the_repl_steps_a_macro_that_was_typed() {
    let mut window = Window::open("repl", &[], &[]);
    window
        .shows("scheme> ")
        .enter("(define-syntax twice (syntax-rules () ((_ e) (+ e e))))")
        .enter(":macros (twice 21)");
    window.shows("q quit").press(RIGHT).shows("(+ 21 21)").press("q").shows("scheme> ").enter("(twice 21)").shows("42");
}

#[test]
fn the_manual_shows_a_true_screen() {
    let page = fs::read_to_string(format!("{ROOT}/docs/reference/macro-stepper.md")).unwrap();
    let between = |start, end| page.split_once(start).unwrap().1.split_once(end).unwrap().0;
    expanding("or.scm", between("```lang or.scm\n", "```")).press(RIGHT).until("the manual's screen", |screen| {
        let rows = screen.rows(0, 80).map(|row| row.trim_end().to_owned()).filter(|row| !row.is_empty());
        rows.collect::<Vec<_>>().join("\n") == between("```screen\n", "\n```")
    });
}

#[test]
fn it_goes_forward_and_back_through_the_forms_that_expand() {
    let mut window = expanding("swap.scm", SWAP);
    window.shows("expansion 1 of 2 · form 2 of 4").marks("(swap! tmp other)", is_yellow).shows("a = tmp");
    window.press(RIGHT).shows("(let ((tmp₁ tmp)) (set! tmp other) (set! other tmp₁))").shows("a = other");
    window.press(RIGHT).shows("after 2 expansions").shows("hidden     let when");
    window.press(RIGHT).shows("form 4 of 4").shows("error: bad syntax").shows("needs 2 arguments, and found 1");
    window.press(RIGHT).shows("no expansion follows").press(LEFT).shows("after 2 expansions · form 2");
    window
        .press("]")
        .shows("this form uses no macro")
        .press("<g2\r")
        .shows("expansion 2 of 2")
        .press(END)
        .shows("form 4");
    assert!(matches!(window.press("q").ends(), WaitStatus::Exited(_, 0)));
}

#[test]
fn an_identifier_is_shown_with_its_binder() {
    let mut window = expanding("swap.scm", SWAP);
    window.press("o<l/tmp\r").shows("`tmp` refers to the `tmp` bound by `define`").marks("tmp", is_yellow);
    window.press("/tmp\r").shows("`tmp` is bound here by `define`");
    window.press("/tmp\r").shows("`tmp₁` is bound here by `let`; it comes from expansion 1, of `swap!`");
    window.marks("tmp₁", vt100::Cell::underline).press("I").shows("`let` is the macro at stdlib/scheme/");
}

#[test]
fn a_library_macro_is_opened_and_hidden_again() {
    let mut window = expanding("swap.scm", SWAP);
    window.press("lelet\r").shows("let is open").shows("next: let").press(RIGHT).shows("((lambda (tmp₁)");
    window.press("elet\r").shows("expansion 2 of 2").shows("(let ((tmp₁ tmp))");
    window.press("eswap!\r").shows("`swap!` is not hidden").press("elte\r").shows("has no sugar `lte`");
    window.press("a").shows("expansion 2 of 5").shows("all are open");
}

#[test]
fn an_endless_expansion_is_interrupted_and_not_begun_again() {
    let files = [("loop.scm", "(define-syntax m (syntax-rules () ((_ a) (m a)))) (m 1)")];
    let mut window = Window::open("expand -i loop.scm --max-steps 9999999 --max-expansion-depth 100", &files, &[]);
    window.shows("expanding; Ctrl-C stops");
    window.press(CTRL_C).shows("interrupted").press(RIGHT);
    assert!(matches!(window.press("q").ends(), WaitStatus::Exited(_, 0)));
}
