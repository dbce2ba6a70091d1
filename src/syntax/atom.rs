//! What one whole word means: a literal, or else a name.

use super::Fault;
use crate::term::number::{self, NotNumber};
use crate::term::{CHARACTER_NAMES, Term};

/// Older spellings, which are read but never written.
const CHARACTER_ALIASES: [(&str, char); 5] =
    [("nul", '\0'), ("esc", '\x1b'), ("linefeed", '\n'), ("page", '\x0c'), ("rubout", '\x7f')];

/// The term that `word` spells. A fault has no span, since the word's place is not known here.
pub fn atom(word: &str, max_digits: usize) -> Result<Term, Fault> {
    match number::parse(word, 10, max_digits) {
        Ok(number) => Ok(number),
        Err(NotNumber::Complex) => Err(Fault::invalid("complex numbers are not supported")),
        Err(NotNumber::Undefined) => Err(Fault::invalid("this number has no value")
            .note("a denominator cannot be zero, and an exact number must be finite")),
        Err(NotNumber::TooManyDigits) => {
            Err(Fault::limit(format!("this number has more than {max_digits} digits"), "--max-digits"))
        }
        Err(NotNumber::Other) if word.starts_with('#') => hash_syntax(word),
        Err(NotNumber::Other) => Ok(Term::name(word)),
    }
}

fn hash_syntax(word: &str) -> Result<Term, Fault> {
    let is = |spelling: &str| word.eq_ignore_ascii_case(spelling);
    match word.split_at_checked(2) {
        _ if is("#t") || is("#true") => Ok(Term::True),
        _ if is("#f") || is("#false") => Ok(Term::False),
        _ if is("#u8") || is("#vu8") => Err(Fault::invalid("bytevectors are not supported")),
        Some(("#\\", name)) => character(name).map(Term::character),
        Some(("#!", name)) if !name.is_empty() => Ok(Term::marker(name)),
        Some(("#:", name)) if !name.is_empty() => Ok(Term::name(word)),
        Some((prefix, _)) if prefix.ends_with(|c: char| "bodxei".contains(c.to_ascii_lowercase())) => {
            Err(Fault::invalid("malformed number").note(format!("`{prefix}` starts a number")))
        }
        _ => Err(Fault::invalid("unknown `#` syntax")
            .note(r"expected `#t`, `#f`, a character such as `#\a`, a vector `#(…)` or a number such as `#xff`")),
    }
}

fn character(name: &str) -> Result<char, Fault> {
    if let Ok(itself) = name.parse() {
        return Ok(itself);
    }
    let mut known = CHARACTER_NAMES.iter().chain(&CHARACTER_ALIASES);
    if let Some(&(_, named)) = known.find(|(spelling, _)| spelling.eq_ignore_ascii_case(name)) {
        return Ok(named);
    }
    match name.strip_prefix(['x', 'X']).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit())) {
        Some(digits) => (u32::from_str_radix(digits, 16).ok().and_then(char::from_u32))
            .ok_or_else(|| Fault::invalid("no Unicode character has this code")),
        None => Err(Fault::invalid("unknown character name")
            .note(r"expected one character, a name such as `#\space`, or a code such as `#\x3bb`")
            .suggest(name, CHARACTER_NAMES.map(|(spelling, _)| spelling))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn atoms_are_written_as_they_are_read() {
        for word in r"#t #\a #\( #\x #\space #\null #\x1 #\xa0 #\λ #!eof #:key 1+ ... -1/2".split(' ') {
            assert_eq!(atom(word, 10).unwrap().to_string(), word);
        }
        assert_eq!(atom(r"#\x3bb", 10).unwrap().as_character(), Some('λ'));
    }

    #[test]
    fn faults_say_what_is_wrong() {
        let cases = [
            ("1+2i", "complex"),
            ("#u8", "bytevectors"),
            ("#", "unknown `#`"),
            ("#λ", "unknown `#`"),
            ("#xg", "malformed"),
            (r"#\", "character name"),
            (r"#\xd800", "Unicode"),
            ("12345678901", "more than 10 digits"),
        ];
        for (word, expected) in cases {
            assert!(atom(word, 10).is_err_and(|fault| fault.message.contains(expected)), "{word}");
        }
    }
}
