//! The metalanguage's operations on atoms.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::{ANY, Outcome, Primitive, Refusal, pure};
use crate::syntax::Limits;
use crate::term::Term;

const UNDEFINED: Refusal = Refusal::Because(&"it is undefined here");

pub static PRIMITIVES: &[Primitive] = &[
    pure("+", 0..=ANY, |all, limits| {
        all.iter().try_fold(Term::Int(0), |a, b| arithmetic(&a, b, limits, i64::checked_add, |a, b| a + b))
    }),
    pure("-", 2..=2, |all, limits| arithmetic(all[0], all[1], limits, i64::checked_sub, |a, b| a - b)),
    pure("*", 0..=ANY, |all, limits| {
        all.iter().try_fold(Term::Int(1), |a, b| arithmetic(&a, b, limits, i64::checked_mul, |a, b| a * b))
    }),
    pure("quotient", 2..=2, |all, limits| arithmetic(all[0], nonzero(all[1])?, limits, i64::checked_div, |a, b| a / b)),
    pure("remainder", 2..=2, |all, limits| {
        arithmetic(all[0], nonzero(all[1])?, limits, i64::checked_rem, |a, b| a % b)
    }),
    pure("modulo", 2..=2, |all, limits| {
        arithmetic(all[0], nonzero(all[1])?, limits, floored_remainder, Integer::mod_floor)
    }),
    pure("expt", 2..=2, |all, limits| power(all[0], all[1], limits)),
    pure("<", 2..=2, |all, _| compare(all[0], all[1], Ordering::is_lt)),
    pure(">", 2..=2, |all, _| compare(all[0], all[1], Ordering::is_gt)),
    pure("<=", 2..=2, |all, _| compare(all[0], all[1], Ordering::is_le)),
    pure(">=", 2..=2, |all, _| compare(all[0], all[1], Ordering::is_ge)),
    pure("=", 2..=2, |all, _| compare(all[0], all[1], Ordering::is_eq)),
    pure("not", 1..=1, |all, _| Ok(Term::boolean(!truth(all[0])))),
    pure("and", 0..=ANY, |all, _| Ok(Term::boolean(all.iter().all(|one| truth(one))))),
    pure("or", 0..=ANY, |all, _| Ok(Term::boolean(all.iter().any(|one| truth(one))))),
    pure("string-append", 0..=ANY, |all, limits| {
        all.iter().try_fold(Term::string(""), |a, b| concatenate(&a, b, limits))
    }),
    pure("string-length", 1..=1, |all, _| Ok(Term::Int(text(all[0])?.chars().count() as i64))),
    pure("string-take", 2..=2, |all, _| Ok(Term::string(split(all[0], all[1])?.0))),
    pure("string-drop", 2..=2, |all, _| Ok(Term::string(split(all[0], all[1])?.1))),
    pure("number->string", 1..=1, |all, _| Ok(Term::string(big(all[0])?.to_string()))),
    pure("symbol->string", 1..=1, |all, _| Ok(Term::string(all[0].as_symbol().ok_or(UNDEFINED)?.text()))),
    pure("get", 1..=1, |all, _| if let Term::Cell(cell) = all[0] { Ok(cell.get()) } else { Err(UNDEFINED) }),
    pure("same?", 2..=2, |all, _| Ok(Term::boolean(all[0].same(all[1])))),
];

#[inline]
fn arithmetic(
    a: &Term,
    b: &Term,
    limits: &Limits,
    small: impl Fn(i64, i64) -> Option<i64>,
    large: fn(&BigInt, &BigInt) -> BigInt,
) -> Outcome {
    if let (Term::Int(a), Term::Int(b)) = (a, b)
        && let Some(result) = small(*a, *b)
    {
        return Ok(Term::Int(result));
    }
    large_arithmetic(a, b, limits, large)
}

#[cold]
fn large_arithmetic(a: &Term, b: &Term, limits: &Limits, operation: fn(&BigInt, &BigInt) -> BigInt) -> Outcome {
    let result = operation(&*big(a)?, &*big(b)?);
    within_digits(result.bits().saturating_sub(1), limits).map(|()| Term::integer(result))
}

fn floored_remainder(a: i64, b: i64) -> Option<i64> {
    a.checked_rem(b).map(|_| a.mod_floor(&b))
}

fn power(base: &Term, exponent: &Term, limits: &Limits) -> Outcome {
    let (base, exponent) = (big(base)?, big(exponent)?);
    if exponent.is_negative() {
        return Err(UNDEFINED);
    }
    let times = if base.bits() <= 1 && !exponent.is_zero() {
        2 - u32::from(exponent.is_odd())
    } else {
        u32::try_from(&*exponent).map_err(|_| Refusal::TooManyDigits)?
    };
    within_digits(base.bits().saturating_sub(1).saturating_mul(times.into()), limits)?;
    Ok(Term::integer(base.pow(times)))
}

fn within_digits(bits: u64, limits: &Limits) -> Result<(), Refusal> {
    if bits as f64 * std::f64::consts::LOG10_2 < limits.digits as f64 { Ok(()) } else { Err(Refusal::TooManyDigits) }
}

#[inline]
fn compare(a: &Term, b: &Term, holds: impl Fn(Ordering) -> bool) -> Outcome {
    Ok(Term::boolean(holds(match (a, b) {
        (Term::Int(a), Term::Int(b)) => a.cmp(b),
        (Term::Str(a), Term::Str(b)) => a.chars.cmp(&b.chars),
        _ => big(a)?.cmp(&big(b)?),
    })))
}

fn concatenate(a: &Term, b: &Term, limits: &Limits) -> Outcome {
    let (a, b) = (text(a)?, text(b)?);
    if a.len() + b.len() > limits.size { Err(Refusal::TooLong) } else { Ok(Term::string([a, b].concat())) }
}

fn split(string: &Term, count: &Term) -> Result<(String, String), Refusal> {
    let (string, count) = (text(string)?, usize::try_from(&*big(count)?).map_err(|_| UNDEFINED)?);
    let mut boundaries = string.char_indices().map(|(at, _)| at).chain([string.len()]);
    let (a, b) = string.split_at(boundaries.nth(count).ok_or(UNDEFINED)?);
    Ok((a.to_owned(), b.to_owned()))
}

fn truth(term: &Term) -> bool {
    !matches!(term, Term::False)
}

fn nonzero(term: &Term) -> Result<&Term, Refusal> {
    if matches!(term, Term::Int(0)) { Err(UNDEFINED) } else { Ok(term) }
}

fn big(term: &Term) -> Result<Cow<'_, BigInt>, Refusal> {
    match term {
        Term::Int(value) => Ok(Cow::Owned(BigInt::from(*value))),
        Term::Big(value) => Ok(Cow::Borrowed(value)),
        _ => Err(UNDEFINED),
    }
}

fn text(term: &Term) -> Result<String, Refusal> {
    if let Term::Str(text) = term { Ok(text.to_string()) } else { Err(UNDEFINED) }
}
