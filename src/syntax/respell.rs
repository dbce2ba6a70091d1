//! Literals as they must be written for a reader with options to give them back.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::{ReaderOption, ReaderOptions};
use crate::term::{Term, deeper};

/// A fraction that needs more places than this is written as a fraction.
const MAX_PLACES: u32 = 30;

impl ReaderOptions {
    /// `term`, for printing only. Each literal that this reader would misread is replaced by its spelling.
    pub fn respelled(&self, term: &Term) -> Term {
        let options = [ReaderOption::ExactDecimals, ReaderOption::CEscapes, ReaderOption::LongBooleans];
        if options.into_iter().any(|option| self.has(option)) { self.respell(term) } else { term.clone() }
    }

    fn respell(&self, term: &Term) -> Term {
        let Term::Pair(_) = term else {
            return self.spelling(term).map_or_else(|| term.clone(), |text| Term::verbatim(&text));
        };
        let cells: Vec<_> = term.cells().collect();
        deeper(|| {
            cells.iter().rfold(self.respell(term.end()), |tail, cell| {
                Term::cons(self.respell(&cell.head), cell.span, tail, cell.stamp())
            })
        })
    }

    fn spelling(&self, atom: &Term) -> Option<String> {
        let has_exact_decimals = self.has(ReaderOption::ExactDecimals);
        match atom {
            Term::True if self.has(ReaderOption::LongBooleans) => Some("#true".into()),
            Term::False if self.has(ReaderOption::LongBooleans) => Some("#false".into()),
            Term::Float(_) if has_exact_decimals => Some(format!("#i{atom}")),
            Term::Complex(value) if has_exact_decimals && matches!(value.re, Term::Float(_)) => {
                Some(format!("#i{atom}"))
            }
            Term::Ratio(value) if has_exact_decimals => decimal(value),
            Term::Str(text) if self.has(ReaderOption::CEscapes) => with_c_escapes(&text.chars.borrow()),
            _ => None,
        }
    }
}

/// The digits of a fraction whose decimal expansion ends.
pub fn decimal(value: &BigRational) -> Option<String> {
    let (places, digits) = (1..=MAX_PLACES).find_map(|places| {
        let (digits, rest) = (value.numer().abs() * BigInt::from(10).pow(places)).div_rem(value.denom());
        rest.is_zero().then_some((places as usize, digits))
    })?;
    let digits = format!("{digits:0>width$}", width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    Some(format!("{}{whole}.{fraction}", if value.is_negative() { "-" } else { "" }))
}

/// The string's spelling, if it has a character that is written by its code.
fn with_c_escapes(chars: &[char]) -> Option<String> {
    let is_coded = |c: char| c.is_control() && !"\n\t\r\x07\x08".contains(c);
    let spelled = |&c: &char| match Term::string(c.to_string()).to_string() {
        _ if is_coded(c) => format!("\\u{:04X}", u32::from(c)),
        quoted => quoted[1..quoted.len() - 1].to_owned(),
    };
    chars.iter().any(|&c| is_coded(c)).then(|| format!("\"{}\"", chars.iter().map(spelled).collect::<String>()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{FirstTerm, first_term};

    #[test]
    fn a_respelled_term_reads_back() {
        let mut options = ReaderOptions::default();
        for word in ["exact-decimals", "c-escapes", "long-booleans", "tags"] {
            options.enable(word).unwrap();
        }
        let text = r#"(0.1 -0.025 1/3 #i1.5 #i1.0+2.0i #true '#(#false 12.5) "\u001B\n" #rx"a" #&2)"#;
        let FirstTerm::Read(term, _) = first_term(text.to_owned(), &mut options, 99) else { panic!("unread") };
        assert_eq!(options.respelled(&term).to_string(), text);
    }
}
