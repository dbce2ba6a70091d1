//! Arithmetic and order on all numbers. A result is inexact if any argument is.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::argument::{each, expected};
use super::{ANY, Computed, Primitive, Refusal, predicate, pure};
use crate::syntax::Limits;
use crate::term::Term;
use crate::term::number::gcd;

pub const DIVISION_BY_ZERO: Refusal = Refusal::Because(&"division by zero");

pub static PRIMITIVES: &[Primitive] = &[
    pure("+", 0..=ANY, |all, limits| small(all, i64::checked_add).map_or_else(|| fold(all, 0, add, limits), Ok)),
    pure("*", 0..=ANY, |all, limits| small(all, i64::checked_mul).map_or_else(|| fold(all, 1, multiply, limits), Ok)),
    pure("-", 1..=ANY, |all, limits| small(all, i64::checked_sub).map_or_else(|| difference(all, limits), Ok)),
    pure("/", 1..=ANY, |all, limits| match all {
        [_] => within_digits(divide(&Term::Int(1), number(all, 0)?)?, limits),
        _ => fold(all, 1, divide, limits),
    }),
    pure("square", 1..=1, |all, limits| fold(&[all[0], all[0]], 1, multiply, limits)),
    pure("abs", 1..=1, |all, _| Ok(absolute(real(all, 0)?))),
    pure("=", 1..=ANY, |all, _| equal(all)),
    pure("<", 1..=ANY, |all, _| ordered(all, Ordering::is_lt)),
    pure(">", 1..=ANY, |all, _| ordered(all, Ordering::is_gt)),
    pure("<=", 1..=ANY, |all, _| ordered(all, Ordering::is_le)),
    pure(">=", 1..=ANY, |all, _| ordered(all, Ordering::is_ge)),
    pure("zero?", 1..=1, |all, _| equal(&[all[0], &Term::Int(0)])),
    pure("positive?", 1..=1, |all, _| ordered(&[all[0], &Term::Int(0)], Ordering::is_gt)),
    pure("negative?", 1..=1, |all, _| ordered(&[all[0], &Term::Int(0)], Ordering::is_lt)),
    pure("max", 1..=ANY, |all, limits| extremes(all, |a, b| Ok(extreme(a, b, Ordering::Greater)), limits)),
    pure("min", 1..=ANY, |all, limits| extremes(all, |a, b| Ok(extreme(a, b, Ordering::Less)), limits)),
    predicate!("number?", one if one.is_number()),
    predicate!("complex?", one if one.is_number()),
    predicate!("real?", one if one.is_real()),
    predicate!("rational?", one if is_rational(one)),
    pure("exact?", 1..=1, |all, _| Ok(Term::boolean(!is_inexact(number(all, 0)?)))),
    pure("inexact?", 1..=1, |all, _| Ok(Term::boolean(is_inexact(number(all, 0)?)))),
    pure("numerator", 1..=1, |all, _| Ok(as_exact_as(all, Term::integer(rational(all, 0)?.above.into_owned())))),
    pure("denominator", 1..=1, |all, _| Ok(as_exact_as(all, Term::integer(rational(all, 0)?.below.into_owned())))),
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

pub fn number<'t>(all: &[&'t Term], at: usize) -> Result<&'t Term, Refusal> {
    if all[at].is_number() { Ok(all[at]) } else { Err(expected(at, &"a number")) }
}

/// The real and the imaginary part of any number.
pub fn parts(number: &Term) -> [&Term; 2] {
    if let Term::Complex(value) = number { [&value.re, &value.im] } else { [number, &Term::Int(0)] }
}

pub fn complex_float(number: &Term) -> Complex<f64> {
    let [re, im] = parts(number).map(Term::to_float);
    Complex::new(re, im)
}

pub fn real<'t>(all: &[&'t Term], at: usize) -> Result<&'t Term, Refusal> {
    if number(all, at)?.is_real() { Ok(all[at]) } else { Err(expected(at, &"a real number")) }
}

pub fn rational<'t>(all: &[&'t Term], at: usize) -> Result<Fraction<'t>, Refusal> {
    Fraction::of(real(all, at)?).ok_or_else(|| expected(at, &"a finite number"))
}

