//! Mutable hashtables.
//!
//! The primitives that take a key are for [plain](super::plain) keys. For other keys a language works out the code,
//! compares the candidates itself, and uses the primitives that take a position.

mod slots;

use std::cell::{Ref, RefCell};
use std::ops::Deref;

use super::argument::{expected, index, symbol};
use super::plain::{NOT_PLAIN, code, same_key};
use super::sequence::{Sequence, position};
use super::{Computed, Primitive, Refusal, mutator, predicate, pure};
use crate::term::{Kind, Term};
use slots::Slots;

pub static PRIMITIVES: &[Primitive] = &[
    pure("hashtable", 1..=2, |all, _| {
        Ok(Term::object(Kind::Table(symbol(all, 0)?), slots::empty(matches!(all, [_, Term::True]))))
    }),
    predicate!("hashtable?", Term::Object(object) if matches!(object.kind, Kind::Table(_))),
    pure("hashtable-tag", 1..=1, |all, _| match all[0] {
        Term::Object(object) if let Kind::Table(tag) = object.kind => Ok(Term::data_symbol(tag)),
        _ => Err(expected(0, &"a hashtable")),
    }),
    pure("hashtable-count", 1..=1, |all, _| position(Some(read(all)?.count()))),
    pure("hashtable-keys", 1..=1, |all, _| Ok(Term::vector(read(all)?.entries().map(|it| it.1.clone()).collect()))),
    pure("hashtable-values", 1..=1, |all, _| Ok(Term::vector(read(all)?.entries().map(|it| it.2.clone()).collect()))),
    pure("hashtable-contains?", 2..=2, |all, _| Ok(Term::boolean(find(&read(all)?, all[1])?.1.is_some()))),
    pure("hashtable-ref", 2..=3, |all, _| {
        let table = read(all)?;
        let value = find(&table, all[1])?.1.and_then(|at| table.entry(at)).map(|entry| entry.2);
        value.or(all.get(2).copied()).map(Term::duplicate).ok_or_else(|| expected(1, &"one of its keys"))
    }),
    mutator!("hashtable-set!", 3..=3, set),
    mutator!("hashtable-set-all!", 3..=3, set_all),
    mutator!("hashtable-merge!", 2..=2, merge),
    mutator!("hashtable-assign!", 2..=2, assign),
    mutator!("hashtable-tidy!", 1..=1, |all| fields(all, 0).map(|table| || Slots(table.borrow_mut()).tidy())),
    pure("hashtable-find", 2..=2, |all, _| position(find(&read(all)?, all[1])?.1)),
    pure("hashtable-candidates", 2..=2, |all, _| {
        Ok(Term::vector(read(all)?.candidates(given_code(all, 1)?).map(|(at, _)| Term::Int(at as i64)).collect()))
    }),
    pure("hashtable-next", 2..=2, |all, _| position(read(all)?.next(index(all, 1, usize::MAX >> 1)?))),
    pure("hashtable-first", 1..=1, |all, _| position(read(all)?.first())),
    pure("hashtable-last", 1..=1, |all, _| {
        let table = read(all)?;
        position((0..table.end()).rfind(|&at| table.entry(at).is_some()))
    }),
    pure("hashtable-key", 2..=2, |all, _| part(all, |key, _| key)),
    pure("hashtable-value", 2..=2, |all, _| part(all, |_, value| value)),
    mutator!("hashtable-add!", 4..=4, add),
    mutator!("hashtable-replace!", 3..=3, replace),
    mutator!("hashtable-delete!", 1..=2, delete),
];

#[inline]
fn fields<'t>(all: &[&'t Term], at: usize) -> Result<&'t RefCell<Vec<Term>>, Refusal> {
    match all[at] {
        Term::Object(object) if matches!(object.kind, Kind::Table(_)) => Ok(&object.fields),
        _ => Err(expected(at, &"a hashtable")),
    }
}

