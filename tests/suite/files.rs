//! Files as people save them: each gives a clean file's result, or a message that names the cause.

use crate::support::{Run, command, finish, treacle};

const PROGRAM: &str =
    "; Größe\n(define (twice x)\n  (* 2 x))\n(define text \"é\n😀 \\  \n  b\")\n(list (twice 21) text)\n";
const RESULT: &str = "(42 \"é\\n😀 b\")\n";

const LANGUAGE: &str = "language mine ; Größe\nextends lambda\nvalues v ::= string\nterms e ::= (last e ...)\n\
                        rule last (last e1 ... e2)\n  --> e2\nsugar (Text) = (last 1 \"é\n😀\")\n";
const TEXT: &str = "\"é\\n😀\"\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// The ways to save a text that leave its meaning alone.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        ("clean", text.into()),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE with a mark, and CRLF", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("another encoding in comments", [b"; caf\xe9\n#| \xff |# #;(\"\xe9\") ", text.as_bytes()].concat()),
        ("tabs", text.replace("\n  ", "\n\t").into()),
        ("no-break spaces", text.replace(" (", "\u{a0}(").into()),
        ("spaces of no width", text.replace(" (", "\u{200b} \u{feff}(").into()),
        ("no final newline", text.trim_end().into()),
        ("Ctrl-Z", format!("{text}\x1a").into()),
        ("a #! line", format!("#!/usr/bin/env treacle\n{text}").into()),
        ("square brackets", text.replace('(', "[").replace(')', "]").into()),
        ("comments", format!("#| a #| nested |# ( |# #;(skipped) {text}").into()),
    ]
}

fn with_files(files: &[(&str, &[u8])], arguments: &str, input: &[u8]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).and_then(|()| std::fs::write(&path, bytes)).unwrap();
    }
    finish(command(folder.path(), arguments), input)
}

const PROGRAM_ROUTES: [&str; 4] =
    ["run 'mes données/a b.scm'", "run -", "run -e '(include \"mes données/a b.scm\")'", "repl"];

const LANGUAGE_ROUTES: [&str; 3] = [
    "run --lang 'mes données/a b.lang' -e (Text)",
    "run --lang outer.lang -e (Text)",
    "run --load 'mes données/a b.lang' -e (Text)",
];

fn as_program(bytes: &[u8], arguments: &str) -> Run {
    with_files(&[("mes données/a b.scm", bytes)], arguments, bytes)
}

fn as_language(bytes: &[u8], arguments: &str) -> Run {
    let outer = "language outer\nextends \"mes données/a b.lang\"";
    with_files(&[("mes données/a b.lang", bytes), ("outer.lang", outer.as_bytes())], arguments, b"")
}

#[track_caller]
fn assert_says(run: Run, texts: &[&str]) {
    assert!(texts.iter().all(|text| run.err.contains(text)), "expected {texts:?} in:\n{}", run.err);
}

#[test]
fn a_program_means_the_same_however_it_is_saved() {
    let headers = ["#lang sicp\n", "; first\n#lang r5rs ; why\n", "#!/bin/sh\n#lang sicp\r\n"];
    let headed = headers.map(|header| (header, format!("{header}{PROGRAM}").into_bytes()));
    for (way, bytes) in savings(PROGRAM).into_iter().chain(headed) {
        for route in PROGRAM_ROUTES {
            let run = as_program(&bytes, route);
            assert_eq!((&*run.out, &*run.err), (RESULT, ""), "{way}: {route}");
        }
        let loaded = as_program(&bytes, "run --load 'mes données/a b.scm' -e '(list (twice 21) text)'");
        assert_eq!(loaded.out, RESULT, "{way}: {}", loaded.err);
    }
}

#[test]
fn a_language_means_the_same_however_it_is_saved() {
    let typeset = ("… and →", LANGUAGE.replace("...", "…").replace("-->", "→").into_bytes());
    for (way, bytes) in savings(LANGUAGE).into_iter().chain([typeset]) {
        for route in LANGUAGE_ROUTES {
            let run = as_language(&bytes, route);
            assert_eq!((&*run.out, &*run.err), (TEXT, ""), "{way}: {route}");
        }
    }
}

