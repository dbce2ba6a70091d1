//! Mutable pairs, and the lists made of them. Every walk ends, even on a cycle.

use super::argument::{IN_RANGE, expected, index, length, list, pair, repeated, within_size};
use super::equality::{equal, eqv};
use super::{ANY, Computed, Primitive, Refusal, mutator, predicate, pure};
use crate::syntax::Limits;
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    predicate!("pair?", Term::Cons(_)),
    predicate!("null?", Term::Empty),
    predicate!("list?", one if proper_length(one).is_some()),
    pure("cons", 2..=2, |all, _| Ok(Term::data_pair(all[0].duplicate(), all[1].duplicate()))),
    pure("car", 1..=1, |all, _| Ok(pair(all, 0)?.first())),
    pure("cdr", 1..=1, |all, _| Ok(pair(all, 0)?.second())),
    mutator!("set-car!", 2..=2, set_part::<0>),
    mutator!("set-cdr!", 2..=2, set_part::<1>),
    pure("list", 0..=ANY, |all, _| Ok(Term::data_list(all.iter().map(|one| one.duplicate()), Term::Empty))),
    pure("make-list", 1..=2, |all, limits| {
        let fill = all.get(1).map_or_else(Term::unspecified, |&fill| fill.clone());
        Ok(Term::data_list(repeated(fill, length(all, 0, limits)?)?, Term::Empty))
    }),
    pure("length", 1..=1, |all, _| {
        proper_length(all[0]).map(|length| Term::Int(length as i64)).ok_or_else(|| expected(0, &"a list"))
    }),
    pure("append", 0..=ANY, append),
    pure("reverse", 1..=1, |all, _| {
        let mut spine = all[0].spine();
        let reversed = spine.by_ref().fold(Term::Empty, |rest, pair| Term::data_pair(pair.first(), rest));
        if matches!(spine.rest(), Term::Empty) { Ok(reversed) } else { Err(expected(0, &"a list")) }
    }),
    pure("list-tail", 2..=2, |all, _| tail(all)),
    pure("list-ref", 2..=2, |all, _| match tail(all)? {
        Term::Cons(pair) => Ok(pair.first()),
        _ => Err(too_short(all)),
    }),
    pure("list-copy", 1..=1, |all, _| {
        let mut spine = all[0].spine();
        let items: Vec<_> = spine.by_ref().map(|pair| pair.first()).collect();
        match spine.rest() {
            Term::Cons(_) => Err(expected(0, &"a list")),
            end => Ok(Term::data_list(items, end)),
        }
    }),
    pure("memq", 2..=2, |all, _| member(all, eqv)),
    pure("memv", 2..=2, |all, _| member(all, eqv)),
    pure("member", 2..=2, |all, _| member(all, equal)),
    pure("assq", 2..=2, |all, _| association(all, eqv)),
    pure("assv", 2..=2, |all, _| association(all, eqv)),
    pure("assoc", 2..=2, |all, _| association(all, equal)),
    pure("apply-to-list", 2..=2, |all, limits| {
        let primitive = if let Term::Primitive(name) = all[0] { Primitive::named(name.symbol().text()) } else { None };
        let items = list(all, 1)?;
        let takes_them = |primitive: &&Primitive| primitive.change.is_none() && primitive.arity.contains(&items.len());
        let primitive = primitive.filter(takes_them).ok_or_else(|| expected(0, &"a primitive with no effect"))?;
        (primitive.apply)(&items.iter().collect::<Vec<_>>(), limits)
    }),
    pure("transpose", 1..=1, |all, limits| transpose(&list(all, 0)?, limits)),
];

macro_rules! accessors {
    ($($name:literal)*) => {
        &[$(pure($name, 1..=1, |all, _| {
            follow($name, all[0]).ok_or_else(|| expected(0, &concat!("a pair that has a ", $name)))
        })),*]
    };
}

