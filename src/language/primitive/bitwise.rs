//! Exact integers as endless strings of bits, in two's complement.

use std::ops::{BitAnd, BitOr, BitXor};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::argument::expected;
use super::number::{bits_within_digits, small};
use super::{ANY, Computed, Primitive, Refusal, pure};
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    pure("bitwise-and", 0..=ANY, |all, _| fold(all, -1, i64::bitand, BigInt::bitand)),
    pure("bitwise-ior", 0..=ANY, |all, _| fold(all, 0, i64::bitor, BigInt::bitor)),
    pure("bitwise-xor", 0..=ANY, |all, _| fold(all, 0, i64::bitxor, BigInt::bitxor)),
    pure("bitwise-not", 1..=1, |all, _| Ok(Term::integer(!bits(all, 0)?))),
    pure("integer-length", 1..=1, |all, _| {
        let value = bits(all, 0)?;
        Ok(Term::Int(if value.is_negative() { !value } else { value }.bits() as i64))
    }),
    pure("arithmetic-shift", 2..=2, |all, limits| {
        if let Some(result) = small(all, shifted) {
            return Ok(result);
        }
        let (value, shift) = (bits(all, 0)?, bits(all, 1)?);
        let distance = shift.magnitude().to_u64().unwrap_or(u64::MAX);
        if shift.is_negative() || value.is_zero() {
            return Ok(Term::integer(&value >> distance.min(value.bits() + 1)));
        }
        bits_within_digits(value.bits() as f64 + distance as f64, limits).map(|()| Term::integer(value << distance))
    }),
];

fn shifted(value: i64, shift: i64) -> Option<i64> {
    match shift {
        -63..0 => Some(value >> -shift),
        0..64 => i64::try_from(i128::from(value) << shift).ok(),
        _ => None,
    }
}

fn bits(all: &[&Term], at: usize) -> Result<BigInt, Refusal> {
    match all[at] {
        Term::Int(value) => Ok(BigInt::from(*value)),
        Term::Big(value) => Ok(BigInt::clone(value)),
        _ => Err(expected(at, &"an exact integer")),
    }
}

fn fold(
    all: &[&Term],
    identity: i64,
    on_small: fn(i64, i64) -> i64,
    operation: fn(BigInt, BigInt) -> BigInt,
) -> Computed {
    if let Some(result) = small(all, |a, b| Some(on_small(a, b))) {
        return Ok(result);
    }
    (0..all.len()).try_fold(identity.into(), |so_far, at| Ok(operation(so_far, bits(all, at)?))).map(Term::integer)
}
