//! Arithmetic and order on all real numbers. A result is inexact if any argument is.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::argument::{each, expected, text};
use super::{ANY, Outcome, Primitive, Refusal, predicate, pure};
use crate::syntax::Limits;
use crate::term::Term;
use crate::term::number::{self, NotNumber};

pub const DIVISION_BY_ZERO: Refusal = Refusal::Because(&"division by zero");
pub const COMPLEX: Refusal = Refusal::Because(&"complex numbers are not supported");

pub static PRIMITIVES: &[Primitive] = &[
    pure("+", 0..=ANY, |all, limits| small(all, i64::checked_add).map_or_else(|| fold(all, 0, add, limits), Ok)),
    pure("*", 0..=ANY, |all, limits| small(all, i64::checked_mul).map_or_else(|| fold(all, 1, multiply, limits), Ok)),
    pure("-", 1..=ANY, |all, limits| small(all, i64::checked_sub).map_or_else(|| difference(all, limits), Ok)),
    pure("/", 1..=ANY, |all, limits| match all {
        [_] => within_digits(divide(&Term::Int(1), real(all, 0)?)?, limits),
        _ => fold(all, 1, divide, limits),
    }),
    pure("square", 1..=1, |all, limits| fold(&[all[0], all[0]], 1, multiply, limits)),
    pure("abs", 1..=1, |all, _| Ok(absolute(real(all, 0)?))),
    pure("=", 1..=ANY, |all, _| ordered(all, Ordering::is_eq)),
    pure("<", 1..=ANY, |all, _| ordered(all, Ordering::is_lt)),
    pure(">", 1..=ANY, |all, _| ordered(all, Ordering::is_gt)),
    pure("<=", 1..=ANY, |all, _| ordered(all, Ordering::is_le)),
    pure(">=", 1..=ANY, |all, _| ordered(all, Ordering::is_ge)),
    pure("zero?", 1..=1, |all, _| ordered(&[all[0], &Term::Int(0)], Ordering::is_eq)),
    pure("positive?", 1..=1, |all, _| ordered(&[all[0], &Term::Int(0)], Ordering::is_gt)),
    pure("negative?", 1..=1, |all, _| ordered(&[all[0], &Term::Int(0)], Ordering::is_lt)),
    pure("max", 1..=ANY, |all, limits| fold(all, 0, |a, b| Ok(extreme(a, b, Ordering::Greater)), limits)),
    pure("min", 1..=ANY, |all, limits| fold(all, 0, |a, b| Ok(extreme(a, b, Ordering::Less)), limits)),
    predicate!("number?", one if one.is_number()),
    predicate!("complex?", one if one.is_number()),
    predicate!("real?", one if one.is_number()),
    predicate!("rational?", one if is_rational(one)),
    pure("exact?", 1..=1, |all, _| Ok(Term::boolean(!is_inexact(real(all, 0)?)))),
    pure("inexact?", 1..=1, |all, _| Ok(Term::boolean(is_inexact(real(all, 0)?)))),
    pure("exact", 1..=1, |all, _| exact(all)),
    pure("inexact->exact", 1..=1, |all, _| exact(all)),
    pure("inexact", 1..=1, |all, _| Ok(Term::float(real(all, 0)?.to_float()))),
    pure("exact->inexact", 1..=1, |all, _| Ok(Term::float(real(all, 0)?.to_float()))),
    pure("numerator", 1..=1, |all, _| Ok(as_exact_as(all, Term::integer(rational(all, 0)?.above.into_owned())))),
    pure("denominator", 1..=1, |all, _| Ok(as_exact_as(all, Term::integer(rational(all, 0)?.below.into_owned())))),
    pure("number->string", 1..=2, |all, _| {
        let digits = number::format(real(all, 0)?, radix(all)?);
        let digits = digits.ok_or(Refusal::Because(&"an inexact number needs radix 10 or a power of two"))?;
        Ok(Term::mutable_string(digits.chars().collect()))
    }),
    pure("string->number", 1..=2, |all, limits| {
        match number::parse(&String::from_iter(&*text(all, 0)?), radix(all)?, limits.digits) {
            Ok(number) => Ok(number),
            Err(NotNumber::TooManyDigits) => Err(Refusal::TooManyDigits),
            Err(NotNumber::Complex) => Err(COMPLEX),
            Err(NotNumber::Other | NotNumber::Undefined) => Ok(Term::False),
        }
    }),
];

