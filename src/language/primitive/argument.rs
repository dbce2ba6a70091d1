//! Arguments taken as the kinds that a primitive needs. Each function refuses the argument at `at` if it is not one.

use std::cell::{Ref, RefCell};
use std::ops::Range;

use num_traits::Signed;

use super::{Computed, Refusal};
use crate::syntax::Limits;
use crate::term::{Cons, Kind, Symbol, Term};

/// What an index into the first argument should have been.
pub const IN_RANGE: &str = "an index in range";

#[cold]
pub fn expected(at: usize, what: &'static &'static str) -> Refusal {
    Refusal::Expected(at as u32, what)
}

/// Refuses the first argument that fails `test`.
#[inline]
pub fn each(all: &[&Term], test: impl Fn(&Term) -> bool, what: &'static &'static str) -> Result<(), Refusal> {
    all.iter().position(|one| !test(one)).map_or(Ok(()), |at| Err(expected(at, what)))
}

/// Whether the keys of every two neighbours are related. All arguments are checked, whatever the answer.
pub fn chain<K>(
    all: &[&Term],
    key: impl Fn(usize) -> Result<K, Refusal>,
    related: impl Fn(&K, &K) -> bool,
) -> Computed {
    let (mut previous, mut holds) = (key(0)?, true);
    for at in 1..all.len() {
        let next = key(at)?;
        holds &= related(&previous, &next);
        previous = next;
    }
    Ok(Term::boolean(holds))
}

#[inline]
pub fn pair<'t>(all: &[&'t Term], at: usize) -> Result<&'t Cons, Refusal> {
    if let Term::Cons(pair) = all[at] { Ok(pair) } else { Err(expected(at, &"a pair")) }
}

/// The items of a proper list.
pub fn list(all: &[&Term], at: usize) -> Result<Vec<Term>, Refusal> {
    let mut spine = all[at].spine();
    let items = spine.by_ref().map(|pair| pair.first()).collect();
    if matches!(spine.rest(), Term::Empty) { Ok(items) } else { Err(expected(at, &"a list")) }
}

pub fn symbol(all: &[&Term], at: usize) -> Result<Symbol, Refusal> {
    match all[at] {
        Term::Symbol(name) | Term::Name(name) => Ok(name.symbol()),
        _ => Err(expected(at, &"a symbol")),
    }
}

#[inline]
pub fn character(all: &[&Term], at: usize) -> Result<char, Refusal> {
    all[at].as_character().ok_or_else(|| expected(at, &"a character"))
}

#[inline]
pub fn text<'t>(all: &[&'t Term], at: usize) -> Result<Ref<'t, [char]>, Refusal> {
    if let Term::Str(text) = all[at] { Ok(text.chars.borrow()) } else { Err(expected(at, &"a string")) }
}

#[inline]
pub fn vector<'t>(all: &[&'t Term], at: usize) -> Result<&'t RefCell<Vec<Term>>, Refusal> {
    match all[at] {
        Term::Object(object) if matches!(object.kind, Kind::Vector) => Ok(&object.fields),
        _ => Err(expected(at, &"a vector")),
    }
}

pub fn bytes<'t>(all: &[&'t Term], at: usize) -> Result<Ref<'t, Vec<u8>>, Refusal> {
    if let Term::Bytes(bytes) = all[at] { Ok(bytes.bytes.borrow()) } else { Err(expected(at, &"a bytevector")) }
}

/// An index that is less than `bound`.
#[inline]
pub fn index(all: &[&Term], at: usize, bound: usize) -> Result<usize, Refusal> {
    match all[at] {
        Term::Int(index) if (*index as u64) < bound as u64 => Ok(*index as usize),
        Term::Int(_) | Term::Big(_) => Err(expected(at, &IN_RANGE)),
        _ => Err(expected(at, &"an exact integer as an index")),
    }
}

/// The optional start and end at `at`, within a sequence of `length`.
pub fn range(all: &[&Term], at: usize, length: usize) -> Result<Range<usize>, Refusal> {
    let bound = |at, default| if at < all.len() { index(all, at, length + 1) } else { Ok(default) };
    let (start, end) = (bound(at, 0)?, bound(at + 1, length)?);
    if start <= end { Ok(start..end) } else { Err(Refusal::Because(&"the start is after the end")) }
}

/// For `(copy! to at from start end)`: the part of `to` that is overwritten, and the part of `from` that is read.
pub fn copied_ranges(all: &[&Term], to: usize, from: usize) -> Result<(Range<usize>, Range<usize>), Refusal> {
    let start = index(all, 1, to + 1)?;
    let source = range(all, 3, from).map_err(|refusal| match refusal {
        Refusal::Expected(at, _) => Refusal::Expected(at, &"an index within the source"),
        other => other,
    })?;
    if source.len() > to - start {
        return Err(Refusal::Because(&"the copy does not fit in its destination"));
    }
    Ok((start..start + source.len(), source))
}

/// The length of a sequence that is to be made.
pub fn length(all: &[&Term], at: usize, limits: &Limits) -> Result<usize, Refusal> {
    match all[at] {
        Term::Int(length) if *length >= 0 => within_size(usize::try_from(*length).unwrap_or(usize::MAX), limits),
        Term::Big(length) if length.is_positive() => Err(Refusal::TooLong),
        _ => Err(expected(at, &"an exact non-negative integer")),
    }
}

pub fn within_size(length: usize, limits: &Limits) -> Result<usize, Refusal> {
    if length <= limits.size { Ok(length) } else { Err(Refusal::TooLong) }
}

/// `length` copies of `item`. A raised limit may allow more than can be allocated.
pub fn repeated<T: Clone>(item: T, length: usize) -> Result<Vec<T>, Refusal> {
    let mut items = Vec::new();
    items.try_reserve_exact(length).map_err(|_| Refusal::Because(&"there is not enough memory"))?;
    items.resize(length, item);
    Ok(items)
}
