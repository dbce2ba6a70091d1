//! The models in `examples/models`: the commands at their heads, their properties, and the bugs planted in one.

use std::fs;
use std::path::{Path, PathBuf};

use toml::Table;

use crate::support::{ROOT, treacle_in};

fn folder() -> PathBuf {
    Path::new(ROOT).join("examples/models")
}

/// Each file's name and text.
fn models() -> Vec<(String, String)> {
    let names = fs::read_dir(folder()).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    let models = names.filter(|name| name.ends_with(".lang"));
    models.map(|name| (name.clone(), fs::read_to_string(folder().join(name)).unwrap())).collect()
}

/// A command that is to fail ends with `# exits N`.
#[test]
fn each_is_listed_and_its_commands_work() {
    let index = fs::read_to_string(folder().join("README.md")).unwrap();
    for (name, text) in models() {
        assert!(index.contains(&format!("]({name})")), "the index lacks {name}");
        let commands: Vec<&str> = text.lines().filter_map(|line| line.strip_prefix(";   treacle ")).collect();
        assert!(!commands.is_empty(), "{name} has no command");
        for command in commands {
            let (arguments, status) = command.split_once("# exits ").unwrap_or((command, "0"));
            let run = treacle_in(&folder(), arguments, "");
            assert_eq!(run.status, status.parse().ok(), "{command}\n{}", run.err);
        }
    }
}

#[test]
fn each_has_its_properties() {
    for (name, text) in models() {
        let declarations = text.lines().filter_map(|line| line.strip_prefix("property "));
        for property in
            declarations.filter(|rest| !rest.contains("reachable")).filter_map(|rest| rest.split(' ').next())
        {
            let arguments = format!("check --lang {name} --random 40 --seed 2 --property {property}");
            let run = treacle_in(&folder(), &arguments, "").ends_with(0);
            assert!(run.out.contains(&format!("property {property}: 40 cases passed")), "{name}: {}", run.out);
        }
    }
}

/// Progress has no premise but the type, so each case that does not meet it is ill typed.
#[test]
fn nearly_all_generated_terms_are_well_typed() {
    for language in ["lists.lang", "references.lang", "system-f.lang", "hindley-milner.lang", "typed"] {
        let arguments = format!("check --lang {language} --random 100 --seed 3 --property progress --cases");
        let run = treacle_in(&folder(), &arguments, "").ends_with(0);
        let count = |verdict| run.out.lines().filter(|line| line.starts_with(verdict)).count();
        assert!(count("passed") == 100 && count("unmet") <= 10, "{}", run.out);
    }
}

/// What `check` says of a model with one text replaced, if that breaks the property.
fn counterexample(model: &str, [old, new]: [&str; 2], property: &str) -> String {
    let (text, scratch) = (fs::read_to_string(folder().join(model)).unwrap(), tempfile::tempdir().unwrap());
    assert_eq!(text.matches(old).count(), 1, "{old}");
    fs::write(scratch.path().join(model), text.replace(old, new)).unwrap();
    let arguments = format!("check --lang {model} --random 1000 --seed 1 --property {property}");
    let said = treacle_in(scratch.path(), &arguments, "").ends_with(2).err;
    let (_, equations) = said.split_once(&format!("the property `{property}` fails for\n")).expect(&said);
    equations.lines().find_map(|line| line.strip_prefix("  e = ").or(line.strip_prefix("  p = "))).unwrap().to_owned()
}

fn atoms(term: &str) -> usize {
    term.split(['(', ')', ' ']).filter(|word| !word.is_empty()).count()
}

#[test]
fn the_planted_bugs_are_found_and_shrunk() {
    let bugs: Table = fs::read_to_string(Path::new(ROOT).join("benches/bugs/bugs.toml")).unwrap().parse().unwrap();
    assert_eq!(bugs["bug"].as_array().unwrap().len(), 9);
    for bug in bugs["bug"].as_array().unwrap() {
        let change = [0, 1].map(|at| bug["treacle"][at].as_str().unwrap());
        let term = counterexample("lists.lang", change, bug["breaks"].as_str().unwrap());
        assert!(atoms(&term) <= 9, "{}: {term}", bug["name"]);
    }
}

#[test]
fn bugs_are_found_in_stores_and_in_polymorphism() {
    for (model, change, property) in [
        ("references.lang", ["when (Γ Σ ⊢ e2 : t)\n", "when (Γ Σ ⊢ e2 : t1)\n"], "preservation"),
        ("references.lang", ["{+ 1 {max 0 n1 ...}}", "{max 0 n1 ...}"], "preservation"),
        ("references.lang", [" | (:= v E)", ""], "progress"),
        ("system-f.lang", ["--> {subst e (X t)}", "--> e"], "preservation"),
        ("system-f.lang", ["{subst t (X t2)}", "{subst t (X Nat)}"], "preservation"),
        ("need.lang", ["--> (let x e2 e1)", "--> (let x e1 e2)"], "complete"),
    ] {
        let term = counterexample(model, change, property);
        assert!(atoms(&term) <= 16, "{change:?}: {term}");
    }
}
