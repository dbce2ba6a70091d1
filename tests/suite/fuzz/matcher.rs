//! The matcher against an oracle that tries every way to divide a list.

use std::fmt;

use fastrand::Rng;

use super::{cases, pick};
use crate::support::treacle_in;

#[derive(Clone, PartialEq)]
enum Tree {
    Atom(&'static str),
    List(Vec<Tree>),
}

enum Pattern {
    Literal(&'static str),
    /// Its class, and its number.
    Variable(&'static str, usize),
    /// Each item, and whether an ellipsis follows it.
    List(Vec<(Pattern, bool)>),
}

const ATOMS: [&str; 4] = ["0", "1", "a", "b"];

/// What each variable took, in the order that they are written. One under an ellipsis takes a list.
type Taken = Vec<Tree>;

impl Pattern {
    fn list(rng: &mut Rng, depth: u8, count: &mut usize) -> Pattern {
        let items = (0..rng.u8(..5)).map(|_| match rng.u8(..6) {
            0 => (Pattern::Literal(pick(rng, &ATOMS)), false),
            1 | 2 if depth > 0 => {
                let item = Pattern::list(rng, depth - 1, count);
                let may_repeat = !item.variables(0).is_empty();
                (item, may_repeat && rng.bool())
            }
            _ => {
                *count += 1;
                (Pattern::Variable(pick(rng, &["any", "number", "symbol"]), *count), rng.u8(..3) == 0)
            }
        });
        Pattern::List(items.collect())
    }

    /// A template for each variable, which gives all that it took.
    fn variables(&self, depth: usize) -> Vec<String> {
        match self {
            Pattern::Literal(_) => Vec::new(),
            Pattern::Variable(..) => vec![format!("{}{self}{}", "(".repeat(depth), " ...)".repeat(depth))],
            Pattern::List(items) => {
                items.iter().flat_map(|(item, repeats)| item.variables(depth + usize::from(*repeats))).collect()
            }
        }
    }

    /// A term that matches, but for a slip now and then.
    fn example(&self, rng: &mut Rng) -> Tree {
        match self {
            _ if rng.u8(..25) == 0 => Tree::Atom(pick(rng, &ATOMS)),
            Pattern::Literal(atom) => Tree::Atom(atom),
            Pattern::Variable("number", _) => Tree::Atom(pick(rng, &ATOMS[..2])),
            Pattern::Variable("symbol", _) => Tree::Atom(pick(rng, &ATOMS[2..])),
            Pattern::Variable(..) if rng.bool() => Tree::Atom(pick(rng, &ATOMS)),
            Pattern::Variable(..) => Tree::List(vec![Tree::Atom(pick(rng, &ATOMS)); rng.usize(..3)]),
            Pattern::List(items) => {
                let elements = items.iter().flat_map(|(item, repeats)| {
                    let count = if *repeats || rng.u8(..25) == 0 { rng.u8(..3) } else { 1 };
                    (0..count).map(|_| item.example(rng)).collect::<Vec<_>>()
                });
                Tree::List(elements.collect())
            }
        }
    }

    fn matched(&self, tree: &Tree) -> Option<Taken> {
        match (self, tree) {
            (Pattern::Literal(atom), _) => (*tree == Tree::Atom(atom)).then(Vec::new),
            (Pattern::Variable("any", _), _)
            | (Pattern::Variable("number", _), Tree::Atom("0" | "1"))
            | (Pattern::Variable("symbol", _), Tree::Atom("a" | "b")) => Some(vec![tree.clone()]),
            (Pattern::List(items), Tree::List(elements)) => divided(items, elements),
            _ => None,
        }
    }
}

/// An earlier ellipsis takes as few elements as will do.
fn divided(items: &[(Pattern, bool)], elements: &[Tree]) -> Option<Taken> {
    let Some(((item, repeats), later)) = items.split_first() else { return elements.is_empty().then(Vec::new) };
    (if *repeats { 0..=elements.len() } else { 1..=1 }).find_map(|count| {
        let (own, rest) = elements.split_at_checked(count)?;
        let each: Vec<Taken> = own.iter().map(|element| item.matched(element)).collect::<Option<_>>()?;
        let column = |index: usize| Tree::List(each.iter().map(|taken| taken[index].clone()).collect());
        let taken = if *repeats { (0..item.variables(0).len()).map(column).collect() } else { each[0].clone() };
        Some([taken, divided(later, rest)?].concat())
    })
}

fn parenthesised(items: impl Iterator<Item = String>) -> String {
    format!("({})", items.collect::<Vec<_>>().join(" "))
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Tree::Atom(atom) => out.write_str(atom),
            Tree::List(elements) => out.write_str(&parenthesised(elements.iter().map(Tree::to_string))),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Pattern::Literal(atom) => out.write_str(atom),
            Pattern::Variable(class, number) => write!(out, "{class}{number}"),
            Pattern::List(items) => {
                let items = items.iter().map(|(item, repeats)| format!("{item}{}", if *repeats { " ..." } else { "" }));
                out.write_str(&parenthesised(items))
            }
        }
    }
}

/// The same patterns serve in a sugar, a rule and a metafunction.
#[test]
fn patterns_match_as_the_oracle_does() {
    let folder = tempfile::tempdir().unwrap();
    for (seed, mut rng) in cases(8) {
        let mut language = "language patterns  class any ::= _  class s ::= raw-syntax  terms e ::= v  \
                            values v ::= (data s) | #f  contexts E ::= hole\n"
            .to_owned();
        let mut expected = Vec::new();
        for index in 0..25 {
            let pattern = Pattern::list(&mut rng, 2, &mut 0);
            let result = format!("(data {})", parenthesised(pattern.variables(0).into_iter()));
            language += &format!(
                "terms e ::= (rule{index} s) | (call{index} s)
                 sugar (sugar{index} {pattern}) = {result}  sugar (sugar{index} any) = #f
                 rule yes (rule{index} {pattern}) --> {result}  rule no (rule{index} any) --> #f
                 function {{f{index} {pattern}}} = {result}  function {{f{index} any}} = #f
                 rule call (call{index} s) --> {{f{index} s}}\n"
            );
            for tree in (0..8).map(|_| pattern.example(&mut rng)) {
                let answer =
                    pattern.matched(&tree).map_or("#f".into(), |taken| format!("(data {})", Tree::List(taken)));
                let uses = ["sugar", "rule", "call"].map(|way| format!("({way}{index} {tree})\n"));
                expected.extend(uses.map(|term| (term, pattern.to_string(), answer.clone())));
            }
        }
        std::fs::write(folder.path().join("patterns.lang"), language).unwrap();
        let program: String = expected.iter().map(|(term, ..)| &**term).collect();
        let run = treacle_in(folder.path(), "run --lang patterns.lang -", &program).ends_with(0);
        assert_eq!(run.out.lines().count(), expected.len());
        for (found, (term, pattern, answer)) in run.out.lines().zip(&expected) {
            assert_eq!(found, answer, "TREACLE_FUZZ_SEED={seed}: {pattern} against {term}");
        }
    }
}