#[test]
fn the_flag_names_an_encoding_and_a_byte_order_mark_overrides_it() {
    let savings: [(&str, &[u8], &str); 5] = [
        ("latin1", b"\"caf\xe9\"\r\n", "café"),
        ("Shift_JIS", b"\"\x82\xb1\x83\x5c\"", "こソ"),
        ("utf-16le", &utf16("\"\u{10a}\"\n", u16::to_le_bytes), "\u{10a}"),
        ("utf-16be", &utf16("\"é\"\n", u16::to_be_bytes), "é"),
        ("latin1", "\u{feff}\"é\u{fffd}\"".as_bytes(), "é\u{fffd}"),
    ];
    for (label, bytes, text) in savings {
        for route in ["run 'mes données/a b.scm'", "run -", "repl"] {
            let run = as_program(bytes, &format!("{route} --encoding {label}"));
            assert_eq!((run.out, &*run.err), (format!("\"{text}\"\n"), ""), "{label}: {route}");
        }
    }
    assert_says(treacle("run --encoding klingon -e 1", "").ends_with(2), &["klingon", "windows-1252"]);
}

#[test]
fn bytes_that_cannot_be_decoded_are_located() {
    let western = b"; caf\xe9\r\n\"cr\xe8me\"\r\n";
    let says = ["cannot be decoded", "\"cr\u{fffd}me\"", "--encoding"];
    PROGRAM_ROUTES.into_iter().for_each(|route| assert_says(as_program(western, route), &says));
    LANGUAGE_ROUTES.into_iter().for_each(|route| assert_says(as_language(western, route).ends_with(2), &says));
    let others: [(&[u8], &str); 5] = [
        (western, ":2:4"),
        (b"'caf\xe9", ":1:5"),
        (&utf16("(+ 1 2)", u16::to_le_bytes), ":1:2"),
        (b"\xff\xfe\0\0(\0\0\0", ":1:1"),
        (b"\xff\xfe1\0\n\0\x3d", ":2:1"),
    ];
    for (bytes, place) in others {
        assert_says(as_program(bytes, "run -").ends_with(2), &[place, "--encoding"]);
    }
}

#[test]
#[cfg(unix)]
fn a_language_may_come_from_a_pipe() {
    assert_eq!(treacle("run --lang /dev/stdin -e (Text)", LANGUAGE).ends_with(0).out, TEXT);
}

#[test]
fn lambda_may_be_greek() {
    let program = "(let ((f (λ (x . y) (define z x) z))) ((λ args (f (car args))) 1))";
    let steps = |program: &str| treacle("step --format lines -", program).ends_with(0).out;
    assert_eq!(steps(program).replace('λ', "lambda"), steps(&program.replace('λ', "lambda")));
    assert_eq!(treacle("run -", "(let ((λ 2)) ((lambda (x) (* λ x)) 3)) 'λ").ends_with(0).out, "6\nλ\n");
}

