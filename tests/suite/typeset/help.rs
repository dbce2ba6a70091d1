//! `--help`, `completions` and `langs`.

use std::fs;

use crate::support::{built_in_languages, treacle, treacle_in};

fn subcommands() -> Vec<String> {
    let help = treacle("--help", "").ends_with(0).out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    names.filter(|name| *name != "help").map(str::to_owned).collect()
}

#[test]
fn every_command_has_examples_that_work() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("homework.scm"), "(define (double n) (* 2 n))\n(double 21)\n").unwrap();
    fs::write(folder.path().join("my.lang"), "language my\nextends bool\nsugar (Unless e1 e2) = (if e1 #f e2)\n")
        .unwrap();
    assert!(subcommands().len() > 8);
    for name in subcommands().into_iter().chain([String::new()]) {
        let help = treacle(&format!("{name} --help"), "").ends_with(0).out;
        let lines =
            help.split_once("\nExamples:\n").expect("it has examples").1.lines().take_while(|line| !line.is_empty());
        for example in lines {
            let arguments = example.strip_prefix("  treacle ").filter(|rest| rest.starts_with(&name)).expect(example);
            let run = treacle_in(folder.path(), arguments.split(" > ").next().unwrap(), "#t\n").ends_with(0);
            assert!(!(run.out + &run.err).is_empty(), "{example}");
        }
    }
}

#[test]
fn completions_know_every_command_and_format() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = treacle(&format!("completions {shell}"), "").ends_with(0).out;
        assert!(subcommands().iter().all(|name| script.contains(name)) && script.contains("max-steps"), "{shell}");
    }
    assert!(treacle("completions tcsh", "").ends_with(2).err.contains("bash"));
}

#[test]
#[cfg(unix)]
#[ignore = "needs Bash"]
fn bash_completes_a_command_and_a_format() {
    let script = tempfile::NamedTempFile::new().unwrap();
    fs::write(script.path(), treacle("completions bash", "").ends_with(0).out).unwrap();
    let complete = r#"source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _treacle "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}""#;
    for (line, expected) in [("treacle exp", "expand export\n"), ("treacle rules --format l", "latex\n")] {
        let mut bash = std::process::Command::new("bash");
        let output = bash.args(["-c", complete]).arg(script.path()).args(line.split(' ')).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
    }
}

#[test]
fn langs_lists_each_built_in_language_with_a_summary() {
    let (listing, mut expected) = (treacle("langs", "").ends_with(0).out, built_in_languages());
    let mut names: Vec<&str> = listing.lines().filter_map(|line| line.split_whitespace().next()).collect();
    names.sort_unstable();
    expected.sort();
    assert_eq!(names, expected);
    assert!(listing.lines().all(|line| line.split_whitespace().count() > 3));
    let help = treacle("step --help", "").out;
    assert!(names.iter().all(|name| help.contains(name)), "the help for --lang names them all");
}
