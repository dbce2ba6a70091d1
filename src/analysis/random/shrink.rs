//! Making a failing term as small as it can be while it still fails.

use std::cmp::Reverse;

use crate::term::{Span, Term, deeper};

/// One change that makes a term smaller.
struct Shrinking<'t> {
    old: &'t Term,
    new: Term,
    /// Where `old` is. With none, every copy of it is replaced, as a type must be.
    path: Option<Vec<u32>>,
}

/// `spares` are small terms to put in place of larger ones. `fails` is asked at most `tries` times.
pub fn shrink<T>(
    (mut term, mut failure): (Term, T),
    spares: &[Term],
    tries: usize,
    mut fails: impl FnMut(&Term) -> Option<T>,
) -> (Term, T) {
    let mut tries = 0..tries;
    loop {
        let mut edits = Vec::new();
        gather(&term, &term, &mut Vec::new(), spares, &mut edits);
        edits.sort_by_cached_key(|edit| Reverse(weight(edit.old) - weight(&edit.new)));
        let mut candidates = edits.iter().zip(&mut tries).map(|(edit, _)| edit.applied_to(&term));
        match candidates.find_map(|candidate| Some((fails(&candidate)?, candidate))) {
            Some(found) => (failure, term) = found,
            None => return (term, failure),
        }
    }
}

/// Two for each list or atom, and one more for a number other than 0.
pub fn weight(term: &Term) -> usize {
    term.subterms().map(|part| 2 + usize::from(part.is_number() && !part.same(&Term::Int(0)))).sum()
}

/// Adds the edits of `old`, which is at `path` in `whole`, and those of its parts.
fn gather<'t>(whole: &Term, old: &'t Term, path: &mut Vec<u32>, spares: &[Term], edits: &mut Vec<Shrinking<'t>>) {
    let elements: Vec<Term> = old.cells().map(|cell| cell.head.clone()).collect();
    let shorter = (0..elements.len()).map(|index| Term::list([&elements[..index], &elements[index + 1..]].concat()));
    let (mut smaller, limit): (Vec<Term>, _) = (Vec::new(), weight(old));
    for new in old.subterms().chain(spares).cloned().chain(shorter).filter(|new| weight(new) < limit) {
        smaller.extend(smaller.iter().all(|known| !known.same_syntax(&new)).then_some(new));
    }
    let mut copies = whole.subterms().filter(|other| other.same_syntax(old));
    let is_first_of_several = copies.next().is_some_and(|first| std::ptr::eq(first, old)) && copies.next().is_some();
    for new in smaller {
        edits.extend(is_first_of_several.then(|| Shrinking { old, new: new.clone(), path: None }));
        edits.push(Shrinking { old, new, path: Some(path.clone()) });
    }
    for (index, cell) in (0..).zip(old.cells()) {
        path.push(index);
        deeper(|| gather(whole, &cell.head, path, spares, edits));
        path.pop();
    }
}

impl Shrinking<'_> {
    fn applied_to(&self, whole: &Term) -> Term {
        match &self.path {
            Some(path) => whole.fill_one(path, self.new.clone()),
            None => whole.replacing(Span::NONE, &mut |part, _| part.same_syntax(self.old).then(|| self.new.clone())),
        }
    }
}
