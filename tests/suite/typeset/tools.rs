//! The output, compiled by pdflatex and by Graphviz.

use std::fs;
use std::process::Command;

use super::{STRINGS, in_hostile_language, strings};
use crate::support::{built_in_languages, example_folders, is_a_program, treacle};

/// Compiles a document that must fit its pages, with no character missing. Gives TeX's log.
fn compiled(document: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    // Each page's boxes go to the log, a character to a line.
    let traced = "\\tracingoutput=1 \\showboxdepth=99 \\showboxbreadth=99999 \\input{document}";
    fs::write(folder.path().join("document.tex"), document).unwrap();
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "-jobname=document", traced]);
    let status = pdflatex.current_dir(folder.path()).output().expect("pdflatex is installed").status;
    let log = String::from_utf8_lossy(&fs::read(folder.path().join("document.log")).unwrap()).into_owned();
    let is_complaint = |line: &&str| {
        ["!", "Overfull", "Missing character", "LaTeX Font Warning"].iter().any(|start| line.starts_with(start))
    };
    assert_eq!(log.lines().filter(is_complaint).collect::<Vec<_>>(), [""; 0]);
    assert!(status.success() && folder.path().join("document.pdf").exists());
    log
}

/// The characters that were set in the typewriter font.
fn typewritten(log: &str) -> String {
    let characters = log.lines().filter_map(|line| line.trim_start_matches('.').strip_prefix("\\OT1/cmtt/m/n/9 "));
    characters
        .map(|c| {
            if c == "^^M" {
                "'"
            } else if c == "^^R" {
                "`"
            } else {
                c
            }
        })
        .collect()
}

/// The text that Graphviz draws for a graph, a line each.
fn drawn(graph: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(file.path(), graph).unwrap();
    let output = Command::new("dot").arg("-Tsvg").arg(file.path()).output().expect("Graphviz is installed");
    assert!(output.status.success() && output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    let svg = String::from_utf8(output.stdout).unwrap();
    let texts = svg.lines().filter_map(|line| line.strip_prefix("<text")?.strip_suffix("</text>")?.split_once('>'));
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&#45;", "-"), ("&amp;", "&")];
    texts
        .map(|(_, text)| entities.iter().fold(format!("{text}\n"), |text, (entity, c)| text.replace(entity, c)))
        .collect()
}

fn example_traces(format: &str) -> Vec<String> {
    let mut traces = Vec::new();
    for language in example_folders() {
        let files = fs::read_dir(language.path()).unwrap().map(|file| file.unwrap().path());
        let programs = files.filter(|file| is_a_program(file));
        let arguments = format!("step --format {format} --lang {} -", language.file_name().display());
        traces.extend(programs.map(|file| treacle(&arguments, &fs::read_to_string(file).unwrap()).ends_with(0).out));
    }
    assert!(!traces.is_empty());
    traces
}

/// Programs whose terms are long, deep or odd, and runs that end in every way.
fn hard_traces(format: &str) -> Vec<String> {
    let every_character: String = (0..0x2c0)
        .chain(0x370..0x400)
        .chain(0x2000..0x2300)
        .chain([0xffff, 0x1f600])
        .map(|code| format!("\\x{code:x};"))
        .collect();
    let programs = [
        ("scheme", format!("(display \"{every_character}\") (error \"{every_character}\")")),
        ("scheme", format!("(string-length \"{}\")", "x".repeat(20_000))),
        ("scheme", format!("{}1{}", "(+ 1 ".repeat(40), ")".repeat(40))),
        ("scheme", "(define (f) (f))".to_owned()),
        ("scheme", String::new()),
        ("resugaring", format!("(list {})", "(begin (print 1) (amb (error \"no\") 1)) ".repeat(12))),
    ];
    programs
        .map(|(language, program)| treacle(&format!("step --format {format} --lang {language} -"), &program).out)
        .into()
}

#[test]
#[ignore = "needs TeX"]
fn traces_compile_and_fit_the_page() {
    let documents = [example_traces("latex"), hard_traces("latex")].concat();
    // Pasted into one document, as into lecture notes.
    let preamble = documents[0].split_once("\\begin{document}").unwrap().0;
    let bodies: Vec<&str> = documents.iter().map(|document| super::body(document)).collect();
    let log = compiled(&format!("{preamble}\\begin{{document}}\n{}\n\\end{{document}}\n", bodies.join("\n\n")));
    assert!(log.contains("[10]"), "it breaks over pages");
    compiled(&treacle("step --format latex -e ''", "").ends_with(0).out);
}

#[test]
#[ignore = "needs TeX"]
fn every_kind_of_rule_compiles_and_fits_the_page() {
    for language in built_in_languages() {
        let types = if language == "typed" { "--types" } else { "" };
        for kinds in [String::new(), format!("--standalone --scope {types}")] {
            let log =
                compiled(&treacle(&format!("rules --format latex --lang {language} {kinds}"), "").ends_with(0).out);
            assert!(typewritten(&log).contains('('), "{language} {kinds}");
        }
    }
}

#[test]
#[ignore = "needs TeX"]
fn derivations_compile_and_fit_the_page() {
    let deep = format!("{}1{}", "(succ ".repeat(20), ")".repeat(20));
    let program = format!("(Let x 1 (And (iszero x) #t)) (list {}) {deep}", "1 ".repeat(30));
    let log = compiled(&treacle("derive --format latex --lang typed -", &program).ends_with(0).out);
    assert!(typewritten(&log).contains("(iszerox)"));
}

#[test]
#[ignore = "needs TeX"]
fn a_users_text_is_printed_by_tex() {
    let printed = typewritten(&compiled(&in_hostile_language("step --format latex -", &strings()).ends_with(0).out));
    for text in STRINGS {
        assert!(printed.contains(&format!("(say\"{text}\")")), "{text} is not in {printed}");
    }
    for kinds in ["", "--standalone --scope --types"] {
        let rules = in_hostile_language(&format!("rules --format latex {kinds} '\\N^^5c%'"), "").ends_with(0).out;
        let printed = typewritten(&compiled(&rules));
        assert!(printed.contains(r"(\N^^5c%") && printed.contains(r#""\\input{a}&lt;""#), "{printed}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn traces_are_drawn() {
    assert!(example_traces("dot").iter().all(|graph| drawn(graph).contains('(')));
    assert!(hard_traces("dot").iter().map(|graph| drawn(graph)).collect::<String>().contains("xxxxxxxx"));
}

#[test]
#[ignore = "needs Graphviz"]
fn a_users_text_is_drawn_by_graphviz() {
    let text = drawn(&in_hostile_language("step --format dot -", &strings()).ends_with(0).out);
    for string in STRINGS {
        assert!(text.contains(&format!("(say \"{string}\")")), "{string} is not in {text}");
    }
    let text = drawn(&in_hostile_language("rules --format dot '\\N^^5c%'", "").ends_with(0).out);
    assert!(text.contains(r"\N^^5c%") && text.contains(r#""\\input{a}&lt;""#), "{text}");
}

#[test]
#[ignore = "needs pdflatex"]
fn whole_definitions_compile() {
    for language in ["typed", "control", "examples/models/references.lang", "examples/models/big-step-imp.lang"] {
        let log = compiled(&treacle(&format!("export --to latex --lang {language}"), "").ends_with(0).out);
        assert!(typewritten(&log).len() > 500, "{language}");
    }
}
