//! Inputs that would never end, in every command and format. Each must end, with its limit or its cause named.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::support::{Run, command, finish, status_within, treacle_in};

/// Each format of `step`.
const FORMATS: [&str; 6] = ["text", "lines", "json", "html", "latex", "dot"];
/// Each form of `rules`.
const DERIVATIONS: [&str; 6] = ["", "--standalone", "--scope", "--types", "--format dot", "--format latex"];
const ENGINES: [&str; 6] = ["lazy", "standalone", "eager", "tagged", "tagged-whole", "inside-out"];

/// Low, so that the tests are quick.
const LIMITS: &str = "--max-steps 200 --max-expansion-depth 300 --max-size 20000";
const ANY_LIMIT: &str = "raises this limit";

const RUNAWAYS: &str = "language runaways\nextends typed\n";

/// Every way to evaluate the program on standard input.
fn evaluating() -> Vec<String> {
    let formats = FORMATS.iter().map(|format| format!("step --format {format} -"));
    let engines = ENGINES.iter().flat_map(|engine| ["step", "run"].map(|verb| format!("{verb} --engine {engine} -")));
    formats.chain(engines).chain(["step --show core -", "compare -", "repl"].map(str::to_owned)).collect()
}

/// Those, and every way to expand it.
fn expanding() -> Vec<String> {
    evaluating().into_iter().chain(["expand -", "expand --steps -"].map(str::to_owned)).collect()
}

/// Every command that reads a program.
fn reading() -> Vec<String> {
    expanding().into_iter().chain(["check -", "type -"].map(str::to_owned)).collect()
}

/// On Linux it has this many MiB of address space, and a cap on processor time that only a hang would meet.
fn capped(mebibytes: usize, folder: &Path, arguments: &str, input: &str) -> Run {
    let mut command = crate::support::command(folder, arguments);
    if cfg!(target_os = "linux") {
        let mut shell = Command::new("sh");
        shell.arg("-c").arg(format!("ulimit -v {} && ulimit -t 300 && exec \"$0\" \"$@\"", mebibytes << 10));
        shell.arg(command.get_program()).args(command.get_args()).current_dir(folder).env("NO_COLOR", "1");
        command = shell;
    }
    finish(command, input.as_bytes())
}

#[derive(Default)]
struct Ordeal<'o> {
    files: &'o [(&'o str, &'o str)],
    flags: &'o str,
    program: &'o str,
}

impl Ordeal<'_> {
    fn runs(&self, commands: Vec<String>, check: impl Fn(&str, &Run) -> bool) {
        let folder = tempfile::tempdir().unwrap();
        self.files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        // That engine refuses Scheme.
        for command in commands.into_iter().filter(|one| self.flags.contains("--lang") || !one.contains("inside-out")) {
            let run = capped(2048, folder.path(), &format!("{command} {LIMITS} {}", self.flags), self.program);
            let said = &run.err[..run.err.floor_char_boundary(1000)];
            assert!(check(&command, &run) && run.err.len() < 5000, "{command}: {:?}\n{said}", run.status);
        }
    }

    /// The REPL reports a faulty entry and goes on, so it may end well.
    fn ends(&self, commands: Vec<String>, status: i32, cause: &str) {
        self.runs(commands, |command, run| {
            (run.status == Some(status) || (command == "repl" && run.status == Some(0))) && run.err.contains(cause)
        });
    }
}

#[test]
fn endless_recursion() {
    for program in ["(define (f n) (+ 1 (f n))) (f 0)", "(let loop () (loop))"] {
        Ordeal { program, ..Ordeal::default() }.ends(evaluating(), 3, "--max-steps");
    }
    let program = "((λ (f) (f f)) (λ (f) (+ 1 (f f))))";
    Ordeal { files: &[], flags: "--lang lambda", program }.ends(evaluating(), 3, "--max-steps");
}

#[test]
fn a_macro_that_doubles() {
    for clause in ["(_ x) (d (x x))", "(_ x ...) (d x ... x ...)", "(_ x) (if #t (d (x x)) 0)"] {
        let program = &format!("(define-syntax d (syntax-rules () ({clause}))) (d 1)");
        Ordeal { program, ..Ordeal::default() }.ends(expanding(), 3, ANY_LIMIT);
    }
}

