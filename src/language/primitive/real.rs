//! Powers, roots and transcendental functions. Of several complex results, they give the principal one.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, LN_2, PI};

use num_bigint::BigInt;
use num_complex::Complex;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::float::float;
use super::integer::is_integer;
use super::number::{
    DIVISION_BY_ZERO, Fraction, absolute, add, bits_within_digits, compare, complex_float, divide, is_inexact,
    is_rational, multiply, number, parts, rational, within_digits,
};
use super::{Computed, Primitive, Refusal, pure};
use crate::syntax::Limits;
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    pure("finite?", 1..=1, |all, _| Ok(Term::boolean(parts(number(all, 0)?).into_iter().all(is_rational)))),
    pure("infinite?", 1..=1, |all, _| {
        Ok(Term::boolean(is_inexact(number(all, 0)?) && parts(all[0]).iter().any(|part| part.to_float().is_infinite())))
    }),
    pure("nan?", 1..=1, |all, _| Ok(Term::boolean(complex_float(number(all, 0)?).is_nan()))),
    pure("expt", 2..=2, power),
    pure("sqrt", 1..=1, |all, _| square_root(number(all, 0)?)),
    pure("exp", 1..=1, |all, _| extended(all, exp, Complex::exp)),
    pure("log", 1..=2, |all, _| match all {
        [_] => logarithm(number(all, 0)?),
        _ => divide(&logarithm(number(all, 0)?)?, &logarithm(number(all, 1)?)?),
    }),
    pure("sin", 1..=1, |all, _| circular(all, f64::sin, Complex::sin, (0, 0))),
    pure("cos", 1..=1, |all, _| circular(all, f64::cos, Complex::cos, (0, 1))),
    pure("tan", 1..=1, |all, _| circular(all, f64::tan, Complex::tan, (0, 0))),
    pure("asin", 1..=1, |all, _| match beyond_one(all[0]) {
        Some(sine) => Ok(Term::inexact_complex(sine)),
        None => circular(all, f64::asin, Complex::asin, (0, 0)),
    }),
    pure("acos", 1..=1, |all, _| match beyond_one(all[0]) {
        Some(sine) => Ok(Term::inexact_complex(FRAC_PI_2 - sine)),
        None => circular(all, f64::acos, Complex::acos, (1, 0)),
    }),
    pure("atan", 1..=2, |all, _| match all {
        [_] => circular(all, f64::atan, Complex::atan, (0, 0)),
        _ => Ok(Term::float(float(all, 0)?.atan2(float(all, 1)?))),
    }),
];

type OnComplex = fn(Complex<f64>) -> Complex<f64>;

fn is_negative(number: &Term) -> bool {
    compare(number, &Term::Int(0)) == Some(Ordering::Less)
}

fn extended(all: &[&Term], on_real: fn(f64) -> f64, on_complex: OnComplex) -> Computed {
    let value = complex_float(number(all, 0)?);
    Ok(if all[0].is_real() { Term::float(on_real(value.re)) } else { Term::inexact_complex(on_complex(value)) })
}

/// `exact` is the one argument at which the function has an exact result, and that result.
fn circular(all: &[&Term], on_real: fn(f64) -> f64, on_complex: OnComplex, exact: (i64, i64)) -> Computed {
    if all[0].same(&Term::Int(exact.0)) { Ok(Term::Int(exact.1)) } else { extended(all, on_real, on_complex) }
}

/// The arcsine of a real number that is outside [-1, 1], and so on a branch cut. R7RS's formula picks the side.
fn beyond_one(number: &Term) -> Option<Complex<f64>> {
    let value = Some(number.to_float()).filter(|value| value.abs() > 1.0)?;
    Some(Complex::new(FRAC_PI_2, -value.abs().acosh()) * value.signum())
}

fn logarithm(number: &Term) -> Computed {
    if !number.is_real() {
        return Ok(Term::inexact_complex(complex_float(number).ln()));
    }
    let rounded = number.to_float();
    let of_size = match Fraction::of(number) {
        Some(exact) if !rounded.is_normal() => logarithm_of_size(&exact.above) - logarithm_of_size(&exact.below),
        _ => rounded.abs().ln(),
    };
    Ok(if is_negative(number) { Term::inexact_complex(Complex::new(of_size, PI)) } else { Term::float(of_size) })
}

