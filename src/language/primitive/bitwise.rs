//! Exact integers as endless strings of bits, in two's complement.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::argument::expected;
use super::number::bits_within_digits;
use super::{ANY, Computed, Primitive, Refusal, pure};
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    pure("bitwise-and", 0..=ANY, |all, _| fold(all, -1, |a, b| a & b)),
    pure("bitwise-ior", 0..=ANY, |all, _| fold(all, 0, |a, b| a | b)),
    pure("bitwise-xor", 0..=ANY, |all, _| fold(all, 0, |a, b| a ^ b)),
    pure("bitwise-not", 1..=1, |all, _| Ok(Term::integer(!bits(all, 0)?))),
    pure("integer-length", 1..=1, |all, _| {
        let value = bits(all, 0)?;
        Ok(Term::Int(if value.is_negative() { !value } else { value }.bits() as i64))
    }),
    pure("arithmetic-shift", 2..=2, |all, limits| {
        let (value, shift) = (bits(all, 0)?, bits(all, 1)?);
        let distance = shift.magnitude().to_u64().unwrap_or(u64::MAX);
        if shift.is_negative() || value.is_zero() {
            return Ok(Term::integer(&value >> distance.min(value.bits() + 1)));
        }
        bits_within_digits(value.bits() as f64 + distance as f64, limits).map(|()| Term::integer(value << distance))
    }),
];

fn bits(all: &[&Term], at: usize) -> Result<BigInt, Refusal> {
    match all[at] {
        Term::Int(value) => Ok(BigInt::from(*value)),
        Term::Big(value) => Ok(BigInt::clone(value)),
        _ => Err(expected(at, &"an exact integer")),
    }
}

fn fold(all: &[&Term], identity: i64, operation: fn(BigInt, BigInt) -> BigInt) -> Computed {
    (0..all.len()).try_fold(identity.into(), |so_far, at| Ok(operation(so_far, bits(all, at)?))).map(Term::integer)
}
