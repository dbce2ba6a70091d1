//! A term or a pattern as numbered nodes, so that what is learnt of each part can be kept.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ops::Range;

use num_traits::Signed;

pub use super::item::PhraseId;
use super::item::TokenStyle;
use crate::language::{List, Pattern, Shape};
use crate::term::{Symbol, Term};

pub struct PhraseTree(Vec<PhraseNode>);

pub struct PhraseNode {
    pub kind: PhraseKind,
    pub parts: Range<PhraseId>,
}

pub enum PhraseKind {
    /// A negative number has its magnitude as a part.
    Atom(Term),
    List,
    /// A list whose last part follows a dot.
    Dotted,
    /// `(name ⋯)`, `(name ⋯ inner ⋯)` or `(⋯40⋯ inner)`.
    Fold,
    /// What may stand for any phrase or token: a hole, a metavariable, or text that is already spelled.
    Placeholder(&'static str, TokenStyle),
    /// What stands for a part that is left out, or for the rest of a list.
    Omitted,
    /// In a pattern: its part, followed by `...`.
    Repeated,
}

impl PhraseTree {
    pub const ROOT: PhraseId = 0;

    pub fn of_term(term: &Term) -> PhraseTree {
        PhraseTree::of_start(term, usize::MAX)
    }

    /// With about `most` nodes. The deepest parts, and the ends of long lists, are left out.
    pub fn of_start(term: &Term, most: usize) -> PhraseTree {
        let mut left = most;
        PhraseTree::grown(term.clone(), |term, parts| match &term {
            Term::Pair(_) if left == 0 => PhraseKind::Omitted,
            Term::Pair(_) | Term::Nil => {
                let (mut cells, before) = (term.cells(), parts.len());
                parts.extend(cells.by_ref().take(most / 8).map(|cell| cell.head.clone()));
                left = left.saturating_sub(parts.len() - before);
                if cells.next().is_some() {
                    parts.push_back(Term::omitted());
                } else if !term.is_list() {
                    parts.push_back(term.end().clone());
                    return PhraseKind::Dotted;
                }
                if term.cells().take(2).any(|cell| is_fold_mark(&cell.head)) {
                    PhraseKind::Fold
                } else {
                    PhraseKind::List
                }
            }
            Term::Name(name) if name.symbol().text() == "□" => PhraseKind::Placeholder("□", TokenStyle::Foreign),
            _ if is_fold_mark(&term) => {
                PhraseKind::Placeholder(term.as_symbol().map_or("", Symbol::text), TokenStyle::Omission)
            }
            Term::Marker(_) if term.same(&Term::omitted()) => PhraseKind::Omitted,
            _ if let Some(text) = term.as_verbatim() => {
                PhraseKind::Placeholder(text, if text.contains('⟨') { TokenStyle::Foreign } else { TokenStyle::Name })
            }
            _ => {
                parts.extend(magnitude(&term));
                PhraseKind::Atom(term)
            }
        })
    }

    pub fn of_pattern(pattern: &Pattern) -> PhraseTree {
        PhraseTree::grown(Cow::Borrowed(pattern), |pattern, parts| match pattern {
            Cow::Borrowed(Pattern { shape: Shape::List(List { items, tail: None, .. }), .. }) => {
                parts.extend(items.iter().map(Cow::Borrowed));
                PhraseKind::List
            }
            Cow::Borrowed(Pattern { shape: Shape::Repeat(repeat), .. }) => {
                parts.push_back(Cow::Borrowed(&repeat.item));
                PhraseKind::Repeated
            }
            leaf => match &leaf.shape {
                Shape::Literal(atom) => {
                    let literal = |number| Cow::Owned(Pattern { shape: Shape::Literal(number), span: leaf.span });
                    parts.extend(magnitude(atom).map(literal));
                    PhraseKind::Atom(atom.clone())
                }
                Shape::Var(var) => PhraseKind::Placeholder(var.name.text(), TokenStyle::Metavariable),
                // A call of the metalanguage has no place in the syntax.
                _ => PhraseKind::Placeholder("", TokenStyle::Foreign),
            },
        })
    }

    /// Breadth first, so that each node's parts have consecutive numbers. `open` adds them to the queue.
    fn grown<T>(root: T, mut open: impl FnMut(T, &mut VecDeque<T>) -> PhraseKind) -> PhraseTree {
        let (mut nodes, mut pending) = (Vec::new(), VecDeque::from([root]));
        while let Some(next) = pending.pop_front() {
            let start = nodes.len() + 1 + pending.len();
            let kind = open(next, &mut pending);
            nodes.push(PhraseNode { kind, parts: start..nodes.len() + 1 + pending.len() });
        }
        PhraseTree(nodes)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn atom(&self, node: PhraseId) -> Option<&Term> {
        if let PhraseKind::Atom(atom) = &self[node].kind { Some(atom) } else { None }
    }

    /// The name at the head of a list, unless it is a bound variable.
    pub(super) fn head(&self, node: PhraseId) -> Option<Symbol> {
        self.atom(self[node].parts.clone().next()?)?.as_symbol()
    }

    /// The root, and each node on a path from it.
    pub(super) fn along(&self, path: &[u32]) -> impl Iterator<Item = PhraseId> {
        let mut path = path.iter();
        std::iter::successors(Some(PhraseTree::ROOT), move |&node| self[node].parts.clone().nth(*path.next()? as usize))
    }
}

impl std::ops::Index<PhraseId> for PhraseTree {
    type Output = PhraseNode;

    fn index(&self, node: PhraseId) -> &PhraseNode {
        &self.0[node]
    }
}

/// A name's marks do not matter. A bound variable is fresh by now, and so is never taken for a keyword.
pub(super) fn is_same_atom(one: &Term, other: &Term) -> bool {
    match (one, other) {
        (Term::Name(one), Term::Name(other)) => one.symbol() == other.symbol(),
        (Term::Float(_), Term::Float(_)) if one.to_float().is_nan() => other.to_float().is_nan(),
        _ => one.same(other),
    }
}

fn is_fold_mark(term: &Term) -> bool {
    term.as_symbol().is_some_and(|name| name.text().starts_with('⋯'))
}

/// That of a negative number.
fn magnitude(number: &Term) -> Option<Term> {
    match number {
        &Term::Int(value) if value < 0 => Some(Term::integer(value.unsigned_abs().into())),
        Term::Big(value) if value.is_negative() => Some(Term::integer(value.abs())),
        Term::Ratio(value) if value.is_negative() => Some(Term::Ratio(value.abs().into())),
        Term::Float(_) if number.to_float().is_sign_negative() && !number.to_float().is_nan() => {
            Some(Term::float(-number.to_float()))
        }
        _ => None,
    }
}
