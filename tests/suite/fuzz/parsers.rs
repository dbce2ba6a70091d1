//! Damaged files must get a result or a message, and data must read back as it is written.

use std::path::{Path, PathBuf};

use fastrand::Rng;
use treacle::{Engine, Language};

use super::{cases, pick};
use crate::support::{ROOT, Run, built_in_languages, command, finish, has_a_library, is_a_program, treacle};

const LIMITS: &str = "--max-steps 300 --max-expansion-depth 200 --max-size 20000 --max-digits 500 --max-states 50";

const SCRAPS: &str = "( ) [ ] { } #( !( ' ` , ,@ . ... … → --> ::= = | \" \\ #; #| |# ; # #\\ #\\x #0= #0# #! #lang 1/0 1e999 \
                      -0.0 #x #e1.5 _ e e1 v x E hole λ “ \u{feff} \r \n \0 () {} sugar rule binding where when except in \
                      distinct variant {plug {subst else define lambda quote 99999999999999999999";

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

fn programs_in(folder: &Path) -> Vec<PathBuf> {
    files_in(folder).into_iter().filter(|path| is_a_program(path)).collect()
}

/// Most changes are to whole words, so that the text often gets past the parser to what follows it.
fn damaged(rng: &mut Rng, text: &str) -> Vec<u8> {
    let code = text.lines().filter(|line| !line.starts_with(';')).collect::<Vec<_>>().join("\n");
    let spaced = code.replace('(', "(\x01").replace(')', "\x01)").replace(' ', "\x01 \x01").replace('\n', "\x01\n\x01");
    let (mut words, scraps): (Vec<&str>, Vec<&str>) = (spaced.split('\x01').collect(), SCRAPS.split(' ').collect());
    let atoms: Vec<usize> =
        (0..words.len()).filter(|&at| !words[at].trim().is_empty() && !words[at].contains(['(', ')'])).collect();
    for _ in 0..rng.u8(1..4) {
        let (atom, anywhere) = (pick(rng, &atoms), rng.usize(..words.len()));
        match rng.u8(..8) {
            0 => words[anywhere] = pick(rng, &scraps),
            1 | 2 => words[atom] = pick(rng, &scraps),
            3 => words[atom] = "",
            _ => words[atom] = words[pick(rng, &atoms)],
        }
    }
    let mut bytes = words.concat().into_bytes();
    let at = rng.usize(..=bytes.len());
    match rng.u8(..20) {
        0 => bytes.truncate(at),
        1 => bytes.insert(at, rng.u8(..)),
        _ => {}
    }
    bytes
}

#[track_caller]
fn assert_orderly(seed: u64, arguments: &str, Run { err, status, .. }: Run) {
    let is_orderly = status == Some(0) || (matches!(status, Some(1..=3)) && err.contains("error"));
    assert!(is_orderly, "TREACLE_FUZZ_SEED={seed}: `{arguments}` ended with {status:?}\n{err}");
}

fn language_of(example: &Path) -> String {
    example.parent().and_then(Path::file_name).unwrap().display().to_string()
}

#[test]
fn damaged_programs() {
    let examples = programs_in(&Path::new(ROOT).join("examples"));
    for (seed, mut rng) in cases(80) {
        let example = &examples[rng.usize(..examples.len())];
        let text = damaged(&mut rng, &std::fs::read_to_string(example).unwrap());
        let verb =
            pick(&mut rng, &["run", "step", "step --engine tagged", "step --show mixed", "expand", "check", "type"]);
        let arguments = format!("{verb} --lang {} {LIMITS} -", language_of(example));
        assert_orderly(seed, &arguments, finish(command(example.parent().unwrap(), &arguments), &text));
    }
}

#[test]
fn damaged_languages() {
    let (stdlib, copy) = (Path::new(ROOT).join("stdlib"), tempfile::tempdir().unwrap());
    let mut files: Vec<PathBuf> =
        files_in(&stdlib).iter().map(|path| path.strip_prefix(&stdlib).unwrap().into()).collect();
    let restore = |file: &PathBuf| {
        std::fs::create_dir_all(copy.path().join(file).parent().unwrap()).unwrap();
        std::fs::copy(stdlib.join(file), copy.path().join(file)).unwrap();
    };
    files.iter().for_each(restore);
    let language_of = |file: &Path| Path::new(file.iter().next().unwrap()).with_extension("");
    // A prelude runs with no limit on its steps, so the languages that have one are left whole.
    let languages: Vec<PathBuf> =
        built_in_languages().iter().filter(|name| !has_a_library(name)).map(PathBuf::from).collect();
    files.retain(|file| languages.contains(&language_of(file)));
    for (seed, mut rng) in cases(80) {
        let file = &files[rng.usize(..files.len())];
        let name = language_of(file);
        std::fs::write(copy.path().join(file), damaged(&mut rng, &std::fs::read_to_string(stdlib.join(file)).unwrap()))
            .unwrap();
        let examples = programs_in(&Path::new(ROOT).join("examples").join(&name));
        let program = std::fs::read(&examples[rng.usize(..examples.len())]).unwrap();
        let verbs =
            ["step -", "run --engine eager -", "check -", "type -", "rules", "rules --standalone --scope --types"];
        let arguments = format!("{} --lang {}.lang {LIMITS}", pick(&mut rng, &verbs), name.display());
        assert_orderly(seed, &arguments, finish(command(copy.path(), &arguments), &program));
        restore(file);
    }
}

