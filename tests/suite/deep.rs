//! Inputs that would overflow a stack, or fill the memory, in a careless implementation.

use std::io::Read;
use std::path::Path;
use std::process::Stdio;

use crate::support::{ROOT, command, treacle};

const DEEP: usize = 200_000;

fn nested(open: &str, core: &str, close: &str) -> String {
    open.repeat(DEEP) + core + &close.repeat(DEEP)
}

#[test]
fn a_deep_term_runs_expands_and_is_checked() {
    let program = nested("(Not ", "#t", ")");
    assert_eq!(treacle("run --lang lambda -", &program).ends_with(0).out, "#t\n");
    assert_eq!(treacle("expand --lang lambda -", &program).ends_with(0).out.trim(), nested("(if ", "#t", " #f #t)"));
    assert!(treacle("check --lang lambda -", &program).ends_with(0).out.contains("no faults"));
}

#[test]
fn a_deep_term_steps() {
    let run = treacle("step --lang lambda --max-steps 1 --format lines -", &nested("(+ 1 ", "0", ")")).ends_with(3);
    assert_eq!(run.out.lines().map(|line| line.matches('+').count()).collect::<Vec<_>>(), [DEEP, DEEP - 1]);
}

#[test]
fn a_deep_value_is_compared_printed_and_dropped() {
    let value = nested("(list ", "1", ")");
    assert_eq!(
        treacle("run --lang resugaring -", &format!("{value} (= {value} {value})")).ends_with(0).out,
        value + "\n#t\n"
    );
}

#[test]
fn deep_binders_and_wide_sugars_work() {
    assert_eq!(
        treacle("run --lang lambda -", &format!("(let ((y 7)) {})", nested("(let ((x 1)) ", "y", ")")))
            .ends_with(0)
            .out,
        "7\n"
    );
    assert_eq!(
        treacle("run --lang lambda -", &format!("(Sum {})", "(+ 0 1) ".repeat(60_000))).ends_with(0).out,
        "60000\n"
    );
}

#[test]
fn recursion_goes_deep() {
    let program = "((λ (f) (f f 2000000)) (λ (f n) (if (= n 0) 0 (+ 1 (f f (- n 1))))))";
    assert_eq!(treacle("run --lang lambda -", program).ends_with(0).out, "2000000\n");
}

#[test]
fn an_exception_unwinds_a_deep_context() {
    let program = "(Default ((λ (f) (f f 100000)) (λ (f n) (if (= n 0) (raise 0) (+ 1 (f f (- n 1)))))) 5)";
    assert_eq!(treacle("run --lang control -", program).ends_with(0).out, "5\n");
}

#[test]
fn a_million_unclosed_brackets_get_a_short_message() {
    let run = treacle("run --lang lambda -", &"(".repeat(1_000_000)).ends_with(2);
    assert!(run.err.contains("<stdin>:1:") && run.err.len() < 1000, "{}", run.err.len());
}

/// Any of these would need over 100 MiB if it kept anything from each turn.
#[test]
fn loops_run_in_constant_memory() {
    let loops = [
        ("lambda", "(Odd 3000001)", "#t"),
        ("imp", "(var i 0 (while (< i 2000000) (var j i (+= i 1))) (print i))", "2000000"),
        (
            "resugaring",
            "(fun (loop i) (if (= i 0) 0 (Letrec ((f (function (n) (f n)))) (loop (- i 1)))) (loop 1000000))",
            "0",
        ),
    ];
    for (language, program, value) in loops {
        assert_eq!(
            treacle(&format!("run --max-memory 48 --lang {language} -"), program).ends_with(0).out.trim(),
            value
        );
    }
}

/// The loop walks down an endless stream, so anything that kept its first pair would keep over 100 MiB.
#[test]
fn a_sugars_body_does_not_keep_its_arguments_alive() {
    let definitions =
        "(define (from n) (list n (make-vector 100) (let ((rest #f)) (lambda () (set! rest (from (+ n 1))) rest))))
                       (define s (from 0))
                       (define (take!) (let ((first s)) (set! s #f) first))
                       (define-syntax with (syntax-rules () ((_ x e body) (let ((x e)) body))))";
    let walk = "(do () ((= (car s) 100000) (car s)) (set! s ((caddr s))))";
    let uses = [
        "(let ((s (take!))) WALK)",
        "(let-values (((a) 1) ((s) (take!))) WALK)",
        "(with s (take!) WALK)",
        "(when s WALK)",
        "(and s WALK)",
        "(cond (#f 1) (s WALK))",
    ];
    for form in uses {
        let program = format!("{definitions} {}", form.replace("WALK", walk));
        assert_eq!(treacle("run --max-memory 48 -", &program).ends_with(0).out, "100000\n", "{form}");
    }
}

#[test]
fn the_collector_keeps_what_is_in_use() {
    let program = "(fun (chain n) (if (= n 0) (Thunk 0) (Letrec ((next (chain (- n 1))) (self (Thunk (begin self (+ 1 (next)))))) self))
                     (Force (chain 5000)))";
    assert_eq!(treacle("run --lang resugaring -", program).ends_with(0).out, "5000\n");
}

#[test]
fn a_heap_that_grows_meets_its_limit() {
    let run = treacle("run --lang lambda --max-memory 64 -", "((λ (f) (f f (list))) (λ (f l) (f f (cons l l))))")
        .ends_with(3);
    assert!(run.err.contains("--max-memory"));
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut command =
        command(Path::new(ROOT), "step --lang lambda --max-steps 1000000000 -e '((λ (x) (x x)) (λ (x) (x x)))'");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

const OFFSIDE: &str = "run --syntax sexp --lang tests/cases/languages/offside.lang -";

#[test]
fn deep_phrases_meet_a_limit() {
    let strings = "f'{".repeat(20_000) + "1" + &"}'".repeat(20_000);
    for program in ["(".repeat(20_000), "-".repeat(20_000), "2 ** ".repeat(20_000), strings] {
        assert!(treacle(OFFSIDE, &program).ends_with(3).err.contains("may nest 10000 deep"));
    }
}

/// Each level starts as a dictionary, a set and a tuple do. Read afresh for each, it would take exponential time.
#[test]
fn productions_that_start_alike_are_read_once() {
    let program = "{(".repeat(1000) + "1" + &",)}".repeat(1000);
    assert_eq!(treacle(OFFSIDE, &program).ends_with(0).out.matches("%set").count(), 1000);
}
