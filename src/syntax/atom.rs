//! What one whole word means: a literal, or else a name.

use super::Diagnostic;
use crate::term::number::{self, NotNumber};
use crate::term::{CHARACTER_NAMES, Term};

/// Older spellings, which are read but never written.
const CHARACTER_ALIASES: [(&str, char); 6] =
    [("vtab", '\x0b'), ("nul", '\0'), ("esc", '\x1b'), ("linefeed", '\n'), ("page", '\x0c'), ("rubout", '\x7f')];

/// The term that `word` spells. An error has no span, since the word's place is not known here.
pub fn atom(word: &str, max_digits: usize) -> Result<Term, Diagnostic> {
    atom_with(word, max_digits, false)
}

pub(super) fn atom_with(word: &str, max_digits: usize, has_exact_decimals: bool) -> Result<Term, Diagnostic> {
    match number::parse_with(word, 10, max_digits, has_exact_decimals) {
        Ok(number) => Ok(number),
        Err(NotNumber::Undefined) => Err(Diagnostic::invalid("this number has no value")
            .note("a denominator cannot be zero, and an exact number must be finite")),
        Err(NotNumber::TooManyDigits) => {
            Err(Diagnostic::limit(format!("this number has more than {max_digits} digits"), "--max-digits"))
        }
        Err(NotNumber::Other) if word.starts_with('#') => hash_syntax(word),
        Err(NotNumber::Other) => Ok(Term::name(word)),
    }
}

fn hash_syntax(word: &str) -> Result<Term, Diagnostic> {
    let is = |spelling: &str| word.eq_ignore_ascii_case(spelling);
    match word.split_at_checked(2) {
        _ if is("#t") || is("#true") => Ok(Term::True),
        _ if is("#f") || is("#false") => Ok(Term::False),
        Some(("#\\", name)) => character(name).map(Term::character),
        Some(("#!", name)) if !name.is_empty() => Ok(Term::marker(name)),
        Some(("#:", name)) if !name.is_empty() => Ok(Term::keyword(name)),
        Some(("#%", _)) => Ok(Term::name(word)),
        Some((prefix, _)) if prefix.ends_with(|c: char| "bodxei".contains(c.to_ascii_lowercase())) => {
            Err(Diagnostic::invalid("malformed number").note(format!("`{prefix}` starts a number")))
        }
        _ => Err(Diagnostic::invalid("unknown `#` syntax")
            .note(r"expected `#t`, `#f`, a character such as `#\a`, a vector `#(…)` or a number such as `#xff`")),
    }
}

fn character(name: &str) -> Result<char, Diagnostic> {
    if let Ok(itself) = name.parse() {
        return Ok(itself);
    }
    let mut known = CHARACTER_NAMES.iter().chain(&CHARACTER_ALIASES);
    if let Some(&(_, named)) = known.find(|(spelling, _)| spelling.eq_ignore_ascii_case(name)) {
        return Ok(named);
    }
    let code =
        name.strip_prefix(['x', 'X', 'u', 'U']).map(|digits| (digits, 16)).or((name.len() == 3).then_some((name, 8)));
    match code.filter(|&(digits, radix)| digits.chars().all(|c| c.is_digit(radix))) {
        Some((digits, radix)) => (u32::from_str_radix(digits, radix).ok().and_then(char::from_u32))
            .ok_or_else(|| Diagnostic::invalid("no Unicode character has this code")),
        None => Err(Diagnostic::invalid("unknown character name")
            .note(r"expected one character, a name such as `#\space`, or a code such as `#\x3bb`")
            .suggest(name, CHARACTER_NAMES.map(|(spelling, _)| spelling))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn atoms_are_written_as_they_are_read() {
        for word in r"#t #\a #\( #\x #\space #\null #\x1 #\xa0 #\λ #!eof #:key #%app 1-2i +i 1+ ... -1/2".split(' ') {
            assert_eq!(atom(word, 10).unwrap().to_string(), word);
        }
        assert_eq!(atom(r"#\x3bb", 10).unwrap().as_character(), Some('λ'));
    }

    #[test]
    fn errors_say_what_is_wrong() {
        let cases = [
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
