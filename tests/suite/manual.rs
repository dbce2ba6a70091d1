//! Runs the examples in the README, in `docs/`, and at the head of each built-in language.
//!
//! A block marked `lang NAME` is written to the file of that name, or added to it. In a block marked
//! `console`, each `$ treacle …` must print what follows it: its output, and then its messages.

use std::fs;
use std::path::Path;

use crate::support::{ROOT, built_in_languages, example_folders, is_a_program, treacle, treacle_in};

fn run_page(page: &Path) -> usize {
    let (text, scratch, mut count) = (fs::read_to_string(page).unwrap(), tempfile::tempdir().unwrap(), 0);
    for (kind, body) in text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
        if let Some(name) = kind.strip_prefix("lang ") {
            let file = scratch.path().join(name);
            fs::write(&file, fs::read_to_string(&file).unwrap_or_default() + body).unwrap();
        }
        for example in format!("\n{body}").split("\n$ ").skip(1).filter(|_| kind == "console") {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let arguments = ["treacle ", "cargo run -q -- "].iter().find_map(|start| command.strip_prefix(start));
            let folder = if command.contains("examples/") { Path::new(ROOT) } else { scratch.path() };
            let run = treacle_in(folder, arguments.expect("an example runs treacle"), "");
            assert_eq!((run.out + &run.err).trim_end(), expected.trim_end(), "{}: {command}", page.display());
            count += 1;
        }
    }
    count
}

#[test]
fn the_readme_is_true() {
    assert!(run_page(&Path::new(ROOT).join("README.md")) > 0);
}

#[test]
fn the_docs_are_true() {
    let files = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|file| file.unwrap().path());
    let pages = files.filter(|file| file.extension().is_some_and(|extension| extension == "md"));
    assert!(pages.map(|page| run_page(&page)).sum::<usize>() > 0);
}

#[test]
fn each_built_in_language_opens_with_a_command_that_works() {
    for name in built_in_languages() {
        let text = fs::read_to_string(format!("{ROOT}/stdlib/{name}.lang")).unwrap();
        let arguments = text.lines().find_map(|line| line.strip_prefix(";   treacle ")).expect("it has an example");
        assert!(treacle(arguments, "").ends_with(0).out.lines().count() > 2);
    }
}

/// `examples/LANGUAGE/NAME.trace` is what `step` prints for the program of that name beside it.
#[test]
fn the_examples_have_their_traces() {
    let mut count = 0;
    for language in example_folders() {
        let files = fs::read_dir(language.path()).unwrap().map(|file| file.unwrap().path());
        for program in files.filter(|file| is_a_program(file)) {
            let arguments =
                format!("step --lang {} {}", language.file_name().display(), program.file_name().unwrap().display());
            let trace = fs::read_to_string(program.with_extension("trace")).unwrap();
            assert_eq!(treacle_in(&language.path(), &arguments, "").ends_with(0).out, trace, "{}", program.display());
            count += 1;
        }
    }
    assert!(count > 0);
}
