//! `step --format json`.

use std::collections::BTreeSet;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{ROOT, command, example_folders, treacle, treacle_in};

/// Text that could end an element, a comment, a string or a line in one format or another.
pub const AWKWARD: &str = "</script><!-- <b>&amp; \u{2028}\u{2029}\u{85} 🍯 {data} -->";

/// The trace, once it is known that the command ends as it does in `text` format.
#[track_caller]
fn trace(arguments: &str, program: &str, status: i32) -> Value {
    let [json, text] =
        ["json", "text"].map(|format| treacle(&format!("step - --format {format} {arguments}"), program));
    assert_eq!((&json.err, json.status), (&text.err, text.status));
    serde_json::from_str(&json.ends_with(status).out).unwrap()
}

fn column(rows: &Value, pointer: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row.pointer(pointer).cloned().unwrap_or_default()).collect()
}

/// Whether `new` says all that `old` does, though it may have more keys.
fn extends(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| extends(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| extends(new, old))
        }
        _ => new == old,
    }
}

/// The stored traces are what users have. They are never made anew, so their language is stored with them.
#[test]
fn version_1_still_says_what_it_said() {
    let folder = Path::new(ROOT).join("tests/suite/json");
    for name in ["line", "tree"] {
        let run = treacle_in(&folder, &format!("step --lang stored.lang --format json {name}.tr"), "").ends_with(1);
        let stored = fs::read_to_string(folder.join(format!("{name}.v1.json"))).unwrap();
        let [new, old] = [&run.out, &stored].map(|text| serde_json::from_str::<Value>(text).unwrap());
        assert!(extends(&new, &old), "{}", run.out);
    }
}

#[test]
fn the_examples_have_the_terms_of_lines_and_each_redex_is_where_it_says() {
    let mut redexes = 0;
    for language in example_folders() {
        let files = fs::read_dir(language.path()).unwrap().map(|file| file.unwrap().path());
        for file in files.filter(|file| file.extension().is_some_and(|extension| extension != "trace")) {
            let (arguments, program) =
                (format!("step - --lang {}", language.file_name().display()), fs::read_to_string(&file).unwrap());
            let [json, lines] =
                ["json", "lines"].map(|format| treacle(&format!("{arguments} --format {format}"), &program).out);
            let (trace, mut terms) = (serde_json::from_str::<Value>(&json).unwrap(), Vec::new());
            for form in trace["forms"].as_array().unwrap() {
                let (steps, tree) = (form["steps"].as_array().unwrap(), form["tree"].as_array().into_iter().flatten());
                let branches = tree.map(|step| {
                    (step["from"].as_u64().map_or(steps.last().unwrap(), |from| &form["tree"][from as usize]), step)
                });
                terms.extend(steps.first().and_then(|first| first["term"].as_str()));
                for (before, step) in steps.iter().zip(steps.iter().skip(1)).chain(branches) {
                    let [start, end] = ["start", "end"].map(|key| step["redex"][key].as_u64().unwrap() as usize);
                    let redex: String = before["term"].as_str().unwrap().chars().take(end).skip(start).collect();
                    assert_eq!(step["redex"]["text"], redex, "{}", file.display());
                    terms.extend(step["term"].as_str());
                    redexes += 1;
                }
            }
            // In a tree, `lines` leaves out a term that is reached again.
            let lines: Vec<&str> = lines.lines().filter(|line| !line.is_empty()).collect();
            let terms: Vec<&str> = terms.into_iter().flat_map(str::lines).collect();
            if trace["forms"].as_array().unwrap().iter().all(|form| form["tree"].is_null()) {
                assert_eq!(terms, lines, "{}", file.display());
            } else {
                assert_eq!(BTreeSet::from_iter(terms), BTreeSet::from_iter(lines), "{}", file.display());
            }
        }
    }
    assert!(redexes > 100);
}

#[test]
fn offsets_and_columns_count_code_points() {
    let trace = trace("", "(list \"🍯é\" `#(abc ,(+ 1\n 2)))", 0);
    let step = &trace["forms"][0]["steps"][1];
    assert_eq!(step["redex"], json!({ "text": "(+ 1 2)", "start": 19, "end": 26 }));
    assert_eq!(step["source"], json!({ "file": "<stdin>", "line": 1, "column": 20, "end_line": 2, "end_column": 4 }));
}