#[test]
fn a_sugar_that_doubles() {
    for clause in ["(D e) = (D (+ e e))", "(D e ...) = (D e ... e ...)", "(D e) = (if #t (D e) (D (D e)))"] {
        let files = &[("d.lang", &*format!("{RUNAWAYS}sugar {clause}"))];
        let ordeal = Ordeal { files, flags: "--lang d.lang", program: "(D 1)" };
        ordeal.ends(expanding(), 3, ANY_LIMIT);
        // These need not expand it in full, so they may have an answer.
        let others = DERIVATIONS.iter().map(|flags| format!("rules D {flags}"));
        let others = others.chain(["check -", "type -"].map(str::to_owned)).collect();
        ordeal.runs(others, |_, run| {
            run.status == Some(0)
                || (matches!(run.status, Some(1..=3)) && run.err.contains("`D`"))
                || run.err.contains(ANY_LIMIT)
        });
    }
}

#[test]
fn a_million_unclosed_brackets() {
    let program = &"(".repeat(1_000_000);
    Ordeal { program, ..Ordeal::default() }.ends(reading(), 2, "never closed");
    Ordeal { program: &"(\n".repeat(1_000_000), ..Ordeal::default() }.ends(vec!["repl".into()], 2, "never closed");
    let files = &[("d.lang", &*format!("{RUNAWAYS}sugar {program}"))];
    Ordeal { files, flags: "--lang d.lang", program: "1" }.ends(vec!["rules".into()], 2, "100 deep");
}

#[test]
fn a_megabyte_on_one_line() {
    let flags = "--lang typed";
    let valid = &format!("{}(+ 1 2)", "#;(a) ".repeat(170_000));
    Ordeal { program: valid, flags, files: &[] }.runs(reading(), |_, run| run.status == Some(0) && !run.out.is_empty());
    let faulty = &format!("{valid})");
    Ordeal { program: faulty, flags, files: &[] }.ends(reading(), 2, ":1:1020008");
    Ordeal { program: &"9".repeat(1 << 20), flags, files: &[] }.ends(reading(), 3, "--max-digits");
    Ordeal { program: &"a".repeat(1 << 20), flags, files: &[] }.ends(vec!["check -".into()], 2, "is not bound");
}

#[test]
fn files_that_extend_each_other() {
    let files = &[("a.lang", "language a extends \"b.lang\""), ("b.lang", "language b extends \"./a.lang\"")];
    let commands = reading().into_iter().chain(DERIVATIONS.map(|flags| format!("rules {flags}"))).collect();
    Ordeal { files, flags: "--lang a.lang", program: "1" }.ends(commands, 2, "a.lang → b.lang → a.lang");
    Ordeal { files, flags: "--load a.lang", program: "1" }.ends(vec!["run -".into()], 2, "in a circle");
}

#[test]
fn files_that_include_each_other() {
    let files = &[
        ("a.scm", "(include \"b.scm\")"),
        ("b.scm", "(+ 1 (include \"./a.scm\"))"),
        ("c.scm", "(include-library-declarations \"c.scm\")"),
        ("leaf.scm", "1"),
        ("twice.scm", "(+ (include \"leaf.scm\") (include \"leaf.scm\"))"),
    ];
    let commands = expanding().into_iter().chain(["check -".into()]).collect();
    Ordeal { files, flags: "", program: "(include \"a.scm\")" }.ends(commands, 2, "a.scm → b.scm → a.scm");
    let program = "(define-library (c) (include-library-declarations \"c.scm\"))";
    Ordeal { files, flags: "", program }.ends(vec!["run -".into()], 2, "c.scm → c.scm");
    let program = "(+ (include \"twice.scm\") (include \"leaf.scm\"))";
    Ordeal { files, flags: "", program }.runs(vec!["run -".into()], |_, run| run.out == "3\n");
}

