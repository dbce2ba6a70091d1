//! The imports of `src/` follow docs/architecture.md.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::support::ROOT;

/// A path of names from the crate's root.
type Name = Vec<String>;

/// Each file's module, with all that its `use` declarations name.
fn imports_below(folder: &Path, module: &[String], all: &mut BTreeMap<Name, Vec<Name>>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let mut inner = module.to_vec();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        inner.extend((!matches!(stem, "mod" | "lib")).then(|| stem.to_owned()));
        if path.is_dir() {
            imports_below(&path, &inner, all);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap().replace("\npub use ", "\nuse ");
            let trees = text.split("\nuse ").skip(1).map(|rest| rest.split(';').next().unwrap());
            all.insert(inner.clone(), trees.flat_map(|tree| leaves(tree, &inner)).collect());
        }
    }
}

/// The names in a tree such as `super::{a::B, C as D}`.
fn leaves(tree: &str, module: &[String]) -> Vec<Name> {
    let (mut names, mut prefixes) = (Vec::new(), vec![module.to_vec()]);
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let mut name = prefixes.last().unwrap().clone();
        let path = piece.trim_end_matches(['{', '}', ',']).split_whitespace().next();
        for segment in path.iter().flat_map(|path| path.split("::")) {
            match segment {
                "crate" => name.clear(),
                "super" => drop(name.pop()),
                "self" | "" => {}
                _ => name.push(segment.to_owned()),
            }
        }
        if piece.ends_with('{') {
            prefixes.push(name);
        } else {
            names.extend(path.map(|_| name));
            prefixes.truncate(prefixes.len() - usize::from(piece.ends_with('}')));
        }
    }
    names
}

/// The file that defines a name, past any that export it again.
fn home<'a>(name: &'a [String], imports: &'a BTreeMap<Name, Vec<Name>>) -> &'a [String] {
    let length = (0..=name.len()).rfind(|&length| imports.contains_key(&name[..length])).unwrap();
    let is_its_source = |import: &&Name| import.last() == name.get(length) && import[..] != *name;
    match imports[&name[..length]].iter().find(is_its_source).map(|source| &source[..]) {
        Some(source) if imports.contains_key(&source[..source.len() - 1]) => home(source, imports),
        _ => &name[..length],
    }
}

/// Which file imports from which, leaving out a parent and its children.
fn graph() -> BTreeMap<Name, BTreeSet<Name>> {
    let mut imports = BTreeMap::new();
    imports_below(&Path::new(ROOT).join("src"), &[], &mut imports);
    let edges = |(file, names): (&Name, &Vec<Name>)| {
        let others = names.iter().map(|name| home(name, &imports).to_vec());
        (file.clone(), others.filter(|other| !other.starts_with(file) && !file.starts_with(other)).collect())
    };
    imports.iter().map(edges).collect()
}

#[test]
fn a_module_imports_only_from_those_above_it_in_the_table() {
    let page = std::fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| module |")).take_while(|line| !line.is_empty());
    let order: Vec<&str> = table.filter_map(|row| row.split('`').nth(1)).collect();
    let row = |file: &Name| order.iter().position(|module| *module == file[0]);
    for (file, others) in graph().iter().filter(|(file, _)| file.len() > 1) {
        assert!(row(file).is_some(), "the table lacks `{}`", file[0]);
        for other in others {
            assert!(row(other) <= row(file), "{} imports from {}", file.join("::"), other.join("::"));
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = graph();
    assert!(left.values().flatten().count() > left.len(), "the imports were not found");
    // A file that imports nothing, or that nothing imports, is in no circle.
    loop {
        let (files, imported): (BTreeSet<Name>, BTreeSet<Name>) =
            (left.keys().cloned().collect(), left.values().flatten().cloned().collect());
        left.retain(|file, others| imported.contains(file) && !others.is_disjoint(&files));
        if left.len() == files.len() {
            break;
        }
    }
    assert!(
        left.is_empty(),
        "these are in a circle: {:?}",
        left.keys().map(|file| file.join("::")).collect::<Vec<_>>()
    );
}

#[test]
fn no_two_types_share_a_name() {
    let mut homes = BTreeMap::<String, Vec<PathBuf>>::new();
    for path in glob::glob(&format!("{}/src/**/*.rs", glob::Pattern::escape(ROOT))).unwrap().map(Result::unwrap) {
        for line in std::fs::read_to_string(&path).unwrap().lines().filter(|line| !line.starts_with([' ', '/'])) {
            let mut words = line.split([' ', '<', ';', ':']).skip_while(|word| word.starts_with("pub"));
            // An alias that stays in its file is only an abbreviation.
            match (words.next(), line.starts_with("pub")) {
                (Some("struct" | "enum" | "trait"), _) | (Some("type"), true) => {}
                _ => continue,
            }
            let name = words.next().unwrap().split('(').next().unwrap();
            homes.entry(name.to_owned()).or_default().push(path.clone());
        }
    }
    // The library's `Language` is the public face of the other.
    assert_eq!(homes.remove("Language").map(|files| files.len()), Some(2));
    homes.retain(|_, files| files.len() > 1);
    assert!(homes.is_empty(), "{homes:#?}");
}
