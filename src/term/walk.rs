//! Visiting and rebuilding all of a term.

use super::{Span, Stamp, Term, deeper};

impl Term {
    /// This term, its elements, their elements and so on, in the order written. What follows a dot is an element.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let (term, start) = (pending.pop()?, pending.len());
            pending.extend(term.cells().map(|cell| &cell.head));
            pending.extend(term.as_pair().filter(|_| !term.is_list()).map(|_| term.end()));
            pending[start..].reverse();
            Some(term)
        })
    }

    /// A copy in which each subterm that `replacement` gives a term for is replaced. `span` is this term's place.
    pub fn replacing(&self, span: Span, replacement: &mut dyn FnMut(&Term, Span) -> Option<Term>) -> Term {
        match replacement(self, span) {
            None if self.as_pair().is_some() => {
                let items =
                    self.cells().map(|cell| (deeper(|| cell.head.replacing(cell.span, replacement)), cell.span));
                Term::form(items.collect::<Vec<_>>(), self.end().replacing(Span::NONE, replacement), Stamp::WRITTEN)
            }
            replaced => replaced.unwrap_or_else(|| self.clone()),
        }
    }
}