#[test]
fn sicp_has_the_names_that_the_book_uses() {
    let program = "#lang sicp
        (define (from n) (cons-stream n (from (inc n))))
        (list true false nil (dec 1) (identity 2) (stream-car (stream-cdr (from 5))) (stream-null? the-empty-stream))
        (let* ((a (amb 1 2 3)) (b (amb 4 5))) (if (= (* a b) 10) (list a b) (amb)))
        (do ((i 0 (+ i 1)) (seen (vector #f #f #f))) ((= i 50) seen) (vector-set! seen (random 3) #t))
        (define (inc x) 'mine) (inc 1)";
    assert_eq!(treacle("run -", program).ends_with(0).out, "(#t #f () 0 2 6 #t)\n(2 5)\n#(#t #t #t)\nmine\n");
    assert_eq!(treacle("step --format lines -", "#lang sicp\n(inc 1)").ends_with(0).out, "(inc 1)\n2\n");
    assert_says(treacle("run -", "(amb 1)").ends_with(1), &["unbound variable: amb"]);
    let language = treacle::Language::built_in("scheme").unwrap();
    let steps = language.step("#lang sicp\n(dec 1)", treacle::Engine::Lazy, treacle::View::Surface);
    assert_eq!(steps.unwrap(), ["(dec 1)", "0"]);
}

#[test]
fn a_slip_in_a_program_gets_its_cause_and_its_fix() {
    let slips: [(&str, &[&str]); 16] = [
        ("(display “a”)", &[":1:10", "curly quote", "a straight `\"`"]),
        ("(car ‘(a))", &["curly quote", "a straight `'`"]),
        ("(display \"a”)", &["a curly quote does not end a string"]),
        ("(display \"a)\n(display \"b\")", &["never ends", "runs past its line"]),
        ("#lang typed/racket\n1", &[":1:7", "`#lang typed/racket`", "sicp", "not supported"]),
        ("#lang scip\n1", &["did you mean `sicp`?"]),
        ("#lang\nsicp", &["names nothing"]),
        ("1\n#lang sicp", &[":2:1", "before the first term"]),
        ("#reader(lib \"htdp-beginner-reader.ss\" \"lang\")", &["DrRacket's header is cut short"]),
        ("{\\rtf1\\ansi (+ 1 2)}", &["rich text", "plain text"]),
        ("(let ([x 1)) x)", &[":1:11", "`)` cannot close `[`", "change it to `]`"]),
        ("(define (f x)\n  (if (= x 0\n      1\n      2))\n(f 1)", &["(= x 0\n  │            - by the indentation"]),
        ("(define (f x)\n  (g x))\n  (h x))", &[":3:8", "(g x))\n  │        - the form ends here already"]),
        ("(defien (f x) x)", &["did you mean `define`?"]),
        ("(define (square x) (* x x)) (sqaure 2)", &["did you mean `square`?"]),
        ("(− 2 1)", &["did you mean `-`?"]),
    ];
    slips.into_iter().for_each(|(program, says)| assert_says(treacle("run -", program), says));
}

#[test]
fn a_slip_in_a_language_gets_its_cause_and_its_fix() {
    let slips = [
        ("extends lambda", "extends lamda", "did you mean `lambda`?"),
        ("sugar", "suger", "did you mean `sugar`?"),
        ("rule", "Rule", "did you mean `rule`?"),
        ("-->", "—>", "did you mean `-->`?"),
        ("--> e2", "--> {sbust e2}", "did you mean `subst`?"),
        ("(last e ...)", "(last e ...", "a `)` is missing after this"),
        ("\"é", "“é", "curly quote"),
        ("language", "#lang racket\nlanguage", "a language file has no `#lang` line"),
    ];
    for (right, wrong, says) in slips {
        let run = as_language(LANGUAGE.replacen(right, wrong, 1).as_bytes(), LANGUAGE_ROUTES[0]);
        assert_says(run.ends_with(2), &["a b.lang:", says]);
    }
}

#[test]
fn a_misspelt_path_gets_a_suggestion() {
    let files = [("fact.scm", &b"1"[..]), ("sub/fib.scm.txt", b"1")];
    assert_says(with_files(&files, "run fcat.scm", b"").ends_with(2), &["did you mean `fact.scm`?"]);
    assert_says(with_files(&files, "run sub/fib.scm", b"").ends_with(2), &["fib.scm.txt`?"]);
}

#[test]
fn a_message_sends_no_command_to_the_terminal() {
    let run = treacle("run -", "(error \"\x1b[2J\") ; \x1b]0;title\x07").ends_with(1);
    assert!(run.err.contains("\\x1b;[2J") && !run.err.contains(['\x1b', '\x07']), "{:?}", run.err);
}

#[test]
fn a_script_may_have_a_header_of_several_lines() {
    assert_eq!(treacle("run -", "#!/usr/bin/guile \\\n-e main -s\n!#\n(+ 1 2)").ends_with(0).out, "3\n");
}

#[test]
#[cfg(target_os = "linux")]
fn compare_measures_the_memory_of_a_piped_program() {
    let peak = |count: usize| {
        let program = format!("(define-syntax big (syntax-rules () ((_) (make-vector {count} 0)))) (define x (big))");
        let report = treacle("compare --format json /dev/stdin", &program).ends_with(0).out;
        serde_json::from_str::<serde_json::Value>(&report).unwrap()["engines"][0]["peak_bytes"].as_u64().unwrap()
    };
    assert!(peak(2_000_000) > peak(1) + (15 << 20));
}
