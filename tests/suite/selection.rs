//! What is selected, and what an error says of the calls, must not depend on how fast the run goes.

use crate::support::treacle;

const DEFINITIONS: &str = "
(define-syntax twice (syntax-rules () ((_ e) (begin e e))))
(define total 0)
(define (add! n) (set! total (+ total n)) total)
(define (square n) (* n n))
(define (sum-squares n) (if (= n 0) 0 (+ (square n) (sum-squares (- n 1)))))
(define (count n) (cond ((= n 0) 'done) (else (twice (add! n)) (count (- n 1)))))
(define (find wanted? all) (call/cc (lambda (k) (for-each (lambda (x) (when (wanted? x) (k x))) all) #f)))
(define (big? n) (> (square n) 30))
(define (heads all) (cons (car (car all)) (heads (cdr all))))
(define (ready all) (map heads all))";

const TERMS: &str = "(list (sum-squares 6) (count 5) (or (find big? (iota 9)) total)) (length (ready (iota 1)))";

fn step(flags: &str) -> (String, String) {
    let run = treacle(&format!("step - {flags} -e '{TERMS}'"), DEFINITIONS).ends_with(1);
    (run.out, run.err)
}

#[test]
fn the_reference_engine_selects_the_same_steps() {
    for flags in [
        "--skip square --skip twice --skip find",
        "--only square --only twice",
        "--only count --skip cond",
        "--only find --only or --skip big? --show surface",
        "--show calls",
        "--show calls --only find --skip big?",
    ] {
        assert_eq!(step(flags), step(&format!("{flags} --engine reference")), "{flags}");
    }
}

#[test]
fn a_selection_only_leaves_terms_out() {
    let (whole, _) = step("--format lines");
    for flags in ["--skip square --skip add!", "--only square", "--only count --skip twice", "--skip or"] {
        let ((selected, _), mut rest) = (step(&format!("--format lines {flags}")), whole.lines());
        assert!(selected.lines().count() < whole.lines().count(), "{flags}");
        selected.lines().for_each(|line| assert!(rest.any(|other| other == line), "{flags}: {line}"));
    }
}

#[test]
fn a_run_and_a_trace_give_the_same_chain_of_calls() {
    let program = format!("{DEFINITIONS} (length (ready (list (append (make-list 9 (list 1)) (list 2)))))");
    let error = |command: &str| treacle(&format!("{command} -"), &program).ends_with(1).err;
    assert!(error("run").contains("(heads (cdr all)), 9 times") && error("run").contains("in `ready`"));
    for command in ["step", "step --show calls", "run --engine reference", "run --engine eager"] {
        assert_eq!(error(command), error("run"), "{command}");
    }
}
