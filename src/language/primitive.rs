//! The metalanguage's operations on atoms.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::Limits;
use crate::term::Term;

pub struct Primitive {
    pub name: &'static str,
    pub arity: usize,
    /// The second argument of a unary primitive is ignored.
    pub apply: fn(&Term, &Term, &Limits) -> Outcome,
}

pub enum Refusal {
    /// The rule that made the call does not apply.
    Undefined,
    TooManyDigits,
    TooLong,
}

type Outcome = Result<Term, Refusal>;

const fn unary(name: &'static str, apply: fn(&Term, &Term, &Limits) -> Outcome) -> Primitive {
    Primitive { name, arity: 1, apply }
}

const fn binary(name: &'static str, apply: fn(&Term, &Term, &Limits) -> Outcome) -> Primitive {
    Primitive { name, arity: 2, apply }
}

pub static PRIMITIVES: [Primitive; 23] = [
    binary("+", |a, b, limits| arithmetic(a, b, limits, i64::checked_add, |a, b| a + b)),
    binary("-", |a, b, limits| arithmetic(a, b, limits, i64::checked_sub, |a, b| a - b)),
    binary("*", |a, b, limits| arithmetic(a, b, limits, i64::checked_mul, |a, b| a * b)),
    binary("quotient", |a, b, limits| arithmetic(a, nonzero(b)?, limits, i64::checked_div, |a, b| a / b)),
    binary("remainder", |a, b, limits| arithmetic(a, nonzero(b)?, limits, i64::checked_rem, |a, b| a % b)),
    binary("modulo", |a, b, limits| arithmetic(a, nonzero(b)?, limits, floored_remainder, Integer::mod_floor)),
    binary("expt", power),
    binary("<", |a, b, _| compare(a, b, Ordering::is_lt)),
    binary(">", |a, b, _| compare(a, b, Ordering::is_gt)),
    binary("<=", |a, b, _| compare(a, b, Ordering::is_le)),
    binary(">=", |a, b, _| compare(a, b, Ordering::is_ge)),
    binary("=", |a, b, _| compare(a, b, Ordering::is_eq)),
    unary("not", |a, _, _| Ok(Term::boolean(!truth(a)))),
    binary("and", |a, b, _| Ok(Term::boolean(truth(a) && truth(b)))),
    binary("or", |a, b, _| Ok(Term::boolean(truth(a) || truth(b)))),
    binary("string-append", concatenate),
    unary("string-length", |a, _, _| Ok(Term::Int(text(a)?.chars().count() as i64))),
    binary("string-take", |a, b, _| Ok(Term::string(split(a, b)?.0))),
    binary("string-drop", |a, b, _| Ok(Term::string(split(a, b)?.1))),
    unary("number->string", |a, _, _| Ok(Term::string(big(a)?.to_string()))),
    unary("symbol->string", |a, _, _| Ok(Term::string(a.as_symbol().ok_or(Refusal::Undefined)?.text()))),
    unary("get", |a, _, _| if let Term::Cell(cell) = a { Ok(cell.get()) } else { Err(Refusal::Undefined) }),
    binary("same?", |a, b, _| Ok(Term::boolean(a.same(b)))),
];

impl Primitive {
    pub fn named(name: &str) -> Option<&'static Primitive> {
        PRIMITIVES.iter().find(|primitive| primitive.name == name)
    }

    /// Whether it is undefined on some arguments of the right kind.
    pub fn is_partial(&self) -> bool {
        matches!(self.name, "quotient" | "remainder" | "modulo" | "expt" | "string-take" | "string-drop")
    }

    /// For an operation that takes any number of arguments: its result for none.
    pub fn unit(&self) -> Option<Term> {
        match self.name {
            "+" => Some(Term::Int(0)),
            "*" => Some(Term::Int(1)),
            "and" | "or" => Some(Term::boolean(self.name == "and")),
            "string-append" => Some(Term::string("")),
            _ => None,
        }
    }
}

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
        return Err(Refusal::Undefined);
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
        (Term::Str(a), Term::Str(b)) => a.cmp(b),
        _ => big(a)?.cmp(&big(b)?),
    })))
}

fn concatenate(a: &Term, b: &Term, limits: &Limits) -> Outcome {
    let (a, b) = (text(a)?, text(b)?);
    if a.len() + b.len() > limits.size { Err(Refusal::TooLong) } else { Ok(Term::string([a, b].concat())) }
}

fn split<'t>(string: &'t Term, count: &Term) -> Result<(&'t str, &'t str), Refusal> {
    let (string, count) = (text(string)?, usize::try_from(&*big(count)?).map_err(|_| Refusal::Undefined)?);
    let mut boundaries = string.char_indices().map(|(at, _)| at).chain([string.len()]);
    Ok(string.split_at(boundaries.nth(count).ok_or(Refusal::Undefined)?))
}

fn truth(term: &Term) -> bool {
    !matches!(term, Term::False)
}

fn nonzero(term: &Term) -> Result<&Term, Refusal> {
    if matches!(term, Term::Int(0)) { Err(Refusal::Undefined) } else { Ok(term) }
}

fn big(term: &Term) -> Result<Cow<'_, BigInt>, Refusal> {
    match term {
        Term::Int(value) => Ok(Cow::Owned(BigInt::from(*value))),
        Term::Big(value) => Ok(Cow::Borrowed(value)),
        _ => Err(Refusal::Undefined),
    }
}

fn text(term: &Term) -> Result<&str, Refusal> {
    if let Term::Str(text) = term { Ok(text) } else { Err(Refusal::Undefined) }
}
