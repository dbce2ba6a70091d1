//! Powers, roots and transcendental functions. Where the result would be complex, they refuse.

use std::cmp::Ordering;
use std::f64::consts::LN_2;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::integer::is_integer;
use super::number::{
    COMPLEX, DIVISION_BY_ZERO, Fraction, bits_within_digits, compare, is_inexact, is_rational, rational, real,
};
use super::{Outcome, Primitive, Refusal, pure};
use crate::syntax::Limits;
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    pure("finite?", 1..=1, |all, _| Ok(Term::boolean(is_rational(real(all, 0)?)))),
    pure("infinite?", 1..=1, |all, _| Ok(Term::boolean(float(all, 0)?.is_infinite() && is_inexact(all[0])))),
    pure("nan?", 1..=1, |all, _| Ok(Term::boolean(float(all, 0)?.is_nan()))),
    pure("expt", 2..=2, power),
    pure("sqrt", 1..=1, |all, _| square_root(all)),
    pure("exp", 1..=1, |all, _| Ok(Term::float(float(all, 0)?.exp()))),
    pure("log", 1..=2, |all, _| {
        Ok(Term::float(logarithm(all, 0)? / if all.len() == 2 { logarithm(all, 1)? } else { 1.0 }))
    }),
    pure("sin", 1..=1, |all, _| circular(all, f64::sin, (0, 0))),
    pure("cos", 1..=1, |all, _| circular(all, f64::cos, (0, 1))),
    pure("tan", 1..=1, |all, _| circular(all, f64::tan, (0, 0))),
    pure("asin", 1..=1, |all, _| circular(within_one(all)?, f64::asin, (0, 0))),
    pure("acos", 1..=1, |all, _| circular(within_one(all)?, f64::acos, (1, 0))),
    pure("atan", 1..=2, |all, _| match all {
        [_] => circular(all, f64::atan, (0, 0)),
        _ => Ok(Term::float(float(all, 0)?.atan2(float(all, 1)?))),
    }),
];

fn float(all: &[&Term], at: usize) -> Result<f64, Refusal> {
    real(all, at).map(Term::to_float)
}

fn is_negative(number: &Term) -> bool {
    compare(number, &Term::Int(0)) == Some(Ordering::Less)
}

/// `exact` is the one argument at which the function has an exact result, and that result.
fn circular(all: &[&Term], function: fn(f64) -> f64, exact: (i64, i64)) -> Outcome {
    if all[0].same(&Term::Int(exact.0)) { Ok(Term::Int(exact.1)) } else { Ok(Term::float(function(float(all, 0)?))) }
}

fn within_one<'a, 't>(all: &'a [&'t Term]) -> Result<&'a [&'t Term], Refusal> {
    if float(all, 0)?.abs() > 1.0 { Err(COMPLEX) } else { Ok(all) }
}

fn logarithm(all: &[&Term], at: usize) -> Result<f64, Refusal> {
    let rounded = float(all, at)?;
    if is_negative(all[at]) {
        return Err(COMPLEX);
    }
    if rounded.is_normal() || is_inexact(all[at]) {
        return Ok(rounded.ln());
    }
    rational(all, at).map(|value| logarithm_of_size(&value.above) - logarithm_of_size(&value.below))
}

/// The logarithm of an integer's absolute value, which may be beyond the range of floats.
fn logarithm_of_size(value: &BigInt) -> f64 {
    let shift = value.bits().saturating_sub(64);
    (value.magnitude() >> shift).to_f64().unwrap_or(f64::NAN).ln() + shift as f64 * LN_2
}

fn square_root(all: &[&Term]) -> Outcome {
    let rounded = float(all, 0)?;
    if is_negative(all[0]) {
        return Err(COMPLEX);
    }
    if is_inexact(all[0]) {
        return Ok(Term::float(rounded.sqrt()));
    }
    let Fraction { above, below } = rational(all, 0)?;
    let exact_root = |square: &BigInt| Some(square.sqrt()).filter(|root| root * root == *square);
    if let Some((above, below)) = exact_root(&above).zip(exact_root(&below)) {
        return Ok(Term::reduced_fraction(above, below));
    }
    if rounded.is_normal() {
        return Ok(Term::float(rounded.sqrt()));
    }
    // The root may be within the range of floats though its square is not.
    let scaled_root = |square: &BigInt| (square << 128u8).sqrt();
    Ok(Term::float(BigRational::new_raw(scaled_root(&above), scaled_root(&below)).to_f64().unwrap_or(f64::NAN)))
}

fn power(all: &[&Term], limits: &Limits) -> Outcome {
    match (real(all, 0)?, real(all, 1)?) {
        (_, Term::Int(0)) => Ok(Term::Int(1)),
        (base, Term::Int(_) | Term::Big(_)) if !is_inexact(base) => {
            exact_power(rational(all, 0)?, &rational(all, 1)?.above, limits)
        }
        (base, Term::Int(times)) => Ok(Term::float(repeated_product(base.to_float(), *times))),
        (base, Term::Big(times)) => {
            // As a float, so large an exponent would always be even.
            let size = base.to_float().abs().powf(all[1].to_float());
            Ok(Term::float(if times.is_odd() { size.copysign(base.to_float()) } else { size }))
        }
        (base, exponent) if is_negative(base) && is_rational(exponent) && !is_integer(exponent) => Err(COMPLEX),
        (base, exponent) => Ok(Term::float(base.to_float().powf(exponent.to_float()))),
    }
}

/// Squares and multiplies. `f64::powi` may round differently from one platform to the next.
fn repeated_product(base: f64, times: i64) -> f64 {
    let (mut square, mut left, mut product) = (base, times.unsigned_abs(), 1.0);
    while left > 0 {
        if left % 2 == 1 {
            product *= square;
        }
        (square, left) = (square * square, left / 2);
    }
    match times {
        0.. => product,
        _ if product.is_normal() => product.recip(),
        _ => base.abs().powf(times as f64).copysign(product),
    }
}

fn exact_power(Fraction { above, below }: Fraction, exponent: &BigInt, limits: &Limits) -> Outcome {
    if above.is_zero() && exponent.is_negative() {
        return Err(DIVISION_BY_ZERO);
    }
    let times = if above.bits() <= 1 && below.bits() <= 1 {
        2 - u32::from(exponent.is_odd())
    } else {
        u32::try_from(exponent.magnitude()).map_err(|_| Refusal::TooManyDigits)?
    };
    bits_within_digits(logarithm_of_size(&above).max(logarithm_of_size(&below)) / LN_2 * f64::from(times), limits)?;
    let (above, below) = (above.pow(times), below.pow(times));
    Ok(if exponent.is_negative() {
        Term::reduced_fraction(below * above.signum(), above.abs())
    } else {
        Term::reduced_fraction(above, below)
    })
}
