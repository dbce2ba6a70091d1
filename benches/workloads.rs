//! Programs of any size, for the timings and the report alike.

use std::path::Path;

pub struct Workload {
    pub name: &'static str,
    /// A built-in language, or a file relative to the project.
    pub language: &'static str,
    pub program: fn(usize) -> String,
}

pub fn in_project(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn nested(size: usize, before: &str, inside: &str, after: &str) -> String {
    before.repeat(size) + inside + &after.repeat(size)
}

fn each(size: usize, part: impl Fn(usize) -> String) -> String {
    (0..size).map(part).collect::<Vec<_>>().join(" ")
}

pub const SIZES: [usize; 4] = [16, 32, 64, 128];

/// The papers' programs and two in Scheme. Every engine can desugar them in full.
pub const RESUGARING: [Workload; 11] = [
    Workload {
        name: "And and Or",
        language: "lambda",
        program: |n| nested(n, "(And (Or ", "(Not #f)", " #f) (Not #f))"),
    },
    Workload { name: "Or1", language: "lambda", program: |n| nested(n, "(Or1 (Not #t) ", "#t", ")") },
    Workload {
        name: "Sg1",
        language: "lambda",
        program: |n| nested(n, "(Sg1 ", "(And #t #f)", " (Not #t) (Or #f #t))"),
    },
    Workload {
        name: "HygienicAdd",
        language: "lambda",
        program: |n| format!("(Let x 2 {})", nested(n, "(HygienicAdd ", "1", " x)")),
    },
    Workload { name: "SKI", language: "lambda", program: |n| nested(n, "(S K K ", "1", ")") },
    Workload {
        name: "Filter",
        language: "benches/papers.lang",
        program: |n| format!("(Keep (λ (x) (And (> x 1) (< x 4))) (list {}))", each(n, |item| (item % 5).to_string())),
    },
    Workload {
        name: "untaken branches",
        language: "lambda",
        program: |n| format!("(Or (Not #f) {})", nested(n, "(Sg1 ", "#t", " (Not #t) (Or #f #t))")),
    },
    Workload {
        name: "Automaton",
        language: "resugaring",
        program: |n| {
            let states = r#"(init : ("c" -> more)) (more : ("a" -> more) ("d" -> more) ("r" -> end)) (end : accept)"#;
            format!(r#"(Let ((M (Automaton init {states}))) (M "c{}r"))"#, "ad".repeat(n / 2))
        },
    },
    Workload {
        name: "Return",
        language: "resugaring",
        program: |n| nested(n, "(+ 1 ((function (x) (+ 1 (return (+ x 2)))) ", "0", "))"),
    },
    Workload {
        name: "Scheme loop",
        language: "scheme",
        program: |n| {
            let clauses = "((or (odd? i) (= i 4)) (loop (+ i 1) sum)) (else (loop (+ i 1) (+ sum i)))";
            format!("(let loop ((i 0) (sum 0)) (cond ((= i {n}) sum) {clauses}))")
        },
    },
    Workload {
        name: "Scheme macro",
        language: "scheme",
        program: |n| {
            let rules = "((_) #f) ((_ e r ...) (let ((t e)) (if t t (any r ...))))";
            format!("(define-syntax any (syntax-rules () {rules})) (any {} 1)", each(n, |item| format!("(< {item} 0)")))
        },
    },
];

pub const FIB: Workload = Workload {
    name: "fib",
    language: "lambda",
    program: |n| {
        let body = "(if (Or1 (= n 0) (Not (> n 1))) n (Let a (f f (- n 1)) (Let b (f f (- n 2)) (+ a b))))";
        format!("((λ (f) (f f {n})) (λ (f n) {body}))")
    },
};

pub const ODD: Workload = Workload { name: "odd", language: "lambda", program: |n| format!("(Odd {n})") };

/// Programs whose time should be linear, each with a size that takes some tens of milliseconds, and its value.
pub const GROWING: [(Workload, usize, &str); 6] = [
    (ODD, 500_000, "#f"),
    (
        Workload {
            name: "nest",
            language: "lambda",
            program: |n| nested(n / 2, "(And (Or ", "(Not #f)", " #f) (Not #f))"),
        },
        100_000,
        "#t",
    ),
    (
        Workload {
            name: "map",
            language: "lambda",
            program: |n| format!("(first (Map (λ (x) (+ x 1)) (list {})))", each(n, |item| item.to_string())),
        },
        50_000,
        "1",
    ),
    (
        Workload { name: "arms", language: "lambda", program: |n| format!("(Any {}#t)", "(Not #t) ".repeat(n)) },
        20_000,
        "#t",
    ),
    (
        Workload {
            name: "cond",
            language: "lambda",
            program: |n| format!("(Cond {}(else 7))", "((Not #t) 0) ".repeat(n)),
        },
        10_000,
        "7",
    ),
    (
        Workload {
            name: "lets",
            language: "lambda",
            program: |n| format!("(Let* ((a 7) {}) a1)", each(n, |item| format!("(a{item} a)"))),
        },
        5_000,
        "7",
    ),
];
