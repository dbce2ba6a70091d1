//! Searching, splitting and joining strings.

use super::argument::{expected, index, range, text, within_size};
use super::sequence::{Sequence, position};
use super::{Primitive, pure};
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    pure("string-search", 2..=4, |all, _| {
        let (chars, wanted) = (text(all, 0)?, text(all, 1)?);
        let within = range(all, 2, chars.len())?;
        position(search(&chars[within.clone()], &wanted).map(|at| within.start + at))
    }),
    pure("string-search-backward", 2..=4, |all, _| {
        let (chars, wanted) = (text(all, 0)?, text(all, 1)?);
        let within = range(all, 2, chars.len())?;
        position((within.start..=within.end).rfind(|&at| chars[at..within.end].starts_with(&wanted)))
    }),
    pure("string-split", 2..=3, |all, _| {
        let (chars, separator) = (text(all, 0)?, text(all, 1)?);
        if separator.is_empty() {
            return Err(expected(1, &"a string that is not empty"));
        }
        let most = if all.len() == 3 { index(all, 2, usize::MAX >> 1)? } else { usize::MAX };
        let (mut parts, mut rest) = (Vec::new(), &chars[..]);
        while parts.len() < most
            && let Some(at) = search(rest, &separator)
        {
            parts.push(Term::constant_string(rest[..at].to_vec()));
            rest = &rest[at + separator.len()..];
        }
        parts.push(Term::constant_string(rest.to_vec()));
        Ok(Term::vector(parts))
    }),
    pure("string-words", 2..=2, |all, _| {
        let (chars, separators) = (text(all, 0)?, text(all, 1)?);
        let words = chars.split(|c| separators.contains(c)).filter(|word| !word.is_empty());
        Ok(Term::vector(words.map(|word| Term::constant_string(word.to_vec())).collect()))
    }),
    pure("string-trim", 3..=3, |all, _| {
        let (chars, leading, trailing) = (text(all, 0)?, text(all, 1)?, text(all, 2)?);
        let rest = &chars[chars.iter().take_while(|c| leading.contains(c)).count()..];
        let end = rest.iter().rposition(|c| !trailing.contains(c)).map_or(0, |last| last + 1);
        Ok(Term::constant_string(rest[..end].to_vec()))
    }),
    pure("string-join", 2..=2, |all, limits| {
        let (parts, separator, mut chars) = (Sequence::of(all, 0)?, text(all, 1)?, Vec::new());
        for at in 0..parts.len() {
            let Term::Str(part) = parts.item(at) else { return Err(expected(0, &"a sequence of strings")) };
            chars.extend_from_slice(if at == 0 { &[] } else { &separator });
            chars.extend_from_slice(&part.chars.borrow());
            within_size(chars.len(), limits)?;
        }
        Ok(Term::constant_string(chars))
    }),
    pure("string-count", 2..=2, |all, _| {
        let is_of: fn(char) -> bool = match String::from_iter(&*text(all, 1)?).as_str() {
            "ascii" => |c| c.is_ascii(),
            "alphabetic" => char::is_alphabetic,
            "alphanumeric" => char::is_alphanumeric,
            "numeric" => char::is_numeric,
            "digit" => |c| super::character::digit_value(c).is_some(),
            "upper-case" => char::is_uppercase,
            "lower-case" => char::is_lowercase,
            "printable" => is_printable,
            _ => return Err(expected(1, &"the name of a class of characters")),
        };
        position(Some(text(all, 0)?.iter().filter(|&&c| is_of(c)).count()))
    }),
];

fn search(chars: &[char], wanted: &[char]) -> Option<usize> {
    let Some(first) = wanted.first() else { return Some(0) };
    chars.windows(wanted.len()).position(|window| window[0] == *first && window == wanted)
}

/// The standard library tells this only by what it escapes. A mark that combines is escaped only at the start.
fn is_printable(c: char) -> bool {
    if c.is_ascii() { !c.is_ascii_control() } else { String::from_iter([' ', c]).escape_debug().count() == 2 }
}
