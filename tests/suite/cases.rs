//! Runs the cases in `tests/cases`. Each has a `name` and a `command`, and any of:
//!
//! - `language`: the text of `test.lang`, which the command is given as its language;
//! - `files`: other files to make, by name;
//! - `stdin`: standard input;
//! - `exit`: the exit status, 0 unless given;
//! - `lines`: all of standard output; `in_order`: lines that it has, among others;
//! - `has`: texts that it contains; `never`: words that it does not;
//! - `says`: texts that standard error contains, in any letter case; `silent`: that it is empty.

use std::path::Path;

use dir_test::{Fixture, dir_test};
use toml::{Table, Value};

use crate::support::{ROOT, Run, treacle_in};

/// Each program in `tests/cases/scheme` says on its first line what it prints last.
#[test]
fn scheme_programs() {
    let folder = Path::new(ROOT).join("tests/cases/scheme");
    for file in std::fs::read_dir(&folder).unwrap().map(Result::unwrap) {
        let (text, name) = (std::fs::read_to_string(file.path()).unwrap(), file.file_name());
        let run = treacle_in(&folder, &format!("run {}", name.display()), "").ends_with(0);
        assert_eq!(run.out.lines().last(), text.lines().next().unwrap().strip_prefix("; expect: "), "{name:?}");
    }
}

#[dir_test(dir: "$CARGO_MANIFEST_DIR/tests/cases", glob: "*.toml", loader: std::fs::read_to_string)]
fn file(fixture: Fixture<std::io::Result<String>>) {
    let folder = Path::new(ROOT).join("tests/cases");
    let file: Table = fixture.into_content().unwrap().parse().unwrap();
    let failures = file["case"].as_array().unwrap().iter().filter_map(|case| {
        let run = run(&folder, case);
        let wrong = differences(case, &run).join("; ");
        (!wrong.is_empty()).then(|| format!("{}: {wrong}\n{}{}", case["name"], run.out, run.err))
    });
    let failures: Vec<String> = failures.collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn run(folder: &Path, case: &Value) -> Run {
    let (mut command, scratch) = (text(case, "command").unwrap().to_owned(), tempfile::tempdir().unwrap());
    let files = case.get("files").and_then(Value::as_table).into_iter().flatten();
    let mut files: Vec<_> = files.map(|(name, text)| (name.as_str(), text.as_str().unwrap().to_owned())).collect();
    if let Some(language) = text(case, "language") {
        files.push(("test.lang", format!("language test\n{language}")));
        command += " --lang test.lang";
    }
    for (name, text) in &files {
        let path = scratch.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).and_then(|()| std::fs::write(&path, text)).unwrap();
    }
    treacle_in(if files.is_empty() { folder } else { scratch.path() }, &command, text(case, "stdin").unwrap_or(""))
}

fn text<'c>(case: &'c Value, key: &str) -> Option<&'c str> {
    case.get(key).map(|value| value.as_str().unwrap())
}

fn differences(case: &Value, Run { out, err, status }: &Run) -> Vec<String> {
    let texts =
        |key| case.get(key).into_iter().flat_map(|all| all.as_array().unwrap()).map(|one| one.as_str().unwrap());
    let words: Vec<&str> = out.split(|c: char| c.is_whitespace() || "()'".contains(c)).collect();
    let exit = case.get("exit").map_or(0, |exit| exit.as_integer().unwrap());
    let mut rest = out.lines();
    let missing = text(case, "in_order").unwrap_or("").lines().find(|&line| !rest.any(|found| found == line));

    let mut wrong = Vec::new();
    wrong.extend((status.map(i64::from) != Some(exit)).then(|| format!("exit status {status:?}")));
    wrong.extend(
        text(case, "lines")
            .filter(|lines| !lines.lines().eq(out.lines()))
            .map(|lines| format!("expected\n{lines}\ngot")),
    );
    wrong.extend(missing.map(|line| format!("missing or out of order: {line}")));
    wrong.extend(texts("has").filter(|text| !out.contains(text)).map(|text| format!("lacks {text:?}")));
    wrong.extend(texts("never").filter(|word| words.contains(word)).map(|word| format!("shows {word:?}")));
    wrong.extend(
        texts("says")
            .filter(|text| !err.to_lowercase().contains(&text.to_lowercase()))
            .map(|text| format!("does not say {text:?}")),
    );
    wrong.extend((case.get("silent").is_some() && !err.is_empty()).then(|| "says something".to_owned()));
    wrong
}
