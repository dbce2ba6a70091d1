//! Unicode characters.

use super::argument::{chain, character, expected};
use super::{ANY, Computed, Primitive, predicate, pure};
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    predicate!("char?", Term::Char(_)),
    pure("char->integer", 1..=1, |all, _| Ok(Term::Int(u32::from(character(all, 0)?).into()))),
    pure("integer->char", 1..=1, |all, _| {
        let code = if let Term::Int(code) = all[0] { u32::try_from(*code).ok() } else { None };
        code.and_then(char::from_u32).map(Term::character).ok_or_else(|| expected(0, &"a Unicode scalar value"))
    }),
    pure("char=?", 1..=ANY, |all, _| ordered(all, char::eq)),
    pure("char<?", 1..=ANY, |all, _| ordered(all, char::lt)),
    pure("char>?", 1..=ANY, |all, _| ordered(all, char::gt)),
    pure("char<=?", 1..=ANY, |all, _| ordered(all, char::le)),
    pure("char>=?", 1..=ANY, |all, _| ordered(all, char::ge)),
    pure("char-ci=?", 1..=ANY, |all, _| ordered_folded(all, char::eq)),
    pure("char-ci<?", 1..=ANY, |all, _| ordered_folded(all, char::lt)),
    pure("char-ci>?", 1..=ANY, |all, _| ordered_folded(all, char::gt)),
    pure("char-ci<=?", 1..=ANY, |all, _| ordered_folded(all, char::le)),
    pure("char-ci>=?", 1..=ANY, |all, _| ordered_folded(all, char::ge)),
    pure("char-alphabetic?", 1..=1, |all, _| Ok(Term::boolean(character(all, 0)?.is_alphabetic()))),
    pure("char-numeric?", 1..=1, |all, _| Ok(Term::boolean(digit_value(character(all, 0)?).is_some()))),
    pure("char-whitespace?", 1..=1, |all, _| Ok(Term::boolean(character(all, 0)?.is_whitespace()))),
    pure("char-upper-case?", 1..=1, |all, _| Ok(Term::boolean(character(all, 0)?.is_uppercase()))),
    pure("char-lower-case?", 1..=1, |all, _| Ok(Term::boolean(character(all, 0)?.is_lowercase()))),
    pure("digit-value", 1..=1, |all, _| Ok(digit_value(character(all, 0)?).map_or(Term::False, Term::Int))),
    pure("char-upcase", 1..=1, |all, _| Ok(Term::character(upcase(character(all, 0)?)))),
    pure("char-downcase", 1..=1, |all, _| Ok(Term::character(downcase(character(all, 0)?)))),
    pure("char-foldcase", 1..=1, |all, _| Ok(Term::character(foldcase(character(all, 0)?)))),
];

/// The zero of each run of ten decimal digits. The standard library cannot tell these from numerals such as `½`.
const ZEROS: &[u32] = &[
    0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xde6, 0xe50, 0xed0,
    0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90, 0x1b50, 0x1bb0, 0x1c40, 0x1c50, 0xa620,
    0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10, 0x104a0, 0x10d30, 0x11066, 0x110f0, 0x11136, 0x111d0,
    0x112f0, 0x11450, 0x114d0, 0x11650, 0x116c0, 0x11730, 0x118e0, 0x11950, 0x11c50, 0x11d50, 0x11da0, 0x16a60,
    0x16ac0, 0x16b50, 0x1d7ce, 0x1d7d8, 0x1d7e2, 0x1d7ec, 0x1d7f6, 0x1e140, 0x1e2f0, 0x1e950, 0x1fbf0,
];

fn ordered(all: &[&Term], related: fn(&char, &char) -> bool) -> Computed {
    chain(all, |at| character(all, at), related)
}

fn ordered_folded(all: &[&Term], related: fn(&char, &char) -> bool) -> Computed {
    chain(all, |at| character(all, at).map(foldcase), related)
}

pub fn digit_value(c: char) -> Option<i64> {
    let code = u32::from(c);
    let zero = ZEROS[..ZEROS.partition_point(|&zero| zero <= code)].last()?;
    (code - zero < 10).then(|| (code - zero).into())
}

/// A character whose capital is several, as that of `ß` is, stays as it is. But a Greek letter with an iota below it
/// has a title-case form, which Unicode gives as its simple capital.
fn upcase(c: char) -> char {
    let (mut capital, later) = (c.to_uppercase(), |offset| char::from_u32(u32::from(c) + offset));
    let simple = match c {
        'ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ' => later(8),
        'ᾳ' | 'ῃ' | 'ῳ' => later(9),
        _ => capital.next().filter(|_| capital.len() == 0),
    };
    simple.unwrap_or(c)
}

fn downcase(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

/// Going by way of the capital unites variants such as `σ` and `ς`. The Turkish `İ` and `ı` stay apart from `i`.
fn foldcase(c: char) -> char {
    if matches!(c, 'İ' | 'ı') { c } else { downcase(upcase(c)) }
}

/// Folding in a string, where one character may become several.
pub fn foldcase_fully(chars: &[char]) -> Vec<char> {
    let mut folded = Vec::with_capacity(chars.len());
    for &c in chars {
        match c {
            'ı' => folded.push(c),
            _ => folded.extend(c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase)),
        }
    }
    folded
}
