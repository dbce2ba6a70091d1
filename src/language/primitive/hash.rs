//! Hash codes. None depends on an address, so a table lists its keys in the same order in every run.

use std::cell::Cell;

use super::{Primitive, pure};
use crate::term::{Kind, Term};

pub static PRIMITIVES: &[Primitive] =
    &[pure("equal-hash", 1..=1, |all, _| Ok(Term::Int(Sameness::Equal.code(all[0], Some(0)) as i64)))];

pub const CODE_BITS: u32 = 60;

/// Only so many parts of a key count towards its code, since it may be cyclic.
const HASHED_PARTS: usize = 1000;

/// With these seeds, a table of symbols or of strings lists them in the order that Racket does.
const SYMBOL_SEED: u64 = 401_887_359;
const STRING_SEED: u64 = 523_658_599;

#[derive(Clone, Copy, PartialEq)]
pub enum Sameness {
    Equal,
    Eqv,
}

impl Sameness {
    /// A part that is compared by identity may change, so it keeps the first code that it gets. If it has none yet and
    /// there is a `salt`, it gets one now from that and its contents.
    pub fn code(self, key: &Term, salt: Option<i64>) -> u64 {
        let mut pending = Vec::new();
        let mut code = self.visit(key, salt, &mut pending);
        for _ in 0..HASHED_PARTS {
            let Some(part) = pending.pop() else { break };
            code = mix(code, self.visit(&part, salt, &mut pending));
        }
        code & ((1 << CODE_BITS) - 1)
    }

    /// The code of a term, without the parts that it leaves in `pending`.
    fn visit(self, term: &Term, salt: Option<i64>, pending: &mut Vec<Term>) -> u64 {
        let is_by_identity = self == Sameness::Eqv;
        match term {
            Term::Cons(pair) if is_by_identity => return kept_code(&pair.identity_code, &*pair.parts.borrow(), salt),
            Term::Cons(pair) => pending.extend([pair.second(), pair.first()]),
            Term::Object(object) => match &object.kind {
                Kind::Type(_) => {}
                Kind::Table(_) => return kept_code(&object.identity_code, &[], salt),
                kind if is_by_identity || matches!(kind, Kind::Record(its_type) if its_type.is_opaque) => {
                    return kept_code(&object.identity_code, &object.fields.borrow(), salt);
                }
                _ => pending.extend(object.fields.borrow().iter().take(HASHED_PARTS).cloned()),
            },
            Term::Str(text) if is_by_identity && !text.is_constant => return 0,
            Term::Bytes(bytes) if is_by_identity && !bytes.is_constant => return 0,
            _ => {}
        }
        shallow_code(term)
    }
}

fn kept_code(kept: &Cell<u32>, parts: &[Term], salt: Option<i64>) -> u64 {
    if let (0, Some(salt)) = (kept.get(), salt) {
        let code = parts.iter().take(HASHED_PARTS).map(shallow_code).fold(mix(1, salt as u64), mix);
        kept.set(((code ^ code >> 32) as u32).max(1));
    }
    kept.get().into()
}

fn shallow_code(term: &Term) -> u64 {
    match term {
        Term::Int(integer) => *integer as u64,
        Term::Char(code) => *code,
        Term::True => 1,
        Term::Empty => 2,
        Term::Symbol(name) | Term::Marker(name) | Term::Primitive(name) => {
            let text = name.symbol().text().chars();
            text.clone().map(u64::from).fold(SYMBOL_SEED + text.count() as u64, mix)
        }
        Term::Str(text) => text.chars.borrow().iter().fold(STRING_SEED, |code, &c| {
            let code = code.wrapping_add(code.wrapping_add(c.into()) << 10);
            code ^ (code >> 6)
        }),
        Term::Bytes(bytes) => bytes.bytes.borrow().iter().map(|&byte| byte.into()).fold(5, mix),
        Term::Float(_) if term.to_float().is_nan() => 3,
        Term::Float(bits) => mix(0, bits.swap_bytes() ^ bits),
        Term::Big(integer) => integer.iter_u64_digits().fold(0, mix),
        Term::Ratio(ratio) => ratio.numer().iter_u64_digits().chain(ratio.denom().iter_u64_digits()).fold(0, mix),
        Term::Complex(value) => mix(mix(6, shallow_code(&value.re)), shallow_code(&value.im)),
        Term::Cons(_) => 4,
        _ => 0,
    }
}

/// One round of Jenkins's one-at-a-time hash.
fn mix(code: u64, part: u64) -> u64 {
    let code = code.wrapping_add(part).wrapping_mul(1025);
    code ^ (code >> 6)
}
