//! Derived type rules as data. While a rule is being generalised it is one term, which is read here.

use crate::term::{Symbol, Term};

pub enum Derived {
    Rule(InferenceRule),
    /// Why a clause has no rule, or what the rules after it leave out.
    Remark(String),
}

pub struct InferenceRule {
    pub name: Symbol,
    pub premises: Vec<Repeatable<Judgement>>,
    pub conclusion: Judgement,
}

pub struct Repeatable<T> {
    pub item: T,
    /// Whether `...` follows it.
    pub is_repeated: bool,
}

pub enum Judgement {
    /// The assumptions are those beyond the conclusion's.
    Has {
        assumptions: Vec<Repeatable<Assumed>>,
        term: Term,
        of_type: Term,
    },
    Below(Term, Term),
    Equal(Term, Term),
    /// `body` is that of the type `binding`, with `by` for its variable.
    Opens {
        binding: Term,
        by: Term,
        body: Term,
    },
    /// An abstract type does not occur in a type.
    Absent(Term, Term),
}

pub struct Assumed {
    pub name: Term,
    /// `None` if the name is an abstract type.
    pub of_type: Option<Term>,
}

/// Which judgement a list stands for. Its parts follow in the order of the judgement's fields.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Has,
    Below,
    Equal,
    Opens,
    Absent,
}

impl Kind {
    const ALL: [Kind; 5] = [Kind::Has, Kind::Below, Kind::Equal, Kind::Opens, Kind::Absent];

    pub fn of(self, parts: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Term {
        Term::list([Term::Int(self as i64)].into_iter().chain(parts))
    }
}

impl InferenceRule {
    /// From the list of its premises and its conclusion.
    pub(super) fn read(name: Symbol, judgements: &Term) -> InferenceRule {
        let mut premises = repeatables(judgements, judgement);
        InferenceRule { name, conclusion: premises.remove(premises.len() - 1).item, premises }
    }
}

fn judgement(list: &Term) -> Judgement {
    let part = |index| list.at(&[index]).cloned().unwrap_or_default();
    let Term::Int(kind) = part(0) else { unreachable!("`Kind::of` makes every judgement") };
    match Kind::ALL[kind as usize] {
        Kind::Has => Judgement::Has { assumptions: repeatables(&part(1), assumed), term: part(2), of_type: part(3) },
        Kind::Below => Judgement::Below(part(1), part(2)),
        Kind::Equal => Judgement::Equal(part(1), part(2)),
        Kind::Opens => Judgement::Opens { binding: part(1), by: part(2), body: part(3) },
        Kind::Absent => Judgement::Absent(part(1), part(2)),
    }
}

fn assumed(list: &Term) -> Assumed {
    Assumed { name: list.at(&[0]).cloned().unwrap_or_default(), of_type: list.at(&[1]).cloned() }
}

pub(super) fn repeatables<T>(list: &Term, read: fn(&Term) -> T) -> Vec<Repeatable<T>> {
    let is_ellipsis = |term: &Term| term.as_symbol().is_some_and(|name| name.text() == "...");
    let items = list.cells().filter(|cell| !is_ellipsis(&cell.head));
    items
        .map(|cell| Repeatable {
            item: read(&cell.head),
            is_repeated: cell.tail.as_pair().is_some_and(|next| is_ellipsis(&next.head)),
        })
        .collect()
}
