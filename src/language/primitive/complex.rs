//! Making complex numbers, and taking them apart.

use super::number::{absolute, add, complex_float, is_inexact, multiply, number, parts, real};
use super::real::real_root;
use super::{Computed, Primitive, pure};
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    pure("make-rectangular", 2..=2, |all, _| Ok(Term::rectangular(real(all, 0)?.clone(), real(all, 1)?.clone()))),
    pure("make-polar", 2..=2, |all, _| Ok(Term::polar(real(all, 0)?.clone(), real(all, 1)?))),
    pure("real-part", 1..=1, |all, _| Ok(parts(number(all, 0)?)[0].clone())),
    pure("imag-part", 1..=1, |all, _| Ok(parts(number(all, 0)?)[1].clone())),
    pure("magnitude", 1..=1, |all, _| magnitude(number(all, 0)?)),
    pure("angle", 1..=1, |all, _| {
        let angle = complex_float(number(all, 0)?).arg();
        Ok(if angle == 0.0 && all[0].is_real() && !is_inexact(all[0]) { Term::Int(0) } else { Term::float(angle) })
    }),
];

fn magnitude(number: &Term) -> Computed {
    match parts(number) {
        [real, Term::Int(0)] => Ok(absolute(real)),
        _ if is_inexact(number) => Ok(Term::float(complex_float(number).norm())),
        [re, im] => real_root(&add(&multiply(re, re)?, &multiply(im, im)?)?),
    }
}
