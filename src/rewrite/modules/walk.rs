//! The calls that go through all of some syntax, which a metafunction would do slowly, and without its places.

use regex_lite::Regex;

use crate::term::{Symbol, Term, deeper};

/// The forms in some syntax that start with one of `heads`, in order, but for those inside one that starts with a barrier.
pub fn subforms(syntax: &Term, heads: &Term, barriers: &Term) -> Term {
    let (mut found, mut pending) = (Vec::new(), vec![syntax]);
    while let Some(form) = pending.pop() {
        found.extend(starts_with_one_of(form, heads).then(|| form.clone()));
        if !starts_with_one_of(form, barriers) {
            let first = pending.len();
            pending.extend(form.cells().map(|cell| &cell.head));
            pending[first..].reverse();
        }
    }
    Term::list(found)
}

pub fn starts_with_one_of(form: &Term, heads: &Term) -> bool {
    let head = form.as_pair().and_then(|cell| cell.head.as_symbol());
    head.is_some() && heads.cells().any(|name| name.head.as_symbol() == head)
}

/// The syntax with the pattern replaced in each name that has it, or `None` if no name has.
pub fn respelled(syntax: &Term, pattern: &Regex, replacement: &str) -> Option<Term> {
    if let Term::Name(name) = syntax {
        let text = Some(name.symbol().text()).filter(|text| pattern.is_match(text))?;
        return Some(Term::Name(name.respelled(Symbol::new(&pattern.replace(text, replacement)))));
    }
    let parts: Vec<_> = syntax.cells().map(|cell| deeper(|| respelled(&cell.head, pattern, replacement))).collect();
    let stamp = syntax.as_pair().filter(|_| parts.iter().any(Option::is_some))?.stamp();
    let parts = syntax.cells().zip(parts).map(|(cell, part)| (part.unwrap_or_else(|| cell.head.clone()), cell.span));
    Some(Term::form(parts.collect::<Vec<_>>(), syntax.end().clone(), stamp))
}
