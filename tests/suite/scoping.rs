//! The printed scope rules of generated sugars predict which variables are free in their full desugaring.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::support::{ROOT, built_in_languages, treacle, treacle_in};

const SUGARS: usize = 300;
const LEFT_SIDE: &str = "((x1 e1) ...) x2 x3 e2 e3 e4";

/// `A` and `B` are terms, and `X` is a binder.
const FORMS: [&str; 7] = [
    "(list A B)",
    "(λ (X) A)",
    "(let ((X A)) B)",
    "(Let X A B)",
    "(Or1 A B)",
    "(letrec ((X A)) B)",
    "(For 0 ((X from A)) B)",
];
const ROW_FORMS: [&str; 9] = [
    "(let ((x1 e1) ...) A)",
    "(Let* ((x1 e1) ...) A)",
    "(Letrec ((x1 e1) ...) A)",
    "(Loop X ((x1 e1) ...) A)",
    "(Where A (x1 e1) ...)",
    "(Own ((x1 e1) ...) A)",
    "(list A (Each (x1 e1) ...))",
    "(list A (Mutual (x1 e1) ...))",
    "(Comp A (let x1 e1) ...)",
];

/// It takes its terms from `unused` while they last, so that most are there once.
fn template(rng: &mut Rng, depth: usize, unused: &mut Vec<&'static str>) -> String {
    if depth == 0 {
        return unused.pop().unwrap_or_else(|| if rng.u8(..8) == 0 { "e2" } else { "0" }).to_owned();
    }
    let form = if rng.u8(..3) == 0 { rng.choice(ROW_FORMS) } else { rng.choice(FORMS) };
    let filled = |letter| match letter {
        'A' | 'B' => {
            let depth = rng.usize(..depth);
            template(rng, depth, unused)
        }
        'X' => rng.choice(["x2", "x3", "own"]).unwrap().to_owned(),
        other => other.to_string(),
    };
    form.unwrap().chars().map(filled).collect()
}

/// A metavariable, and its row if it is under the ellipsis.
type Leaf = (&'static str, Option<usize>);

fn leaves(repeated: &'static str, single: &[&'static str], rows: usize) -> Vec<Leaf> {
    (0..rows).map(|row| (repeated, Some(row))).chain(single.iter().map(|&name| (name, None))).collect()
}

/// Each term is a list of its own number and a reference to every binder.
fn use_of(sugar: usize, rows: usize) -> String {
    let references: Vec<String> = (0..rows + 2).map(|binder| format!("b{binder}")).collect();
    let term = |number| format!("(list term{number} {})", references.join(" "));
    let pairs: Vec<String> = (0..rows).map(|row| format!("(b{row} {})", term(row))).collect();
    let [first, second, third] = [0, 1, 2].map(|offset| term(rows + offset));
    format!("(G{sugar} ({}) b{rows} b{} {first} {second} {third})\n", pairs.join(" "), rows + 1)
}

enum Tree {
    Atom(String),
    List(Vec<Tree>),
}

impl Tree {
    fn read(text: &str) -> Tree {
        let mut open = vec![Vec::new()];
        for token in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
            let tree = match token {
                "(" => {
                    open.push(Vec::new());
                    continue;
                }
                ")" => Tree::List(open.pop().unwrap()),
                atom => Tree::Atom(atom.to_owned()),
            };
            open.last_mut().unwrap().push(tree);
        }
        open.remove(0).remove(0)
    }

    fn items(&self) -> &[Tree] {
        if let Tree::List(items) = self { items } else { &[] }
    }

    fn text(&self) -> &str {
        if let Tree::Atom(text) = self { text } else { "" }
    }

    /// For a term and a binder, by their numbers: whether the reference is bound, in each copy of the term.
    fn observe(&self, bound: &[&str], seen: &mut BTreeMap<(usize, usize), Vec<bool>>) {
        match self.items() {
            [head, names, body] if head.text() == "λ" => {
                let names = names.items().iter().map(Tree::text);
                body.observe(&names.chain(bound.iter().copied()).collect::<Vec<_>>(), seen);
            }
            [head, rows, body] if matches!(head.text(), "let" | "letrec") => {
                let names = rows.items().iter().map(|row| row.items()[0].text());
                let inner: Vec<&str> = names.chain(bound.iter().copied()).collect();
                let around_values = if head.text() == "let" { bound } else { &inner };
                rows.items().iter().for_each(|row| row.items()[1].observe(around_values, seen));
                body.observe(&inner, seen);
            }
            [_, label, references @ ..] if label.text().starts_with("term") => {
                let term = label.text()["term".len()..].parse().unwrap();
                for (binder, reference) in references.iter().enumerate() {
                    seen.entry((term, binder)).or_default().push(bound.contains(&reference.text()));
                }
            }
            items => items.iter().for_each(|item| item.observe(bound, seen)),
        }
    }
}

