//! What a program can do to the outside, and that no command does it twice.

use std::fs;
use std::path::Path;

use crate::support::treacle_in;

/// Adds a mark to a file, and gives the number of marks.
const TALLY: &str = r#"
(define marks (if (file-exists? "tally") (call-with-input-file "tally" read-line) ""))
(call-with-output-file "tally" (lambda (port) (display marks port) (display "x" port)))
(list (read-line) (+ 1 (string-length marks)))"#;

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn tally(folder: &Path) -> Option<String> {
    fs::read_to_string(folder.join("tally")).ok()
}

#[test]
fn each_command_has_each_effect_once() {
    let commands = ["run", "step", "step --format json", "step --format html", "step --engine tagged", "compare"];
    for command in commands {
        let folder = folder_with(&[("tally.scm", TALLY)]);
        let run = treacle_in(folder.path(), &format!("{command} tally.scm"), "first\nsecond\n").ends_with(0);
        assert_eq!(tally(folder.path()).as_deref(), Some("x"), "{command}");
        assert!(command == "compare" || run.out.contains("first"), "{command}: {}", run.out);
        assert!(!run.out.contains("\"second"), "{command}");
    }
}

#[test]
fn a_replay_loads_a_file_as_it_was() {
    let program = r#"(define (made n) (with-output-to-file "made" (lambda () (write `(define n ,n)))) (load "made") (delete-file "made"))
        (made 20) (define first n) (made 22) (+ first n)"#;
    let folder = folder_with(&[("main.scm", program)]);
    for command in ["compare", "step --format html"] {
        let run = treacle_in(folder.path(), &format!("{command} main.scm"), "").ends_with(0);
        assert_eq!(run.err, "", "{command}");
    }
}

#[test]
fn a_run_that_is_cut_short_has_no_later_effects() {
    let program = format!("(define (count n) (if (> n 0) (count (- n 1))))\n(count 30){TALLY}");
    let folder = folder_with(&[("tally.scm", &program)]);
    treacle_in(folder.path(), "step --max-steps 20 tally.scm", "").ends_with(3);
    assert_eq!(tally(folder.path()), None);
}

#[test]
fn check_changes_no_file() {
    let folder = folder_with(&[("tally.scm", TALLY)]);
    treacle_in(folder.path(), "check tally.scm", "").ends_with(0);
    let run = treacle_in(folder.path(), "check --load tally.scm", "").ends_with(1);
    assert!(run.err.contains("this command changes no files"), "{}", run.err);
    assert_eq!(tally(folder.path()), None);
}

#[test]
fn a_program_has_arguments_input_and_a_status() {
    let program = "(write (list (command-line) (read) (read-line) (read-line) (read-char)))
        (dynamic-wind list (lambda () (exit 7)) (lambda () (display 'left)))";
    let folder = folder_with(&[("main.scm", program)]);
    let run = treacle_in(folder.path(), "run main.scm --arg -v --arg 'a b'", "\u{feff}(a\r\n b) rest\r\nlast");
    let run = run.ends_with(7);
    assert_eq!(run.out.trim_end(), r#"(("main.scm" "-v" "a b") (a b) " rest" "last" #<eof>)left"#);
    assert_eq!(run.err, "");
}

#[test]
fn each_of_several_programs_gets_all_the_input() {
    let folder = folder_with(&[("sum.scm", "(+ (read) (read))"), ("lines.scm", "(read-line) (read-line) (read-line)")]);
    let run = treacle_in(folder.path(), "run sum.scm lines.scm sum.scm", "1\n2\n");
    assert_eq!(run.ends_with(0).out, "3\n\"1\"\n\"2\"\n#<eof>\n3\n");
}

#[test]
fn read_takes_no_more_lines_than_its_datum() {
    let input = "(a \"(\n\" #;(b\n) [c ; )\n#|\n)|# #\\(\n] . d\n) rest\n42\n";
    let run = treacle_in(Path::new("."), "repl", &format!("(list (read) (read-line))\n{input}"));
    assert_eq!(run.ends_with(0).out, "((a \"(\\n\" (c #\\() . d) \" rest\")\n42\n");
}

#[test]
#[cfg(unix)]
fn a_sandboxed_program_reads_only_its_own_folder() {
    let program = r#"
(define (outcome use) (lambda (path) (guard (e ((file-error? e) (error-object-message e))) (use path))))
(define (show results) (for-each (lambda (result) (display result) (newline)) results))
(show (map (outcome (lambda (path) (read (open-input-file path))))
           '("own/data" "own/inner/../data" "own/alias" "own/missing" "secret" "own/../secret" "own/link" "own/up/secret"
             "own-too/data" "missing" "own/dangling" "own/missing/../../secret")))
(show (map (lambda (use) ((outcome use) "own/data")) (list open-output-file delete-file)))
(show (list (file-exists? "own/data") (file-exists? "secret") (get-environment-variables)))"#;
    let files = [("own/data", "1"), ("own/inner/data", "2"), ("own-too/data", "3"), ("secret", "4")];
    let folder = folder_with(&[&files[..], &[("own/main.scm", program)]].concat());
    for (link, target) in [("alias", "inner/data"), ("link", "../secret"), ("up", ".."), ("dangling", "../missing")] {
        std::os::unix::fs::symlink(target, folder.path().join("own").join(link)).unwrap();
    }
    let refused = "open-input-file: --sandbox lets a program read only its own folder:\n".repeat(8);
    let expected = format!(
        "1\n1\n2\nopen-input-file: there is no such file:\n{refused}\
         open-output-file: --sandbox lets no file be changed:\ndelete-file: --sandbox lets no file be changed:\n#t\n#f\n()\n"
    );
    assert_eq!(treacle_in(folder.path(), "run --sandbox own/main.scm", "").ends_with(0).out, expected);

    for form in [r#"(load "../secret")"#, r#"(include "link")"#, r#"(load "up/secret")"#] {
        fs::write(folder.path().join("own/main.scm"), form).unwrap();
        let run = treacle_in(folder.path(), "run --sandbox own/main.scm", "");
        assert!(run.status != Some(0) && run.err.contains("only its own folder"), "{form}: {}", run.err);
    }
}

#[test]
fn a_sandboxed_program_imports_from_the_library_path() {
    let library = "(define-library (course tools) (export answer) (import (scheme base)) (begin (define answer 42)))";
    let folder = folder_with(&[("own/main.scm", "(import (course tools)) answer"), ("lib/course/tools.sld", library)]);
    let run = treacle_in(folder.path(), "run --sandbox --library-path lib own/main.scm", "");
    assert_eq!(run.ends_with(0).out, "42\n");
}
