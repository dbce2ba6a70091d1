//! Text as data, for a program's input.

use super::argument::{expected, index, list, symbol, text};
use super::datum::datum;
use super::{Computed, Primitive, Refusal, pure};
use crate::syntax::{FirstTerm, Limits, ReaderOption, ReaderOptions, first_term};
use crate::term::{Symbol, Term, deeper};

pub static PRIMITIVES: &[Primitive] = &[
    pure("read-datum", 3..=3, read),
    pure("string-find", 3..=3, |all, _| {
        let (chars, wanted) = (text(all, 0)?, text(all, 2)?);
        let start = index(all, 1, chars.len() + 1)?;
        let found = chars[start..].iter().position(|c| wanted.contains(c));
        Ok(found.map_or(Term::False, |offset| Term::Int((start + offset) as i64)))
    }),
];

/// How many characters the reader is shown at first. Showing it all that is left would make a loop over a long text
/// quadratic.
const FIRST_WINDOW: usize = 64;

/// How far the reader may look beyond a bar for its partner.
const BAR_LOOKAHEAD: usize = 10_000;

/// For `text start options`: a list of how it went, the datum or a message, the index reached, whether case is
/// now folded, and the brackets that are still open.
fn read(all: &[&Term], limits: &Limits) -> Computed {
    let chars = text(all, 0)?;
    let (start, declared) = (index(all, 1, chars.len() + 1)?, options(all, 2)?);
    let (rest, mut size) = (&chars[start..], FIRST_WINDOW);
    loop {
        let (window, mut options) = (String::from_iter(&rest[..size.min(rest.len())]), declared.clone());
        let found = first_term(window.clone(), &mut options, limits.digits);
        let length =
            if let FirstTerm::Read(_, length) | FirstTerm::Faulty(_, length) = found { length } else { window.len() };
        let margin = if window[..length].contains('|') { BAR_LOOKAHEAD } else { 0 };
        if size < rest.len() && (length + margin >= window.len() || !matches!(found, FirstTerm::Read(..))) {
            size *= 4;
            continue;
        }
        let open = Term::string(if let FirstTerm::Unfinished(_, open) = &found { open } else { "" });
        let (status, result) = match found {
            FirstTerm::Read(syntax, _) => match datum(&with_mutable_literals(&syntax), limits) {
                Err(Refusal::Because(reason)) => ("faulty", Term::string(reason)),
                result => ("read", result?),
            },
            FirstTerm::Absent => ("absent", Term::False),
            FirstTerm::Unfinished(error, _) => ("unfinished", Term::string(&error.message)),
            FirstTerm::Faulty(error, _) => ("faulty", Term::string(&error.message)),
        };
        let end = Term::Int((start + window[..length].chars().count()) as i64);
        let folds_case = Term::boolean(options.has(ReaderOption::FoldCase));
        return Ok(Term::data_list(
            [Term::data_symbol(Symbol::new(status)), result, end, folds_case, open],
            Term::Empty,
        ));
    }
}

fn options(all: &[&Term], at: usize) -> Result<ReaderOptions, Refusal> {
    let mut options = ReaderOptions::default();
    for word in list(all, at)? {
        let enabled = symbol(&[&word], 0).ok().and_then(|word| options.enable(word.text()).ok());
        enabled.ok_or_else(|| expected(at, &"a list of the reader's options"))?;
    }
    Ok(options)
}

/// What a program reads is its own to change, unlike a literal in its text.
fn with_mutable_literals(syntax: &Term) -> Term {
    match syntax {
        Term::Str(text) => Term::mutable_string(text.chars.borrow().to_vec()),
        Term::Bytes(bytes) => Term::mutable_bytes(bytes.bytes.borrow().clone()),
        Term::Pair(first) => deeper(|| {
            let items: Vec<_> = syntax.cells().map(|cell| (with_mutable_literals(&cell.head), cell.span)).collect();
            Term::form(items, with_mutable_literals(syntax.end()), first.stamp())
        }),
        other => other.clone(),
    }
}