#[test]
fn a_trace_that_grows_is_not_compared_for_ever() {
    let run = capped(2048, Path::new("."), "compare --max-size 20000 -", "(define (f n) (+ 1 (f n))) (f 0)");
    assert!(run.ends_with(3).err.contains("bytes in all"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_cap_below_the_memory_limit_is_named() {
    let deep = "(not ".repeat(1_000_000) + "1" + &")".repeat(1_000_000);
    let programs = ["(define (f n) (+ 1 (f n))) (f 0)", "(let grow ((l '())) (grow (cons l l)))", &deep];
    for program in programs {
        let run = capped(300, Path::new("."), "run -", program).ends_with(3);
        assert!(run.err.contains("memory"), "{}", run.err);
    }
    // The allocator must not take so much of this that no stack can grow.
    let nested = "(Not ".repeat(50_000) + "#t" + &")".repeat(50_000);
    assert!(capped(1100, Path::new("."), "expand --lang bool -", &nested).ends_with(0).out.starts_with("(if (if "));
}

#[test]
#[cfg(unix)]
fn an_endless_file_is_refused() {
    assert!(capped(4096, Path::new("."), "run /dev/zero", "").ends_with(2).err.contains("larger than 256 MiB"));
}

#[test]
fn a_batch_prints_as_it_goes_and_stops_when_nobody_reads() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("loud.scm"), "(let loop () (display \"line\\n\") (loop))").unwrap();
    fs::write(folder.path().join("quiet.scm"), "(let loop () (loop))").unwrap();
    let mut batch = command(folder.path(), "run loud.scm loud.scm quiet.scm").stdout(Stdio::piped()).spawn().unwrap();
    let mut start = [0; 10];
    batch.stdout.take().unwrap().read_exact(&mut start).unwrap();
    assert_eq!((&start, status_within(Duration::from_secs(60), batch)), (b"line\nline\n", Some(0)));
}

#[test]
fn a_file_that_runs_again_alone_prints_nothing_twice() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("greedy.scm"),
        "(display \"a\") (let loop ((all '())) (loop (cons (make-vector 30) all)))",
    )
    .unwrap();
    fs::write(folder.path().join("small.scm"), "(display \"b\")").unwrap();
    let run = treacle_in(folder.path(), "run --quiet --max-memory 100 greedy.scm small.scm small.scm", "").ends_with(3);
    assert_eq!((run.out.as_str(), run.err.matches("error").count()), ("abb", 1));
}

#[test]
fn the_repl_has_its_memory_again_after_an_entry_has_filled_it() {
    let entries = "(let loop ((all '())) (loop (cons (make-vector 30) all)))\n(vector-length (make-vector 1000000))\n";
    let run = treacle_in(Path::new("."), "repl --max-memory 100", entries);
    assert_eq!((run.out.as_str(), run.err.matches("error").count()), ("1000000\n", 1), "{}", run.err);
}

#[test]
#[cfg(target_os = "linux")]
fn a_repl_that_cannot_write_fails() {
    let mut repl = command(Path::new("."), "repl");
    repl.stdin(Stdio::piped()).stdout(fs::File::create("/dev/full").unwrap()).stderr(Stdio::null());
    let mut repl = repl.spawn().unwrap();
    repl.stdin.take().unwrap().write_all(b"(+ 1 2)\n(define x 1)\n").unwrap();
    assert_eq!(status_within(Duration::from_secs(60), repl), Some(2));
}

#[test]
fn large_garbage_in_a_cycle_is_collected() {
    for datum in ["(make-vector 500000 0)", "(make-string 2000000)", "(make-list 100000 0)"] {
        let program = format!("(do ((i 0 (+ i 1))) ((= i 40) 7) (let ((v {datum})) (do ((j 0 (+ j 1))) ((= j 3) v))))");
        assert_eq!(treacle_in(Path::new("."), "run --max-memory 150 -", &program).ends_with(0).out, "7\n");
    }
}

/// Each of these would need gibibytes, were its cost quadratic.
#[test]
fn wide_forms_fit_in_little_memory() {
    let each =
        |part: &str| (0..1000).map(|number| part.replace('N', &number.to_string())).collect::<Vec<_>>().join(" ");
    let library = format!("(define-library (l) (export {}) (begin {}))", each("aN"), each("(define aN N)"));
    for program in [
        format!(
            "(define-record-type r (make {}) r? {}) (get7 (make {}))",
            each("fN"),
            each("(fN getN putN)"),
            each("N")
        ),
        format!("(letrec ({}) (x7))", each("(xN (lambda () N))")),
        format!("{library} (import (rename (only (l) {}) {})) b7", each("aN"), each("(aN bN)")),
    ] {
        assert_eq!(treacle_in(Path::new("."), "run --max-memory 150 -", &program).ends_with(0).out, "7\n");
    }
}
