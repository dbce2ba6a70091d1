//! Records with properties: their fields are symbols and values in turn, so they can gain and lose named fields.

use std::cell::RefCell;

use super::argument::{expected, symbol};
use super::record::{fields_if_of, record_type};
use super::sequence::Sequence;
use super::{ANY, Primitive, Refusal, mutator, pure};
use crate::term::{Ident, Kind, Term};

pub static PRIMITIVES: &[Primitive] = &[
    pure("property-record", 1..=ANY, |all, _| {
        (1..all.len()).step_by(2).try_for_each(|at| symbol(all, at).map(drop))?;
        if all.len().is_multiple_of(2) {
            return Err(Refusal::Because(&"each key needs a value"));
        }
        let fields = all[1..].iter().map(|one| one.duplicate()).collect();
        Ok(Term::object(Kind::Record(record_type(all, 0)?.clone()), fields))
    }),
    pure("property", 3..=4, |all, _| {
        let fields = fields(all)?.borrow();
        let found = place_of(key(all, 2)?, &fields).map(|at| &fields[at + 1]);
        found.or(all.get(3).copied()).map(Term::duplicate).ok_or_else(|| expected(2, &"one of its keys"))
    }),
    pure("inherited-property", 2..=3, |all, _| {
        let (key, Sequence::Items(_, records)) = (key(all, 1)?, Sequence::of(all, 0)?) else {
            return Err(expected(0, &"a sequence of records"));
        };
        let passed = all.get(2).and_then(|last| records.iter().position(|record| record.same(last)));
        let found = records[passed.map_or(0, |at| at + 1)..].iter().find_map(|record| {
            let Term::Object(record) = record else { return None };
            let fields = record.fields.borrow();
            place_of(key, &fields).map(|at| fields[at + 1].duplicate())
        });
        found.ok_or_else(|| expected(1, &"a key of one of the records"))
    }),
    mutator!("property-set!", 4..=4, set),
    mutator!("property-remove!", 3..=3, remove),
];

#[inline]
fn fields<'t>(all: &[&'t Term]) -> Result<&'t RefCell<Vec<Term>>, Refusal> {
    fields_if_of(all[0], record_type(all, 1)?).ok_or_else(|| expected(0, &"a record of the given type"))
}

#[inline]
fn key(all: &[&Term], at: usize) -> Result<Ident, Refusal> {
    if let Term::Symbol(key) = all[at] { Ok(*key) } else { Err(expected(at, &"a symbol")) }
}

#[inline]
fn place_of(key: Ident, fields: &[Term]) -> Option<usize> {
    fields.chunks_exact(2).position(|pair| matches!(pair[0], Term::Symbol(its) if its == key)).map(|at| 2 * at)
}

fn set(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (fields, key) = (fields(all)?, key(all, 2)?);
    Ok(move || {
        let fields = &mut *fields.borrow_mut();
        match place_of(key, fields) {
            Some(at) => fields[at + 1] = all[3].duplicate(),
            None => fields.extend([Term::Symbol(key), all[3].duplicate()]),
        }
    })
}

fn remove(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let fields = fields(all)?;
    let at = place_of(key(all, 2)?, &fields.borrow()).ok_or_else(|| expected(2, &"one of its keys"))?;
    Ok(move || drop(fields.borrow_mut().drain(at..at + 2)))
}
