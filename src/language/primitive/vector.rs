//! Vectors.

use super::argument::{copied_ranges, index, length, list, range, repeated, vector, within_size};
use super::{ANY, Primitive, Refusal, mutator, predicate, pure};
use crate::term::{Kind, Term};

pub static PRIMITIVES: &[Primitive] = &[
    predicate!("vector?", Term::Object(object) if matches!(object.kind, Kind::Vector)),
    pure("vector", 0..=ANY, |all, _| Ok(Term::vector(all.iter().map(|one| one.duplicate()).collect()))),
    pure("make-vector", 1..=2, |all, limits| {
        let fill = all.get(1).map_or_else(Term::unspecified, |&fill| fill.clone());
        repeated(fill, length(all, 0, limits)?).map(Term::vector)
    }),
    pure("vector-length", 1..=1, |all, _| Ok(Term::Int(vector(all, 0)?.borrow().len() as i64))),
    pure("vector-ref", 2..=2, |all, _| {
        let items = vector(all, 0)?.borrow();
        Ok(items[index(all, 1, items.len())?].duplicate())
    }),
    mutator!("vector-set!", 3..=3, set),
    mutator!("vector-fill!", 2..=4, fill),
    mutator!("vector-copy!", 3..=5, copy_into),
    pure("vector-copy", 1..=3, |all, _| part(all).map(Term::vector)),
    pure("vector->list", 1..=3, |all, _| Ok(Term::data_list(part(all)?, Term::Empty))),
    pure("list->vector", 1..=1, |all, _| list(all, 0).map(Term::vector)),
    pure("vector-append", 0..=ANY, |all, limits| {
        let mut items = Vec::new();
        for at in 0..all.len() {
            items.extend_from_slice(&vector(all, at)?.borrow());
            within_size(items.len(), limits)?;
        }
        Ok(Term::vector(items))
    }),
];

/// The items of the first argument between an optional start and end.
pub fn part(all: &[&Term]) -> Result<Vec<Term>, Refusal> {
    let items = vector(all, 0)?.borrow();
    Ok(items[range(all, 1, items.len())?].to_vec())
}

fn set(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let items = vector(all, 0)?;
    let at = index(all, 1, items.borrow().len())?;
    Ok(move || items.borrow_mut()[at] = all[2].duplicate())
}

fn fill(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let items = vector(all, 0)?;
    let filled = range(all, 2, items.borrow().len())?;
    Ok(move || items.borrow_mut()[filled].fill(all[1].clone()))
}

fn copy_into(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (to, from) = (vector(all, 0)?, vector(all, 2)?);
    let (target, source) = copied_ranges(all, to.borrow().len(), from.borrow().len())?;
    Ok(move || {
        // The two may be one vector.
        let mut copied = from.borrow()[source].to_vec();
        to.borrow_mut()[target].swap_with_slice(&mut copied);
    })
}
