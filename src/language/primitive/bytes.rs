//! Bytevectors.

use std::cell::RefCell;

use super::argument::{bytes, copied_ranges, expected, index, length, range, repeated, text, within_size};
use super::{ANY, Primitive, Refusal, mutator, predicate, pure};
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    predicate!("bytevector?", Term::Bytes(_)),
    pure("bytevector", 0..=ANY, |all, _| {
        (0..all.len()).map(|at| byte(all, at)).collect::<Result<_, _>>().map(Term::mutable_bytes)
    }),
    pure("make-bytevector", 1..=2, |all, limits| {
        repeated(if all.len() == 2 { byte(all, 1)? } else { 0 }, length(all, 0, limits)?).map(Term::mutable_bytes)
    }),
    pure("bytevector-length", 1..=1, |all, _| Ok(Term::Int(bytes(all, 0)?.len() as i64))),
    pure("bytevector-u8-ref", 2..=2, |all, _| {
        let bytes = bytes(all, 0)?;
        Ok(Term::Int(bytes[index(all, 1, bytes.len())?].into()))
    }),
    mutator!("bytevector-u8-set!", 3..=3, set),
    mutator!("bytevector-copy!", 3..=5, copy_into),
    pure("bytevector-copy", 1..=3, |all, _| part(all).map(Term::mutable_bytes)),
    pure("bytevector-append", 0..=ANY, |all, limits| {
        let mut joined = Vec::new();
        for at in 0..all.len() {
            joined.extend_from_slice(&bytes(all, at)?);
            within_size(joined.len(), limits)?;
        }
        Ok(Term::mutable_bytes(joined))
    }),
    pure("utf8->string", 1..=3, |all, _| {
        let text = String::from_utf8(part(all)?).map_err(|_| expected(0, &"bytes that are UTF-8"))?;
        Ok(Term::mutable_string(text.chars().collect()))
    }),
    pure("string->utf8", 1..=3, |all, limits| {
        let chars = text(all, 0)?;
        let encoded = String::from_iter(&chars[range(all, 1, chars.len())?]).into_bytes();
        within_size(encoded.len(), limits).map(|_| Term::mutable_bytes(encoded))
    }),
];

fn byte(all: &[&Term], at: usize) -> Result<u8, Refusal> {
    all[at].as_byte().ok_or_else(|| expected(at, &"an exact integer from 0 to 255"))
}

/// The bytes of the first argument between an optional start and end.
fn part(all: &[&Term]) -> Result<Vec<u8>, Refusal> {
    let bytes = bytes(all, 0)?;
    Ok(bytes[range(all, 1, bytes.len())?].to_vec())
}

fn mutable<'t>(all: &[&'t Term]) -> Result<&'t RefCell<Vec<u8>>, Refusal> {
    match all[0] {
        Term::Bytes(bytes) if bytes.is_constant => Err(expected(0, &"a bytevector that is not a constant")),
        Term::Bytes(bytes) => Ok(&bytes.bytes),
        _ => Err(expected(0, &"a bytevector")),
    }
}

fn set(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let bytes = mutable(all)?;
    let (at, new) = (index(all, 1, bytes.borrow().len())?, byte(all, 2)?);
    Ok(move || bytes.borrow_mut()[at] = new)
}

fn copy_into(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (to, from) = (mutable(all)?, bytes(all, 2)?);
    let (target, source) = copied_ranges(all, to.borrow().len(), from.len())?;
    // The two may be one bytevector.
    let copied = from[source].to_vec();
    Ok(move || to.borrow_mut()[target].copy_from_slice(&copied))
}
