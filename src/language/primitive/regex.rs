//! Regular expressions over strings, in the syntax of the `regex-lite` crate. Positions count characters.

use std::cell::RefCell;
use std::iter::once;

use hashbrown::HashMap;
use regex_lite::Regex;

use super::argument::text;
use super::{Computed, Primitive, Refusal, pure};
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    pure("regex-fault", 1..=1, |all, _| {
        Ok(compiled(text(all, 0)?.iter().collect())
            .map_or_else(|fault| Term::string(fault.to_string()), |_| Term::False))
    }),
    pure("regex-search", 2..=2, |all, _| search(all, 1)),
    pure("regex-search-all", 2..=2, |all, _| search(all, usize::MAX)),
];

/// So many compiled expressions are kept, for the loops that use one again and again.
const REMEMBERED: usize = 64;

fn compiled(pattern: String) -> Result<Regex, regex_lite::Error> {
    thread_local!(static COMPILED: RefCell<HashMap<String, Regex>> = RefCell::default());
    COMPILED.with_borrow_mut(|known| {
        if let Some(regex) = known.get(&pattern) {
            return Ok(regex.clone());
        }
        if known.len() == REMEMBERED {
            known.clear();
        }
        let regex = Regex::new(&pattern)?;
        known.insert(pattern, regex.clone());
        Ok(regex)
    })
}

/// A list of up to `most` matches that do not overlap. Each is a list, of `(start . end)` or `#f` for each group.
fn search(all: &[&Term], most: usize) -> Computed {
    let regex = compiled(text(all, 0)?.iter().collect()).map_err(|_| Refusal::Because(&"the pattern is not valid"))?;
    let subject: String = text(all, 1)?.iter().collect();
    let boundaries: Vec<usize> = subject.char_indices().map(|(at, _)| at).chain(once(subject.len())).collect();
    let position = |byte: usize| boundaries.partition_point(|&boundary| boundary < byte);
    let (mut matches, mut from) = (Vec::new(), 0);
    while matches.len() < most
        && let Some(groups) = boundaries.get(from).and_then(|&byte| regex.captures_at(&subject, byte))
        && let Some(whole) = groups.get(0)
    {
        from = position(whole.end()) + usize::from(whole.is_empty());
        let bound = |byte| Term::Int(position(byte) as i64);
        let span = |group: regex_lite::Match| Term::data_pair(bound(group.start()), bound(group.end()));
        let spans: Vec<Term> = groups.iter().map(|group| group.map_or(Term::False, span)).collect();
        matches.push(Term::data_list(spans, Term::Empty));
    }
    Ok(Term::data_list(matches, Term::Empty))
}