/// A finite number's exact value, in lowest terms with a positive denominator.
pub struct Fraction<'t> {
    pub above: Cow<'t, BigInt>,
    pub below: Cow<'t, BigInt>,
}

impl Fraction<'_> {
    pub fn of(number: &Term) -> Option<Fraction<'_>> {
        let (above, below) = match number {
            Term::Int(value) => (Cow::Owned(BigInt::from(*value)), Cow::Owned(BigInt::one())),
            Term::Big(value) => (Cow::Borrowed(&**value), Cow::Owned(BigInt::one())),
            Term::Ratio(value) => (Cow::Borrowed(value.numer()), Cow::Borrowed(value.denom())),
            Term::Float(bits) => {
                let (above, below) = BigRational::from_float(f64::from_bits(*bits))?.into_raw();
                (Cow::Owned(above), Cow::Owned(below))
            }
            _ => return None,
        };
        Some(Fraction { above, below })
    }
}

pub fn real<'t>(all: &[&'t Term], at: usize) -> Result<&'t Term, Refusal> {
    if all[at].is_number() { Ok(all[at]) } else { Err(expected(at, &"a number")) }
}

pub fn rational<'t>(all: &[&'t Term], at: usize) -> Result<Fraction<'t>, Refusal> {
    Fraction::of(real(all, at)?).ok_or_else(|| expected(at, &"a finite number"))
}

fn radix(all: &[&Term]) -> Result<u32, Refusal> {
    match all.get(1) {
        None => Ok(10),
        Some(Term::Int(radix @ 2..=36)) => Ok(*radix as u32),
        Some(_) => Err(expected(1, &"a radix from 2 to 36")),
    }
}

pub fn is_inexact(number: &Term) -> bool {
    matches!(number, Term::Float(_))
}

pub fn is_rational(term: &Term) -> bool {
    term.is_number() && (!is_inexact(term) || term.to_float().is_finite())
}

/// `result`, made inexact if any of the arguments is.
pub fn as_exact_as(all: &[&Term], result: Term) -> Term {
    if all.iter().any(|one| is_inexact(one)) { Term::float(result.to_float()) } else { result }
}

fn exact(all: &[&Term]) -> Outcome {
    rational(all, 0).map(|value| Term::reduced_fraction(value.above.into_owned(), value.below.into_owned()))
}

pub fn within_digits(number: Term, limits: &Limits) -> Outcome {
    let bits = match &number {
        Term::Big(value) => value.bits(),
        Term::Ratio(value) => value.numer().bits().max(value.denom().bits()),
        _ => return Ok(number),
    };
    bits_within_digits((bits - 1) as f64, limits).map(|()| number)
}

pub fn bits_within_digits(bits: f64, limits: &Limits) -> Result<(), Refusal> {
    if bits * std::f64::consts::LOG10_2 < limits.digits as f64 { Ok(()) } else { Err(Refusal::TooManyDigits) }
}

