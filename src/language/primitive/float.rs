//! The functions of IEEE 754, which take any real number as a float and never give a complex one; and floats as digits.

use super::argument::{expected, length, text};
use super::number::real;
use super::{Computed, Primitive, Refusal, pure};
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    pure("fl+", 2..=2, |all, _| binary(all, |a, b| a + b)),
    pure("fl-", 2..=2, |all, _| binary(all, |a, b| a - b)),
    pure("fl*", 2..=2, |all, _| binary(all, |a, b| a * b)),
    pure("flexpt", 2..=2, |all, _| binary(all, f64::powf)),
    pure("flremainder", 2..=2, |all, _| binary(all, |a, b| a % b)),
    pure("flcopysign", 2..=2, |all, _| binary(all, f64::copysign)),
    pure("fllog2", 1..=1, |all, _| unary(all, f64::log2)),
    pure("fllog10", 1..=1, |all, _| unary(all, f64::log10)),
    pure("fllog1+", 1..=1, |all, _| unary(all, f64::ln_1p)),
    pure("flexp-1", 1..=1, |all, _| unary(all, f64::exp_m1)),
    pure("flcbrt", 1..=1, |all, _| unary(all, f64::cbrt)),
    pure("flsinh", 1..=1, |all, _| unary(all, f64::sinh)),
    pure("flcosh", 1..=1, |all, _| unary(all, f64::cosh)),
    pure("fltanh", 1..=1, |all, _| unary(all, f64::tanh)),
    pure("flerf", 1..=1, |all, _| unary(all, libm::erf)),
    pure("flerfc", 1..=1, |all, _| unary(all, libm::erfc)),
    pure("float->fixed", 2..=2, |all, limits| {
        let (value, places) = (float(all, 0)?, length(all, 1, limits)?);
        let exact = places.min(MAX_PLACES);
        Ok(Term::string(format!("{value:.exact$}") + &"0".repeat(places - exact)))
    }),
    pure("float->scientific", 1..=2, |all, limits| {
        let value = float(all, 0)?;
        let Some(places) = (all.len() == 2).then(|| length(all, 1, limits)).transpose()? else {
            return Ok(Term::string(format!("{value:e}")));
        };
        let exact = places.min(MAX_PLACES);
        Ok(Term::string(format!("{value:.exact$e}").replace('e', &("0".repeat(places - exact) + "e"))))
    }),
    pure("string->float", 1..=1, |all, _| {
        String::from_iter(&*text(all, 0)?).parse().map(Term::float).map_err(|_| expected(0, &"a decimal numeral"))
    }),
];

/// Every float's digits are zeros past this place, and `format!` takes only so many.
const MAX_PLACES: usize = 1100;

pub fn float(all: &[&Term], at: usize) -> Result<f64, Refusal> {
    real(all, at).map(Term::to_float)
}

/// An exact number must be within the range of floats.
#[inline]
fn operand(all: &[&Term], at: usize) -> Result<f64, Refusal> {
    match all[at] {
        Term::Float(bits) => Ok(f64::from_bits(*bits)),
        _ => Some(float(all, at)?).filter(|value| value.is_finite()).ok_or_else(|| expected(at, &"a smaller number")),
    }
}

fn unary(all: &[&Term], function: fn(f64) -> f64) -> Computed {
    Ok(Term::float(function(operand(all, 0)?)))
}

#[inline]
fn binary(all: &[&Term], function: impl Fn(f64, f64) -> f64) -> Computed {
    Ok(Term::float(function(operand(all, 0)?, operand(all, 1)?)))
}
