//! Runs the examples in the README, in `docs/`, and at the head of each built-in language, and follows the links.
//!
//! A block marked `lang NAME` is written to the file of that name, or added to it. In a block marked
//! `console`, each `$ treacle …` must print what follows it: its output, and then its messages.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::support::{ROOT, built_in_languages, example_folders, is_a_program, treacle, treacle_in};

fn pages() -> Vec<PathBuf> {
    let root = glob::Pattern::escape(ROOT);
    let found = ["README.md", "docs/**/*.md", "examples/**/*.md"].map(|pages| glob::glob(&format!("{root}/{pages}")));
    found.into_iter().flat_map(Result::unwrap).map(|page| page.unwrap().canonicalize().unwrap()).collect()
}

/// For each example on the page, how it differs from what is printed, if it does.
fn run_page(page: &Path) -> Vec<Option<String>> {
    let (text, scratch, mut results) = (fs::read_to_string(page).unwrap(), tempfile::tempdir().unwrap(), Vec::new());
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
            let printed = run.out + &run.err;
            let differs = printed.trim_end() != expected.trim_end();
            results.push(differs.then(|| format!("{} has\n$ {example}\nbut it prints\n{printed}", page.display())));
        }
    }
    results
}

#[test]
fn the_examples_in_the_manual_are_true() {
    let results: Vec<_> = pages().iter().flat_map(|page| run_page(page)).collect();
    assert!(!results.is_empty());
    let faults: Vec<_> = results.into_iter().flatten().collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The anchors that GitHub gives to a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let (mut anchors, mut heading) = (Vec::new(), String::new());
    for event in Parser::new(&text) {
        match event {
            Event::Start(Tag::Heading { .. }) => heading.clear(),
            Event::Text(words) | Event::Code(words) => heading += &words.to_lowercase().replace(' ', "-"),
            Event::End(TagEnd::Heading(_)) => {
                anchors.push(heading.chars().filter(|c| c.is_alphanumeric() || "-_".contains(*c)).collect());
            }
            _ => {}
        }
    }
    anchors
}

#[test]
fn each_link_has_a_target_and_each_page_a_link() {
    let (mut broken, mut unlinked) = (Vec::new(), pages());
    unlinked.retain(|page| !page.ends_with("README.md"));
    for page in pages() {
        for event in Parser::new_ext(&fs::read_to_string(&page).unwrap(), Options::ENABLE_TABLES) {
            let Event::Start(Tag::Link { dest_url: link, .. } | Tag::Image { dest_url: link, .. }) = event else {
                continue;
            };
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            match target.canonicalize() {
                Ok(target) if anchor.is_empty() || anchors(&target).iter().any(|it| it == anchor) => {
                    unlinked.retain(|other| *other != target || *other == page);
                }
                _ if link.contains("://") => {}
                _ => broken.push(format!("{}: {link}", page.display())),
            }
        }
    }
    assert!(broken.is_empty() && unlinked.is_empty(), "broken links: {broken:#?}\npages with no link: {unlinked:#?}");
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
fn the_examples_have_their_traces_and_pass_the_check() {
    let mut count = 0;
    for language in example_folders() {
        let files = fs::read_dir(language.path()).unwrap().map(|file| file.unwrap().path());
        for program in files.filter(|file| is_a_program(file)) {
            let arguments =
                format!("step --lang {} {}", language.file_name().display(), program.file_name().unwrap().display());
            let trace = fs::read_to_string(program.with_extension("trace")).unwrap();
            assert_eq!(treacle_in(&language.path(), &arguments, "").ends_with(0).out, trace, "{}", program.display());
            treacle_in(&language.path(), &arguments.replacen("step", "check", 1), "").ends_with(0);
            count += 1;
        }
    }
    assert!(count > 0);
}
