//! What strings, bytevectors, vectors and tuples have in common. A tuple is a record of a type with no labels.
//!
//! A result is of the same kind as the first argument. The items of a string are strings of one character.

use std::cell::Ref;
use std::ops::Range;

use smallvec::SmallVec;

use super::argument::{IN_RANGE, expected, index, length, range, vector, within_size};
use super::{Computed, Primitive, Refusal, mutator, pure};
use crate::term::{Kind, Term};

pub static PRIMITIVES: &[Primitive] = &[
    pure("sequence-length", 1..=1, |all, _| Ok(Term::Int(Sequence::of(all, 0)?.len() as i64))),
    pure("sequence-ref", 2..=2, |all, _| {
        let sequence = Sequence::of(all, 0)?;
        Ok(sequence.item(from_either_end(all, 1, sequence.len())?))
    }),
    pure("sequence-slice", 3..=4, |all, _| {
        let sequence = Sequence::of(all, 0)?;
        let Some(step) = all.get(3).filter(|step| !matches!(step, Term::Int(1))) else {
            let start = index(all, 1, sequence.len() + 1)?;
            return Ok(sequence.part(start..start + index(all, 2, sequence.len() - start + 1)?));
        };
        let (&Term::Int(start), &&Term::Int(step)) = (all[1], step) else { return Err(expected(3, &"a step")) };
        let place = |count: usize| i128::from(start) + count as i128 * i128::from(step);
        let count = index(all, 2, sequence.len() + 1)?;
        let fits = count == 0 || [0, count - 1].iter().all(|&end| (0..sequence.len() as i128).contains(&place(end)));
        fits.then(|| sequence.select((0..count).map(|at| place(at) as usize))).ok_or_else(|| expected(1, &IN_RANGE))
    }),
    pure("sequence-select", 2..=2, |all, _| {
        let (sequence, indices) = (Sequence::of(all, 0)?, vector(all, 1)?.borrow());
        let mut places = SmallVec::<[usize; 8]>::new();
        for one in indices.iter() {
            places.push(index(&[one], 0, sequence.len()).map_err(|_| expected(1, &"a vector of indices"))?);
        }
        Ok(sequence.select(places.iter().copied()))
    }),
    pure("sequence-append", 2..=2, |all, limits| {
        let (length, second) = (Sequence::of(all, 0)?.len(), Sequence::of(all, 1)?);
        within_size(length + second.len(), limits)?;
        if let (Term::Str(first), Sequence::Text(more)) = (all[0], &second) {
            return Ok(first.followed_by(more));
        }
        match (&Sequence::of(all, 0)?, &second) {
            (Sequence::Bytes(a), Sequence::Bytes(b)) => Ok(Term::constant_bytes([&a[..], &b[..]].concat())),
            (Sequence::Items(kind, a), Sequence::Items(_, b)) => Ok(like(kind, [&a[..], &b[..]].concat())),
            _ => Err(expected(1, &"a sequence of the same kind")),
        }
    }),
    pure("sequence-repeat", 2..=2, |all, limits| {
        let sequence = Sequence::of(all, 0)?;
        let total = within_size(sequence.len().saturating_mul(length(all, 1, limits)?), limits)?;
        Ok(sequence.select((0..sequence.len()).cycle().take(total)))
    }),
    pure("sequence-like", 2..=2, |all, _| match Sequence::of(all, 0)? {
        Sequence::Items(kind, _) => Ok(like(kind, Sequence::of(all, 1)?.items())),
        Sequence::Bytes(_) => {
            let bytes: Option<_> = Sequence::of(all, 1)?.items().iter().map(Term::as_byte).collect();
            bytes.map(Term::constant_bytes).ok_or_else(|| expected(1, &"a sequence of bytes"))
        }
        Sequence::Text(_) => Err(expected(0, &"a sequence that is no string")),
    }),
    mutator!("vector-push!", 2..=2, push),
    mutator!("vector-splice!", 3..=4, splice),
];

pub enum Sequence<'t> {
    Text(Ref<'t, [char]>),
    Bytes(Ref<'t, Vec<u8>>),
    Items(&'t Kind, Ref<'t, Vec<Term>>),
}

impl<'t> Sequence<'t> {
    #[inline]
    pub fn of(all: &[&'t Term], at: usize) -> Result<Sequence<'t>, Refusal> {
        match all[at] {
            Term::Str(text) => Ok(Sequence::Text(text.chars.borrow())),
            Term::Bytes(bytes) => Ok(Sequence::Bytes(bytes.bytes.borrow())),
            Term::Object(object) if matches!(object.kind, Kind::Vector) || object.kind.is_tuple() => {
                Ok(Sequence::Items(&object.kind, object.fields.borrow()))
            }
            _ => Err(expected(at, &"a sequence")),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Sequence::Text(chars) => chars.len(),
            Sequence::Bytes(bytes) => bytes.len(),
            Sequence::Items(_, items) => items.len(),
        }
    }

    #[inline]
    pub fn item(&self, at: usize) -> Term {
        match self {
            Sequence::Text(chars) => letter(chars[at]),
            Sequence::Bytes(bytes) => Term::Int(bytes[at].into()),
            Sequence::Items(_, items) => items[at].duplicate(),
        }
    }

    pub fn items(&self) -> Vec<Term> {
        (0..self.len()).map(|at| self.item(at)).collect()
    }

    fn part(&self, places: Range<usize>) -> Term {
        match self {
            Sequence::Text(chars) => Term::constant_string(chars[places].to_vec()),
            _ => self.select(places),
        }
    }

    pub fn select(&self, places: impl Iterator<Item = usize>) -> Term {
        match self {
            Sequence::Text(chars) => Term::constant_string(places.map(|at| chars[at]).collect()),
            Sequence::Bytes(bytes) => Term::constant_bytes(places.map(|at| bytes[at]).collect()),
            Sequence::Items(kind, items) => like(kind, places.map(|at| items[at].duplicate()).collect()),
        }
    }
}

fn like(kind: &Kind, items: Vec<Term>) -> Term {
    Term::object(kind.clone(), items)
}

/// A string of one character. Loops over text make so many that the commonest are shared.
fn letter(c: char) -> Term {
    thread_local!(static ASCII: Vec<Term> = ('\0'..='\x7f').map(|c| Term::constant_string(vec![c])).collect());
    if c.is_ascii() { ASCII.with(|all| all[c as usize].clone()) } else { Term::constant_string(vec![c]) }
}

#[inline]
fn from_either_end(all: &[&Term], at: usize, length: usize) -> Result<usize, Refusal> {
    match all[at] {
        Term::Int(back @ ..0) if back.unsigned_abs() <= length as u64 => Ok(length - back.unsigned_abs() as usize),
        _ => index(all, at, length),
    }
}

pub fn position(found: Option<usize>) -> Computed {
    Ok(found.map_or(Term::False, |at| Term::Int(at as i64)))
}

fn push(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let items = vector(all, 0)?;
    Ok(move || items.borrow_mut().push(all[1].duplicate()))
}

fn splice(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let items = vector(all, 0)?;
    let replaced = range(all, 1, items.borrow().len())?;
    let source = (all.len() == 4).then(|| Sequence::of(all, 3)).transpose()?;
    Ok(move || {
        // The source may be the vector itself, and is let go first.
        let new = source.map_or_else(Vec::new, |source| source.items());
        items.borrow_mut().splice(replaced, new);
    })
}