pub fn is_inexact(number: &Term) -> bool {
    matches!(parts(number)[0], Term::Float(_))
}

pub fn is_rational(term: &Term) -> bool {
    term.is_real() && (!is_inexact(term) || term.to_float().is_finite())
}

/// `result`, made inexact if any of the arguments is.
pub fn as_exact_as(all: &[&Term], result: Term) -> Term {
    if all.iter().any(|one| is_inexact(one)) { Term::float(result.to_float()) } else { result }
}

pub fn within_digits(number: Term, limits: &Limits) -> Computed {
    let bits = match &number {
        Term::Big(value) => value.bits(),
        Term::Ratio(value) => value.numer().bits().max(value.denom().bits()),
        Term::Complex(value) => {
            within_digits(value.re.clone(), limits)?;
            return within_digits(value.im.clone(), limits).map(|_| number);
        }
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
fn fold(all: &[&Term], identity: i64, operation: fn(&Term, &Term) -> Computed, limits: &Limits) -> Computed {
    each(all, Term::is_number, &"a number")?;
    let Some((&first, rest)) = all.split_first() else { return Ok(Term::Int(identity)) };
    rest.iter().try_fold(first.clone(), |so_far, next| within_digits(operation(&so_far, next)?, limits))
}

#[inline(always)]
fn combine(
    (a, b): (&Term, &Term),
    on_small: impl Fn(i64, i64) -> Option<i64>,
    on_floats: impl Fn(f64, f64) -> f64,
    on_fractions: impl Fn([&BigInt; 2], [&BigInt; 2]) -> Term,
    on_complex: fn([&Term; 2], [&Term; 2]) -> Computed,
) -> Computed {
    if let Some(result) = small(&[a, b], on_small) {
        return Ok(result);
    }
    if matches!(a, Term::Complex(_)) || matches!(b, Term::Complex(_)) {
        return on_complex(parts(a), parts(b));
    }
    if is_inexact(a) || is_inexact(b) {
        return Ok(Term::float(on_floats(a.to_float(), b.to_float())));
    }
    let (a, b) = (rational(&[a], 0)?, rational(&[b], 0)?);
    Ok(on_fractions([&a.above, &a.below], [&b.above, &b.below]))
}

/// A sum or a difference. As in Knuth's section 4.5.1, no greatest common divisor is sought of two large results.
fn exact_sum([a, b]: [&BigInt; 2], [c, d]: [&BigInt; 2], join: fn(&BigInt, &BigInt) -> BigInt) -> Term {
    if b.is_one() && d.is_one() {
        return Term::integer(join(a, c));
    }
    let shared = gcd(b, d);
    let own = b / &shared;
    let above = join(&(a * (d / &shared)), &(c * &own));
    let common = gcd(&above, &shared);
    Term::reduced_fraction(above / &common, own * (d / common))
}

fn exact_product([a, b]: [&BigInt; 2], [c, d]: [&BigInt; 2]) -> Term {
    if b.is_one() && d.is_one() {
        return Term::integer(a * c);
    }
    let (first, second) = (gcd(a, d) * d.signum(), gcd(c, b));
    Term::reduced_fraction(a / &first * (c / &second), b / second * (d / first))
}

pub fn add(a: &Term, b: &Term) -> Computed {
    let on_complex = |[a, b]: [&Term; 2], [c, d]: [&Term; 2]| Ok(Term::rectangular(add(a, c)?, add(b, d)?));
    combine((a, b), i64::checked_add, |a, b| a + b, |x, y| exact_sum(x, y, |a, b| a + b), on_complex)
}

pub fn subtract(a: &Term, b: &Term) -> Computed {
    // The exact zero has no sign, so this is negation, even of 0.0.
    if let (Term::Int(0), Term::Float(_)) = (a, b) {
        return Ok(Term::float(-b.to_float()));
    }
    let on_complex = |[a, b]: [&Term; 2], [c, d]: [&Term; 2]| Ok(Term::rectangular(subtract(a, c)?, subtract(b, d)?));
    combine((a, b), i64::checked_sub, |a, b| a - b, |x, y| exact_sum(x, y, |a, b| a - b), on_complex)
}

pub fn multiply(a: &Term, b: &Term) -> Computed {
    combine((a, b), i64::checked_mul, |a, b| a * b, exact_product, complex_product)
}

pub fn divide(a: &Term, b: &Term) -> Computed {
    if matches!(b, Term::Int(0)) {
        return Err(DIVISION_BY_ZERO);
    }
    let evenly = |a: i64, b| (a.checked_rem(b)? == 0).then(|| a / b);
    combine((a, b), evenly, |a, b| a / b, |x, [c, d]| exact_product(x, [d, c]), complex_quotient)
}

fn complex_product(left: [&Term; 2], right: [&Term; 2]) -> Computed {
    let (re, im) = match (left, right) {
        // A real factor only scales, so that an infinite part does not meet a zero and give NaN.
        ([a, b], [c, Term::Int(0)]) | ([c, Term::Int(0)], [a, b]) => (multiply(a, c)?, multiply(b, c)?),
        ([a, b], [c, d]) => (subtract(&multiply(a, c)?, &multiply(b, d)?)?, add(&multiply(a, d)?, &multiply(b, c)?)?),
    };
    Ok(Term::rectangular(re, im))
}

/// Smith's method, which divides by the larger part first so that no square overflows.
fn complex_quotient([a, b]: [&Term; 2], [c, d]: [&Term; 2]) -> Computed {
    if matches!(d, Term::Int(0)) {
        return Ok(Term::rectangular(divide(a, c)?, divide(b, c)?));
    }
    let (one, is_steep) = (Term::Int(1), compare(&absolute(c), &absolute(d)) == Some(Ordering::Less));
    let ratio = if is_steep { divide(c, d)? } else { divide(d, c)? };
    let [x, y] = if is_steep { [&ratio, &one] } else { [&one, &ratio] };
    let dot = |p, q| add(&multiply(p, x)?, &multiply(q, y)?);
    let (scale, cross) = (dot(c, d)?, subtract(&multiply(b, x)?, &multiply(a, y)?)?);
    Ok(Term::rectangular(divide(&dot(a, b)?, &scale)?, divide(&cross, &scale)?))
}

#[inline(never)]
fn difference(all: &[&Term], limits: &Limits) -> Computed {
    match all {
        [_] => subtract(&Term::Int(0), number(all, 0)?),
        _ => fold(all, 0, subtract, limits),
    }
}

pub fn absolute(number: &Term) -> Term {
    match number {
        Term::Int(value) => value.checked_abs().map_or_else(|| Term::integer(-BigInt::from(*value)), Term::Int),
        Term::Big(value) => Term::integer(value.abs()),
        Term::Ratio(value) => Term::reduced_fraction(value.numer().abs(), value.denom().clone()),
        _ => Term::float(number.to_float().abs()),
    }
}

#[inline(always)]
fn ordered(all: &[&Term], holds: fn(Ordering) -> bool) -> Computed {
    if let [Term::Int(a), Term::Int(b)] = all { Ok(Term::boolean(holds(a.cmp(b)))) } else { all_ordered(all, holds) }
}

#[inline(never)]
fn all_ordered(all: &[&Term], holds: fn(Ordering) -> bool) -> Computed {
    (0..all.len()).try_for_each(|at| real(all, at).map(drop))?;
    Ok(Term::boolean(all.windows(2).all(|two| compare(two[0], two[1]).is_some_and(holds))))
}

#[inline(always)]
fn equal(all: &[&Term]) -> Computed {
    if let [Term::Int(a), Term::Int(b)] = all { Ok(Term::boolean(a == b)) } else { all_equal(all) }
}

#[inline(never)]
fn all_equal(all: &[&Term]) -> Computed {
    each(all, Term::is_number, &"a number")?;
    let is_equal = |a, b| compare(a, b) == Some(Ordering::Equal);
    Ok(Term::boolean(
        all.windows(2)
            .map(|two| (parts(two[0]), parts(two[1])))
            .all(|([a, b], [c, d])| is_equal(a, c) && is_equal(b, d)),
    ))
}

fn extremes(all: &[&Term], pick: fn(&Term, &Term) -> Computed, limits: &Limits) -> Computed {
    (0..all.len()).try_for_each(|at| real(all, at).map(drop))?;
    fold(all, 0, pick, limits)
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
