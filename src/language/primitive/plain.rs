//! Equality, order and hash codes for plain values: those that a language can compare without running a program's code.
//!
//! Numbers are compared by value, with the booleans as 0 and 1. Strings, bytevectors, vectors and tuples are compared
//! item by item. Symbols and markers are equal only to themselves. For anything else these primitives are undefined.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::argument::{expected, range};
use super::number::{Fraction, compare};
use super::sequence::{Sequence, position};
use super::{Primitive, Refusal, pure};
use crate::term::{Kind, Term};

pub static PRIMITIVES: &[Primitive] = &[
    pure("plain=?", 2..=2, |all, _| alike(all[0], all[1], 0).map(Term::boolean).ok_or(NOT_PLAIN)),
    pure("plain-compare", 2..=2, |all, _| order(all[0], all[1], 0).map(|is| Term::Int(is as i64)).ok_or(NOT_PLAIN)),
    pure("plain-hash", 1..=1, |all, _| code(all[0], 0).map(Term::Int).ok_or(NOT_PLAIN)),
    pure("combine-hashes", 1..=1, |all, _| {
        let codes = Sequence::of(all, 0)?.items();
        let combined = combine(codes.iter().map(|code| if let Term::Int(code) = code { Some(*code) } else { None }));
        combined.map(Term::Int).ok_or_else(|| expected(0, &"a sequence of hash codes"))
    }),
    pure("identity-number", 2..=2, |all, _| match all {
        [Term::Object(object), Term::Int(offered @ 1..=0xffff_ffff)] => {
            if object.identity_code.get() == 0 {
                object.identity_code.set(*offered as u32);
            }
            Ok(Term::Int(object.identity_code.get().into()))
        }
        _ => Err(Refusal::Because(&"expected an object and a small positive integer")),
    }),
    pure("sequence-index", 2..=4, |all, _| {
        let sequence = Sequence::of(all, 0)?;
        for at in range(all, 2, sequence.len())? {
            if same_key(&sequence.item(at), all[1]).ok_or(NOT_PLAIN)? {
                return position(Some(at));
            }
        }
        position(None)
    }),
    pure("sequence-sorted", 2..=2, |all, _| {
        let (sequence, keys) = (Sequence::of(all, 0)?, Sequence::of(all, 1)?.items());
        if keys.len() != sequence.len() {
            return Err(expected(1, &"a key for each item"));
        }
        Ok(sequence.select(sorted((0..keys.len()).collect(), &keys).ok_or(NOT_PLAIN)?.into_iter()))
    }),
];

pub const NOT_PLAIN: Refusal = Refusal::Because(&"these values are not plain");

/// Data that is nested deeper, and may be cyclic, does not count as plain.
const MAX_DEPTH: usize = 64;

/// A rational's code is its value modulo this prime, so equal numbers share one whatever their kinds.
const MODULUS_BITS: u64 = 61;
const MODULUS: i64 = (1 << MODULUS_BITS) - 1;
const INFINITY_CODE: i64 = 314_159;

/// The constants of xxHash64.
const PRIMES: [u64; 3] = [11_400_714_785_074_694_791, 14_029_467_366_897_019_727, 2_870_177_450_012_600_261];

fn as_real(term: &Term) -> Option<&Term> {
    match term {
        Term::False => Some(&Term::Int(0)),
        Term::True => Some(&Term::Int(1)),
        _ => term.is_real().then_some(term),
    }
}

fn is_plain(term: &Term) -> bool {
    as_real(term).is_some() || matches!(term, Term::Symbol(_) | Term::Marker(_)) || Sequence::of(&[term], 0).is_ok()
}

/// Whether they are one value, or equal ones. `None` if that cannot be told.
#[inline]
pub fn same_key(a: &Term, b: &Term) -> Option<bool> {
    same_part(a, b, 0)
}

#[inline]
fn same_part(a: &Term, b: &Term, depth: usize) -> Option<bool> {
    match (a, b) {
        (Term::Int(a), Term::Int(b)) => Some(a == b),
        (Term::Str(a), Term::Str(b)) => Some(a.chars == b.chars),
        _ if a.same(b) => Some(true),
        _ => alike(a, b, depth),
    }
}

fn are_of_one_kind(a: &Kind, b: &Kind) -> bool {
    a.is_tuple() == b.is_tuple()
}

fn alike(a: &Term, b: &Term, depth: usize) -> Option<bool> {
    if let Some((a, b)) = as_real(a).zip(as_real(b)) {
        return Some(compare(a, b) == Some(Ordering::Equal));
    }
    match (Sequence::of(&[a], 0), Sequence::of(&[b], 0)) {
        (Ok(Sequence::Items(first, a)), Ok(Sequence::Items(second, b))) if depth < MAX_DEPTH => {
            if !are_of_one_kind(first, second) || a.len() != b.len() {
                return Some(false);
            }
            Some(first_difference(&a, &b, depth)?.is_none())
        }
        (Ok(Sequence::Items(..)), Ok(Sequence::Items(..))) => None,
        _ => (is_plain(a) && is_plain(b)).then(|| a.same(b)),
    }
}