/// The result for two small integers, if it is small too.
#[inline(always)]
pub fn small(all: &[&Term], operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Term> {
    if let [Term::Int(a), Term::Int(b)] = all { operation(*a, *b).map(Term::Int) } else { None }
}

#[inline(never)]
fn fold(all: &[&Term], identity: i64, operation: fn(&Term, &Term) -> Outcome, limits: &Limits) -> Outcome {
    each(all, Term::is_number, &"a number")?;
    let Some((&first, rest)) = all.split_first() else { return Ok(Term::Int(identity)) };
    rest.iter().try_fold(first.clone(), |so_far, next| within_digits(operation(&so_far, next)?, limits))
}

#[inline(always)]
fn combine(
    (a, b): (&Term, &Term),
    on_small: impl Fn(i64, i64) -> Option<i64>,
    on_floats: impl Fn(f64, f64) -> f64,
    on_fractions: impl Fn([&BigInt; 2], [&BigInt; 2]) -> (BigInt, BigInt),
) -> Outcome {
    if let Some(result) = small(&[a, b], on_small) {
        return Ok(result);
    }
    if is_inexact(a) || is_inexact(b) {
        return Ok(Term::float(on_floats(a.to_float(), b.to_float())));
    }
    let (a, b) = (rational(&[a], 0)?, rational(&[b], 0)?);
    let (above, below) = on_fractions([&a.above, &a.below], [&b.above, &b.below]);
    Ok(if below.is_one() { Term::integer(above) } else { Term::fraction(above, below) })
}

fn add(a: &Term, b: &Term) -> Outcome {
    combine((a, b), i64::checked_add, |a, b| a + b, |[a, b], [c, d]| (a * d + c * b, b * d))
}

fn subtract(a: &Term, b: &Term) -> Outcome {
    combine((a, b), i64::checked_sub, |a, b| a - b, |[a, b], [c, d]| (a * d - c * b, b * d))
}

fn multiply(a: &Term, b: &Term) -> Outcome {
    combine((a, b), i64::checked_mul, |a, b| a * b, |[a, b], [c, d]| (a * c, b * d))
}

fn divide(a: &Term, b: &Term) -> Outcome {
    if matches!(b, Term::Int(0)) {
        return Err(DIVISION_BY_ZERO);
    }
    let evenly = |a: i64, b| (a.checked_rem(b)? == 0).then(|| a / b);
    combine((a, b), evenly, |a, b| a / b, |[a, b], [c, d]| (a * d, b * c))
}

#[inline(never)]
fn difference(all: &[&Term], limits: &Limits) -> Outcome {
    match all {
        [Term::Float(bits)] => Ok(Term::float(-f64::from_bits(*bits))),
        [_] => subtract(&Term::Int(0), real(all, 0)?),
        _ => fold(all, 0, subtract, limits),
    }
}

fn absolute(number: &Term) -> Term {
    match number {
        Term::Int(value) => value.checked_abs().map_or_else(|| Term::integer(-BigInt::from(*value)), Term::Int),
        Term::Big(value) => Term::integer(value.abs()),
        Term::Ratio(value) => Term::reduced_fraction(value.numer().abs(), value.denom().clone()),
        _ => Term::float(number.to_float().abs()),
    }
}

#[inline(always)]
fn ordered(all: &[&Term], holds: fn(Ordering) -> bool) -> Outcome {
    if let [Term::Int(a), Term::Int(b)] = all { Ok(Term::boolean(holds(a.cmp(b)))) } else { all_ordered(all, holds) }
}

#[inline(never)]
fn all_ordered(all: &[&Term], holds: fn(Ordering) -> bool) -> Outcome {
    each(all, Term::is_number, &"a number")?;
    Ok(Term::boolean(all.windows(2).all(|two| compare(two[0], two[1]).is_some_and(holds))))
}

/// Compares exact values, since rounding either to a float would make `=` intransitive. A NaN has no order.
pub fn compare(a: &Term, b: &Term) -> Option<Ordering> {
    let fits_a_float = |number: &Term| match number {
        Term::Int(value) => value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS,
        _ => is_inexact(number),
    };
    if fits_a_float(a) && fits_a_float(b) {
        return a.to_float().partial_cmp(&b.to_float());
    }
    match (Fraction::of(a), Fraction::of(b)) {
        (Some(a), Some(b)) if a.below == b.below => Some(a.above.cmp(&b.above)),
        (Some(a), Some(b)) => Some((&*a.above * &*b.below).cmp(&(&*b.above * &*a.below))),
        (None, _) => a.to_float().partial_cmp(&0.0),
        (_, None) => 0.0.partial_cmp(&b.to_float()),
    }
}

fn extreme(a: &Term, b: &Term, wanted: Ordering) -> Term {
    match compare(b, a) {
        Some(order) => as_exact_as(&[a, b], if order == wanted { b } else { a }.clone()),
        None => Term::float(f64::NAN),
    }
}