#[test]
fn every_top_level_form_has_an_entry_with_its_value_and_output() {
    let forms = &trace("", "(define x 1) (define y (display \"a\")) (+ x 1)", 0)["forms"];
    assert_eq!(column(forms, "/source/column"), json!([1, 14, 39]));
    assert_eq!(column(forms, "/value"), json!([null, null, "2"]));
    assert_eq!(forms[1]["steps"][1]["output"], "a");
    assert_eq!(trace("", "", 0)["forms"], json!([]));
}

#[test]
fn a_run_that_fails_gives_a_whole_document() {
    let cases = [
        ("--lang lambda", "(+ 1 (+ 1 #t))", 1, "stuck"),
        ("", "(error \"stuck at home\")", 1, "error"),
        ("", "1 (let ((x)) x)", 2, "invalid"),
        ("--max-steps 5", "(let loop () (loop))", 3, "limit"),
        ("--lang resugaring --max-states 2", "(+ (amb 1 2) (amb 3 4))", 3, "limit"),
        ("--lang resugaring", "(amb)", 1, "error"),
    ];
    for (arguments, program, status, kind) in cases {
        assert_eq!(trace(arguments, program, status)["end"]["kind"], kind, "{program}");
    }
    let form = &trace("", "(for-each (lambda (x) x) (begin (display 1) 2))", 1)["forms"][0];
    assert!(column(&form["steps"], "/output").as_array().unwrap().contains(&json!("1")));
}

#[test]
fn a_search_that_is_cut_short_says_what_it_left() {
    let tree = &trace("--lang resugaring --max-states 3", "(+ (amb 1 2) (amb 3 4))", 3)["forms"][0]["tree"];
    assert_eq!(column(tree, "/end/kind").as_array().unwrap().last().unwrap(), "unexplored");
}

#[test]
fn every_branch_hears_of_a_hidden_assignment() {
    let folder = Path::new(ROOT).join("tests/suite/json");
    let run = treacle_in(&folder, "step --lang stored.lang --format json -e '(cell c 0 (then (Reset c) c))'", "")
        .ends_with(0);
    let tree = &serde_json::from_str::<Value>(&run.out).unwrap()["forms"][0]["tree"];
    assert_eq!(column(tree, "/store/0/value"), json!(["9", null, "9", null]));
}

#[test]
fn awkward_text_stays_text_on_its_line() {
    let program = format!("(display \"{AWKWARD}\") '|{AWKWARD}|");
    let run = treacle("step - --format json", &program).ends_with(0);
    assert!(!run.out.contains(['\u{2028}', '\u{2029}', '\u{85}']));
    let forms = &serde_json::from_str::<Value>(&run.out).unwrap()["forms"];
    assert_eq!(forms[0]["steps"][1]["output"], AWKWARD);
    assert_eq!(forms[1]["value"], format!("|{}|", AWKWARD.replace('\u{85}', "\\x85;")));
}

#[test]
fn what_a_loaded_library_prints_stays_out_of_the_document() {
    let run = treacle("step --load - --format json -e 1", "(display \"loaded\")").ends_with(0);
    assert_eq!(serde_json::from_str::<Value>(&run.out).unwrap()["forms"][0]["value"], "1");
    assert_eq!(run.err, "loaded");
}

#[cfg(unix)]
#[test]
fn an_awkward_file_name_stays_text() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "<!--\"\\\u{2028}\n</script>");
    fs::create_dir(folder.path().join(name).parent().unwrap()).unwrap();
    fs::write(folder.path().join(name), "1").unwrap();
    let run = treacle_in(folder.path(), &format!("step --format json '{name}'"), "").ends_with(0);
    assert_eq!(serde_json::from_str::<Value>(&run.out).unwrap()["forms"][0]["source"]["file"], name);
}

#[test]
fn steps_come_while_the_run_goes_on_and_a_closed_pipe_ends_it() {
    let arguments = "step --format json --max-steps 1000000000000 --lang lambda -e '((λ (f) (f f)) (λ (f) (f f)))'";
    let mut child = command(Path::new(ROOT), arguments).stdout(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().nth(1000).unwrap().unwrap();
    assert_eq!(serde_json::from_str::<Value>(line.trim_end_matches(',')).unwrap()["mixed_steps"], 1);
    assert!(child.wait().unwrap().success());
}