/// Whether a printed rule has a binder reach a term. `None` if it says that only some copies are reached.
fn predicted(rule: &str, (binder, binder_row): Leaf, (term, term_row): Leaf) -> Option<bool> {
    for claim in rule.lines().flat_map(|line| line.split("binds ").skip(1)) {
        let Some((binders, places)) = claim.trim().split_once(" in ") else { continue };
        let Some(place) = places.split(" and in ").find(|place| place.split(' ').any(|word| word == term)) else {
            continue;
        };
        let binders: Vec<&str> = binders.split(' ').collect();
        let Some(at) = binders.iter().position(|&word| word == binder) else { continue };
        if place.contains("some copies") {
            return None;
        }
        let Some((binder_row, term_row)) = binder_row.zip(term_row) else { return Some(true) };
        return Some(if binders[0] == "each" {
            let has = |words| place.contains(words);
            (term_row == binder_row && place.starts_with("its own"))
                || (term_row > binder_row && (has("later") || has("but its own")))
                || (term_row < binder_row && (has("earlier") || has("but its own")))
        } else {
            // A binder goes with the term in its own row, unless the rows share a body or `...` follows it.
            term_row == binder_row || place != term || binders.get(at + 1) == Some(&"...")
        });
    }
    Some(false)
}

#[test]
fn printed_rules_predict_the_free_variables_of_the_desugaring() {
    let mut rng = Rng::with_seed(1);
    let mut language = format!("language generated extends \"{ROOT}/tests/cases/languages/scopes.lang\"\n");
    for sugar in 0..SUGARS {
        let mut unused = vec!["e2", "e3", "e4"];
        rng.shuffle(&mut unused);
        language += &format!("sugar (G{sugar} {LEFT_SIDE}) = {}\n", template(&mut rng, 3, &mut unused));
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("test.lang"), &language).unwrap();
    let run = |command: &str, input: &str| treacle_in(folder.path(), &format!("{command} --lang test.lang"), input);

    // The rules are inferred from shorter uses than most of these.
    let rows: Vec<usize> = (0..SUGARS).map(|_| rng.usize(2..9)).collect();
    let program: String = rows.iter().enumerate().map(|(sugar, &rows)| use_of(sugar, rows)).collect();
    let (expansions, rules) = (run("expand -", &program).ends_with(0).out, run("rules --scope", "").ends_with(0).out);
    assert_eq!(expansions.lines().count(), SUGARS);

    let mut tally = BTreeMap::new();
    for (sugar, (expansion, rule)) in expansions.lines().zip(rules.split("(G").skip(1)).enumerate() {
        let (terms, binders) =
            (leaves("e1", &["e2", "e3", "e4"], rows[sugar]), leaves("x1", &["x2", "x3"], rows[sugar]));
        let mut seen = BTreeMap::new();
        Tree::read(expansion).observe(&[], &mut seen);
        let context = language.lines().find(|line| line.starts_with(&format!("sugar (G{sugar} "))).unwrap();
        for (&(term, binder), copies) in &seen {
            let prediction = predicted(rule, binders[binder], terms[term]);
            let holds = match prediction {
                Some(is_bound) => copies.iter().all(|&copy| copy == is_bound),
                None => seen.iter().any(|(&(other_term, other_binder), copies)| {
                    (terms[other_term].0, binders[other_binder].0) == (terms[term].0, binders[binder].0)
                        && (copies.contains(&true) && copies.contains(&false))
                }),
            };
            assert!(holds, "{context}\n(G{rule}\n{:?} in {:?}: {copies:?}", binders[binder], terms[term]);
            *tally.entry(prediction).or_insert(0) += 1;
        }
    }
    assert!([None, Some(false), Some(true)].iter().all(|kind| tally[kind] > 100), "{tally:?}");
}

#[test]
fn no_built_in_language_gets_a_warning() {
    for name in built_in_languages() {
        assert_eq!(treacle(&format!("rules --scope --lang {name}"), "").ends_with(0).err, "", "{name}");
    }
}