#[inline]
fn read<'t>(all: &[&'t Term]) -> Result<Slots<Ref<'t, Vec<Term>>>, Refusal> {
    Ok(Slots(fields(all, 0)?.borrow()))
}

fn given_code(all: &[&Term], at: usize) -> Result<i64, Refusal> {
    if let Term::Int(code) = all[at] { Ok(*code) } else { Err(expected(at, &"a hash code")) }
}

/// A plain key's code, and its position if it has one.
#[inline]
fn find(table: &Slots<impl Deref<Target = Vec<Term>>>, key: &Term) -> Result<(i64, Option<usize>), Refusal> {
    let code = code(key, 0).ok_or(NOT_PLAIN)?;
    Ok((code, locate(table, code, key)?))
}

#[inline]
fn locate(table: &Slots<impl Deref<Target = Vec<Term>>>, code: i64, key: &Term) -> Result<Option<usize>, Refusal> {
    for (position, other) in table.candidates(code) {
        if same_key(key, other).ok_or(NOT_PLAIN)? {
            return Ok(Some(position));
        }
    }
    Ok(None)
}

/// The second argument, as the position of an entry.
fn taken(all: &[&Term]) -> Result<usize, Refusal> {
    let table = read(all)?;
    Some(index(all, 1, table.end())?).filter(|&at| table.entry(at).is_some()).ok_or_else(|| expected(1, &"a position"))
}

fn part(all: &[&Term], choose: for<'t> fn(&'t Term, &'t Term) -> &'t Term) -> Computed {
    let table = read(all)?;
    let entry = table.entry(index(all, 1, table.end())?);
    entry.map(|(_, key, value)| choose(key, value).duplicate()).ok_or_else(|| expected(1, &"a position"))
}

fn put(table: &RefCell<Vec<Term>>, (code, found): (i64, Option<usize>), key: &Term, value: &Term) {
    match found {
        Some(position) => Slots(table.borrow_mut()).replace(position, value.duplicate()),
        None => Slots(table.borrow_mut()).add(code, key.duplicate(), value.duplicate()),
    }
}

fn set(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (table, found) = (fields(all, 0)?, find(&read(all)?, all[1])?);
    Ok(move || put(table, found, all[1], all[2]))
}

fn set_all(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (table, keys) = (fields(all, 0)?, Sequence::of(all, 1)?.items());
    keys.iter().try_for_each(|key| find(&read(all)?, key).map(drop))?;
    Ok(move || {
        for key in &keys {
            let found = find(&Slots(table.borrow()), key);
            found.into_iter().for_each(|found| put(table, found, key, all[2]));
        }
    })
}

fn merge(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (table, other) = (fields(all, 0)?, fields(all, 1)?);
    Slots(other.borrow()).entries().try_for_each(|(code, key, _)| locate(&read(all)?, code, key).map(drop))?;
    Ok(move || {
        if !std::ptr::eq(table, other) {
            // Keys that cannot be compared here both come from the other table, and so differ.
            Slots(table.borrow_mut()).merge(&Slots(&*other.borrow()), |table, code, key| {
                table.candidates(code).find(|(_, other)| same_key(key, other) == Some(true)).map(|(at, _)| at)
            });
        }
    })
}

fn assign(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (table, other) = (fields(all, 0)?, fields(all, 1)?);
    Ok(move || {
        let copy = other.borrow().clone();
        table.replace(copy);
    })
}

fn add(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (table, code) = (fields(all, 0)?, given_code(all, 3)?);
    Ok(move || put(table, (code, None), all[1], all[2]))
}

fn replace(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (table, position) = (fields(all, 0)?, taken(all)?);
    Ok(move || Slots(table.borrow_mut()).replace(position, all[2].duplicate()))
}

fn delete(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (table, position) = (fields(all, 0)?, (all.len() == 2).then(|| taken(all)).transpose()?);
    Ok(move || match position {
        Some(position) => Slots(table.borrow_mut()).delete(position),
        None => Slots(table.borrow_mut()).delete_first(),
    })
}