pub static ACCESSORS: &[Primitive] = accessors! {
    "caar" "cadr" "cdar" "cddr"
    "caaar" "caadr" "cadar" "caddr" "cdaar" "cdadr" "cddar" "cdddr"
    "caaaar" "caaadr" "caadar" "caaddr" "cadaar" "cadadr" "caddar" "cadddr"
    "cdaaar" "cdaadr" "cdadar" "cdaddr" "cddaar" "cddadr" "cdddar" "cddddr"
};

/// Follows the path that an accessor's name spells, from right to left.
fn follow(name: &str, start: &Term) -> Option<Term> {
    name[1..name.len() - 1].bytes().rev().try_fold(start.clone(), |term, letter| match term {
        Term::Cons(pair) => Some(if letter == b'a' { pair.first() } else { pair.second() }),
        _ => None,
    })
}

fn set_part<const PART: usize>(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let pair = pair(all, 0)?;
    Ok(move || pair.parts.borrow_mut()[PART] = all[1].duplicate())
}

fn proper_length(list: &Term) -> Option<usize> {
    let mut spine = list.spine();
    let length = spine.by_ref().count();
    matches!(spine.rest(), Term::Empty).then_some(length)
}

fn append(all: &[&Term], limits: &Limits) -> Computed {
    let Some((&last, copied)) = all.split_last() else { return Ok(Term::Empty) };
    let mut items = Vec::new();
    for at in 0..copied.len() {
        items.append(&mut list(all, at)?);
        within_size(items.len(), limits)?;
    }
    Ok(Term::data_list(items, last.clone()))
}

fn tail(all: &[&Term]) -> Computed {
    let mut left = index(all, 1, isize::MAX as usize)?;
    let mut spine = all[0].spine();
    loop {
        left -= spine.by_ref().take(left).count();
        if left == 0 {
            return Ok(spine.rest());
        }
        left %= spine.period().ok_or_else(|| too_short(all))?;
        spine = spine.rest().spine();
    }
}

fn too_short(all: &[&Term]) -> Refusal {
    if matches!(all[0], Term::Cons(_) | Term::Empty) { expected(1, &IN_RANGE) } else { expected(0, &"a list") }
}

fn member(all: &[&Term], same: impl Fn(&Term, &Term) -> bool) -> Computed {
    let mut spine = all[1].spine();
    match spine.find(|pair| same(all[0], &pair.parts.borrow()[0])) {
        Some(pair) => Ok(Term::Cons(pair)),
        None if matches!(spine.rest(), Term::Empty) => Ok(Term::False),
        None => Err(expected(1, &"a list")),
    }
}

fn association(all: &[&Term], same: impl Fn(&Term, &Term) -> bool) -> Computed {
    let mut spine = all[1].spine();
    let passes = |entry: &Term| matches!(entry, Term::Cons(entry) if !same(all[0], &entry.parts.borrow()[0]));
    match spine.find(|pair| !passes(&pair.parts.borrow()[0])).map(|pair| pair.first()) {
        Some(entry @ Term::Cons(_)) => Ok(entry),
        None if matches!(spine.rest(), Term::Empty) => Ok(Term::False),
        _ => Err(expected(1, &"a list of pairs")),
    }
}

/// The lists' first items, their second items, and so on until the shortest ends. Some may be circular. It gives false
/// if all are, or if one is no list, so that a caller can complain in its own name.
fn transpose(lists: &[Term], limits: &Limits) -> Computed {
    let mut shortest = usize::MAX;
    for mut spine in lists.iter().map(Term::spine) {
        let length = spine.by_ref().count();
        match spine.rest() {
            Term::Empty => shortest = shortest.min(length),
            Term::Cons(_) => {}
            _ => return Ok(Term::False),
        }
    }
    if shortest == usize::MAX {
        return Ok(Term::False);
    }
    within_size(shortest.saturating_mul(lists.len()), limits)?;
    let mut rests = lists.to_vec();
    let advance = |rest: &mut Term| {
        let Term::Cons(pair) = std::mem::take(rest) else { return Term::Empty };
        *rest = pair.second();
        pair.first()
    };
    let rows: Vec<_> = (0..shortest).map(|_| Term::data_list(rests.iter_mut().map(advance), Term::Empty)).collect();
    Ok(Term::data_list(rows, Term::Empty))
}