const OFFSIDE: &str = include_str!("../../cases/languages/offside.lang");
const IN_OFFSIDE: &str = "if a < b: c, d = {1: 2.5}, -0x1f\nelse:\n\t@e\n\tg(f'{h:>{i}}', j = 'k\\x41' \"l\") # m\n";

#[test]
fn damaged_syntaxes() {
    let folder = tempfile::tempdir().unwrap();
    for (seed, mut rng) in cases(60) {
        std::fs::write(folder.path().join("own.lang"), damaged(&mut rng, OFFSIDE)).unwrap();
        let arguments = format!("run --lang own.lang {LIMITS} -");
        assert_orderly(seed, &arguments, finish(command(folder.path(), &arguments), IN_OFFSIDE.as_bytes()));
    }
}

/// Characters are changed one by one, since that is what upsets strings and layout.
#[test]
fn damaged_characters() {
    let language = Language::parse("offside.lang", OFFSIDE).unwrap();
    let (original, mut errors): (Vec<char>, _) = (IN_OFFSIDE.chars().collect(), 0);
    for (seed, mut rng) in cases(1000) {
        let mut text = original.clone();
        for _ in 0..rng.u8(1..5) {
            let (at, new) = (rng.usize(..text.len()), if rng.u8(..9) == 0 { 'λ' } else { pick(&mut rng, &original) });
            text.splice(at..at + rng.usize(..2), rng.bool().then_some(new));
        }
        if let Err(error) = language.run(&String::from_iter(text), Engine::Lazy) {
            assert!(!error.labels.is_empty(), "TREACLE_FUZZ_SEED={seed}: {error}");
            errors += 1;
        }
    }
    assert!(errors > 0);
}

/// A datum as `write` prints it, and another way to spell it.
fn datum(rng: &mut Rng, depth: u8) -> (String, String) {
    let atoms = [
        ("a", "|a|"),
        ("|a b|", r"|a\x20;b|"),
        ("λ", r"|\x3bb;|"),
        ("...", "..."),
        ("255", "#xFF"),
        ("-1/2", "-2/4"),
        ("1500.0", "1.5e3"),
        ("#t", "#true"),
        (r"#\space", r"#\x20"),
        (r"#\(", r"#\("),
        (r#""a\n\"""#, "\"a\r\n\\\n  \\x22;\""),
        ("(quote a)", "'a"),
    ];
    if depth == 0 || rng.u8(..3) == 0 {
        let (written, spelt) = pick(rng, &atoms);
        return (written.to_owned(), (if rng.bool() { written } else { spelt }).to_owned());
    }
    let (written, spelt): (Vec<String>, Vec<String>) = (0..rng.u8(..4)).map(|_| datum(rng, depth - 1)).unzip();
    let gap = pick(rng, &[" ", "\t", "\r\n", " ; )\r", " #| ( #| |# |# ", " #;(a #;b) ", " #; #; 1 2 ", "\u{a0}"]);
    let (written, spelt) = (written.join(" "), spelt.join(gap));
    match rng.u8(..4) {
        0 => (format!("#({written})"), format!("#({spelt})")),
        1 if !written.is_empty() => (format!("({written} . 1)"), format!("({spelt}{gap}.{gap}1)")),
        2 => (format!("({written})"), format!("[{gap}{spelt}{gap}]")),
        _ => (format!("({written})"), format!("({spelt})")),
    }
}

#[test]
fn data_reads_back_however_it_is_spelt() {
    for (seed, mut rng) in cases(4) {
        let (written, spelt): (Vec<String>, Vec<String>) = (0..200).map(|_| datum(&mut rng, 4)).unzip();
        let program: String = spelt.iter().map(|one| format!("(quote {one})\n")).collect();
        let run = treacle("run -", &program).ends_with(0);
        assert_eq!(run.out.lines().collect::<Vec<_>>(), written, "TREACLE_FUZZ_SEED={seed}");
    }
}
