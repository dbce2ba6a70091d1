//! Numbers from exact to inexact and back, and to and from text.

use super::argument::{expected, text};
use super::number::{Fraction, complex_float, number, parts};
use super::{Computed, Primitive, Refusal, pure};
use crate::term::Term;
use crate::term::number::{NotNumber, format, parse};

pub static PRIMITIVES: &[Primitive] = &[
    pure("exact", 1..=1, |all, _| exact(all)),
    pure("inexact->exact", 1..=1, |all, _| exact(all)),
    pure("inexact", 1..=1, |all, _| inexact(all)),
    pure("exact->inexact", 1..=1, |all, _| inexact(all)),
    pure("number->string", 1..=2, |all, _| {
        let digits = format(number(all, 0)?, radix(all)?);
        let digits = digits.ok_or(Refusal::Because(&"an inexact number needs radix 10 or a power of two"))?;
        Ok(Term::mutable_string(digits.chars().collect()))
    }),
    pure("string->number", 1..=2, |all, limits| {
        match parse(&String::from_iter(&*text(all, 0)?), radix(all)?, limits.digits) {
            Ok(number) => Ok(number),
            Err(NotNumber::TooManyDigits) => Err(Refusal::TooManyDigits),
            Err(NotNumber::Other | NotNumber::Undefined) => Ok(Term::False),
        }
    }),
];

fn radix(all: &[&Term]) -> Result<u32, Refusal> {
    match all.get(1) {
        None => Ok(10),
        Some(Term::Int(radix @ 2..=36)) => Ok(*radix as u32),
        Some(_) => Err(expected(1, &"a radix from 2 to 36")),
    }
}

fn exact(all: &[&Term]) -> Computed {
    let [re, im] = parts(number(all, 0)?).map(|part| {
        let value = Fraction::of(part).ok_or_else(|| expected(0, &"a finite number"))?;
        Ok(Term::reduced_fraction(value.above.into_owned(), value.below.into_owned()))
    });
    Ok(Term::rectangular(re?, im?))
}

fn inexact(all: &[&Term]) -> Computed {
    let value = complex_float(number(all, 0)?);
    Ok(if all[0].is_real() { Term::float(value.re) } else { Term::inexact_complex(value) })
}