fn first_difference<'t>(a: &'t [Term], b: &'t [Term], depth: usize) -> Option<Option<(&'t Term, &'t Term)>> {
    for (a, b) in a.iter().zip(b) {
        if !same_part(a, b, depth + 1)? {
            return Some(Some((a, b)));
        }
    }
    Some(None)
}

fn order(a: &Term, b: &Term, depth: usize) -> Option<Ordering> {
    if let Some((a, b)) = as_real(a).zip(as_real(b)) {
        return if let (Term::Int(a), Term::Int(b)) = (a, b) { Some(a.cmp(b)) } else { compare(a, b) };
    }
    match (Sequence::of(&[a], 0).ok()?, Sequence::of(&[b], 0).ok()?) {
        (Sequence::Text(a), Sequence::Text(b)) => Some(a.cmp(&b)),
        (Sequence::Bytes(a), Sequence::Bytes(b)) => Some(a.cmp(&b)),
        (Sequence::Items(first, a), Sequence::Items(second, b)) if are_of_one_kind(first, second) => {
            match first_difference(&a, &b, depth).filter(|_| depth < MAX_DEPTH)? {
                Some((a, b)) => order(a, b, depth + 1),
                None => Some(a.len().cmp(&b.len())),
            }
        }
        _ => None,
    }
}

/// A stable merge sort of places by their keys. The standard library's sorts cannot give up at keys with no order.
fn sorted(mut left: Vec<usize>, keys: &[Term]) -> Option<Vec<usize>> {
    if left.len() < 2 {
        return Some(left);
    }
    let right = sorted(left.split_off(left.len() / 2), keys)?;
    let left = sorted(left, keys)?;
    let (mut merged, mut a, mut b) = (Vec::with_capacity(left.len() + right.len()), 0, 0);
    while a < left.len() && b < right.len() {
        let is_right = order(&keys[right[b]], &keys[left[a]], 0)?.is_lt();
        merged.push(if is_right { right[b] } else { left[a] });
        *if is_right { &mut b } else { &mut a } += 1;
    }
    merged.extend(left[a..].iter().chain(&right[b..]));
    Some(merged)
}

/// The codes of numbers and tuples are those of CPython, so that a table lists such keys in the same order.
#[inline]
pub fn code(key: &Term, depth: usize) -> Option<i64> {
    let of_units = |code: u64, unit: u32| (code.rotate_left(5) ^ u64::from(unit)).wrapping_mul(PRIMES[0]);
    let finished = |code: u64| (code ^ code >> 32) as i64;
    let code = match as_real(key).unwrap_or(key) {
        Term::Int(value) => value % MODULUS,
        Term::Str(text) => finished(text.chars.borrow().iter().map(|&c| c.into()).fold(0, of_units)),
        Term::Bytes(bytes) => finished(bytes.bytes.borrow().iter().map(|&byte| byte.into()).fold(0, of_units)),
        Term::Symbol(name) | Term::Marker(name) => {
            finished(name.symbol().text().chars().map(u32::from).fold(0, of_units))
        }
        Term::Object(object) if object.kind.is_tuple() && depth < MAX_DEPTH => {
            combine(object.fields.borrow().iter().map(|item| code(item, depth + 1)))?
        }
        number if number.is_real() => rational_code(number)?,
        _ => return None,
    };
    Some(if code == -1 { -2 } else { code })
}

fn rational_code(number: &Term) -> Option<i64> {
    let Some(Fraction { above, below }) = Fraction::of(number) else {
        return Some(number.to_float().signum() as i64 * INFINITY_CODE);
    };
    let modulus = BigInt::from(MODULUS);
    let size = below.modinv(&modulus).map_or(INFINITY_CODE.into(), |inverse| above.abs() * inverse % &modulus);
    (size * above.signum()).to_i64()
}

fn combine(mut codes: impl ExactSizeIterator<Item = Option<i64>>) -> Option<i64> {
    let length = codes.len() as u64;
    let round = |sum: u64, code: i64| {
        sum.wrapping_add((code as u64).wrapping_mul(PRIMES[1])).rotate_left(31).wrapping_mul(PRIMES[0])
    };
    let sum = codes.try_fold(PRIMES[2], |sum, code| Some(round(sum, code?)))?;
    Some(sum.wrapping_add(length ^ PRIMES[2] ^ 3_527_539) as i64)
}
