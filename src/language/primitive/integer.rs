//! Division of integers, and rounding to them. A float with no fractional part is an integer too.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::argument::expected;
use super::number::{DIVISION_BY_ZERO, Fraction, as_exact_as, is_inexact, real, small, within_digits};
use super::{ANY, Computed, Primitive, Refusal, predicate, pure};
use crate::syntax::Limits;
use crate::term::Term;
use crate::term::number::gcd;

pub static PRIMITIVES: &[Primitive] = &[
    predicate!("integer?", one if is_integer(one)),
    predicate!("exact-integer?", Term::Int(_) | Term::Big(_)),
    pure("even?", 1..=1, |all, _| is_even(all).map(Term::boolean)),
    pure("odd?", 1..=1, |all, _| is_even(all).map(|even| Term::boolean(!even))),
    pure("quotient", 2..=2, truncate_quotient),
    pure("remainder", 2..=2, truncate_remainder),
    pure("modulo", 2..=2, floor_remainder),
    pure("truncate-quotient", 2..=2, truncate_quotient),
    pure("truncate-remainder", 2..=2, truncate_remainder),
    pure("floor-quotient", 2..=2, floor_quotient),
    pure("floor-remainder", 2..=2, floor_remainder),
    pure("gcd", 0..=ANY, |all, limits| fold(all, 0, gcd, limits)),
    pure("lcm", 0..=ANY, |all, limits| fold(all, 1, lcm, limits)),
    pure("floor", 1..=1, |all, _| rounded(all, f64::floor, Integer::div_floor)),
    pure("ceiling", 1..=1, |all, _| rounded(all, f64::ceil, Integer::div_ceil)),
    pure("truncate", 1..=1, |all, _| rounded(all, f64::trunc, |a, b| a / b)),
    pure("round", 1..=1, |all, _| rounded(all, f64::round_ties_even, nearest)),
    pure("modular-expt", 3..=3, |all, _| {
        let (base, exponent, modulus) = (integer(all, 0)?, integer(all, 1)?, integer(all, 2)?);
        if modulus.is_zero() {
            return Err(DIVISION_BY_ZERO);
        }
        let base = if exponent.is_negative() { base.modinv(&modulus) } else { Some(base.into_owned()) };
        let base = base.ok_or(Refusal::Because(&"the base has no inverse"))?;
        Ok(Term::integer(base.modpow(&exponent.abs(), &modulus)))
    }),
    pure("integer-sqrt", 1..=1, |all, _| match integer(all, 0) {
        Ok(square) if !square.is_negative() && !is_inexact(all[0]) => Ok(Term::integer(square.sqrt())),
        _ => Err(expected(0, &"an exact non-negative integer")),
    }),
];

pub fn is_integer(term: &Term) -> bool {
    matches!(term, Term::Int(_) | Term::Big(_)) || (matches!(term, Term::Float(_)) && term.to_float().fract() == 0.0)
}

fn integer<'t>(all: &[&'t Term], at: usize) -> Result<Cow<'t, BigInt>, Refusal> {
    let whole = Fraction::of(all[at]).filter(|value| value.below.is_one());
    whole.map(|value| value.above).ok_or_else(|| expected(at, &"an integer"))
}

fn is_even(all: &[&Term]) -> Result<bool, Refusal> {
    if let Term::Int(value) = all[0] { Ok(value % 2 == 0) } else { Ok(integer(all, 0)?.is_even()) }
}

fn truncate_quotient(all: &[&Term], _: &Limits) -> Computed {
    small(all, i64::checked_div).map_or_else(|| divide(all, |a, b| a / b), Ok)
}

fn truncate_remainder(all: &[&Term], _: &Limits) -> Computed {
    small(all, i64::checked_rem).map_or_else(|| divide(all, |a, b| a % b), Ok)
}

fn floor_quotient(all: &[&Term], _: &Limits) -> Computed {
    let floored = |a: i64, b| a.checked_div(b).map(|_| Integer::div_floor(&a, &b));
    small(all, floored).map_or_else(|| divide(all, Integer::div_floor), Ok)
}

fn floor_remainder(all: &[&Term], _: &Limits) -> Computed {
    let floored = |a: i64, b| a.checked_rem(b).map(|_| a.mod_floor(&b));
    small(all, floored).map_or_else(|| divide(all, Integer::mod_floor), Ok)
}

#[cold]
fn divide(all: &[&Term], operation: fn(&BigInt, &BigInt) -> BigInt) -> Computed {
    let (a, b) = (integer(all, 0)?, integer(all, 1)?);
    if b.is_zero() { Err(DIVISION_BY_ZERO) } else { Ok(as_exact_as(all, Term::integer(operation(&a, &b)))) }
}

fn fold(all: &[&Term], identity: i64, operation: fn(&BigInt, &BigInt) -> BigInt, limits: &Limits) -> Computed {
    let result = (0..all.len()).try_fold(Term::Int(identity), |so_far, at| {
        within_digits(Term::integer(operation(&*integer(&[&so_far], 0)?, &*integer(all, at)?)), limits)
    });
    Ok(as_exact_as(all, result?))
}

fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_zero() { BigInt::ZERO } else { (a / gcd(a, b) * b).abs() }
}

fn rounded(all: &[&Term], on_float: fn(f64) -> f64, on_ratio: fn(&BigInt, &BigInt) -> BigInt) -> Computed {
    Ok(match real(all, 0)? {
        Term::Float(bits) => Term::float(on_float(f64::from_bits(*bits))),
        Term::Ratio(value) => Term::integer(on_ratio(value.numer(), value.denom())),
        whole => whole.clone(),
    })
}

/// The integer nearest to a quotient, and the even one of two.
fn nearest(above: &BigInt, below: &BigInt) -> BigInt {
    let (floor, rest) = above.div_mod_floor(below);
    let twice = rest << 1u8;
    if twice > *below || (twice == *below && floor.is_odd()) { floor + 1 } else { floor }
}