/// The logarithm of an integer's absolute value, which may be beyond the range of floats.
fn logarithm_of_size(value: &BigInt) -> f64 {
    let shift = value.bits().saturating_sub(64);
    (value.magnitude() >> shift).to_f64().unwrap_or(f64::NAN).ln() + shift as f64 * LN_2
}

fn square_root(number: &Term) -> Computed {
    let [re, im] = parts(number);
    if number.is_real() {
        return if is_negative(re) {
            Ok(Term::rectangular(Term::Int(0), real_root(&absolute(re))?))
        } else {
            real_root(re)
        };
    }
    if !is_inexact(number) {
        let (magnitude, two) = (real_root(&add(&multiply(re, re)?, &multiply(im, im)?)?)?, Term::Int(2));
        let root = real_root(&divide(&add(&magnitude, re)?, &two)?)?;
        if !is_inexact(&root) {
            let other = divide(im, &multiply(&root, &two)?)?;
            return Ok(Term::rectangular(root, other));
        }
    }
    Ok(Term::inexact_complex(complex_float(number).sqrt()))
}

/// The root of a real number that is not negative. It is exact if it can be.
pub fn real_root(square: &Term) -> Computed {
    let rounded = square.to_float();
    if is_inexact(square) {
        return Ok(Term::float(rounded.sqrt()));
    }
    let Fraction { above, below } = rational(&[square], 0)?;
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

fn power(all: &[&Term], limits: &Limits) -> Computed {
    match (number(all, 0)?, number(all, 1)?) {
        (Term::Float(0), Term::Int(0)) => Ok(Term::float(1.0)),
        (_, Term::Int(0)) => Ok(Term::Int(1)),
        (base @ Term::Complex(_), Term::Int(times)) => complex_power(base, *times, limits),
        (base @ Term::Complex(_), exponent) | (base, exponent @ Term::Complex(_)) => principal_power(base, exponent),
        (base, Term::Int(_) | Term::Big(_)) if !is_inexact(base) => {
            exact_power(rational(all, 0)?, &rational(all, 1)?.above, limits)
        }
        (base, Term::Int(times)) => Ok(Term::float(repeated_product(base.to_float(), *times))),
        (base, Term::Big(times)) => {
            // As a float, so large an exponent would always be even.
            let size = base.to_float().abs().powf(all[1].to_float());
            Ok(Term::float(if times.is_odd() { size.copysign(base.to_float()) } else { size }))
        }
        (base, exponent) if is_negative(base) && is_rational(exponent) && !is_integer(exponent) => {
            if matches!(add(exponent, exponent)?, Term::Int(1)) {
                square_root(base)
            } else {
                principal_power(base, exponent)
            }
        }
        (base, exponent) => Ok(Term::float(base.to_float().powf(exponent.to_float()))),
    }
}

fn principal_power(base: &Term, exponent: &Term) -> Computed {
    match (complex_float(base), complex_float(exponent)) {
        (zero, exponent) if zero.is_zero() && exponent.re > 0.0 => Ok(base.clone()),
        (zero, _) if zero.is_zero() => Err(DIVISION_BY_ZERO),
        (base, exponent) => Ok(Term::inexact_complex((exponent * base.ln()).exp())),
    }
}

fn complex_power(base: &Term, times: i64, limits: &Limits) -> Computed {
    let (count, mut product) = (times.unsigned_abs(), base.clone());
    for bit in (0..count.ilog2()).rev() {
        product = within_digits(multiply(&product, &product)?, limits)?;
        if count >> bit & 1 == 1 {
            product = multiply(&product, base)?;
        }
    }
    if times < 0 { divide(&Term::Int(1), &product) } else { Ok(product) }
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

fn exact_power(Fraction { above, below }: Fraction, exponent: &BigInt, limits: &Limits) -> Computed {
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

/// WebAssembly's `exp` gets the last digit of e wrong.
fn exp(power: f64) -> f64 {
    if power == 1.0 { std::f64::consts::E } else { power.exp() }
}
