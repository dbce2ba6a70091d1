//! Making a failing program as small as it can be while it still fails.

use crate::term::Term;

/// Tries of the property, so that shrinking ends soon whatever the program.
const MAX_TRIES: usize = 3000;

pub fn shrink<T>(mut program: Term, mut failure: T, fails: impl Fn(&Term) -> Option<T>) -> (Term, T) {
    let mut tries = 0..MAX_TRIES;
    loop {
        let mut candidates = smaller(&program);
        candidates.sort_by_cached_key(|candidate| candidate.to_string().len());
        match candidates.into_iter().zip(&mut tries).find_map(|(candidate, _)| Some((fails(&candidate)?, candidate))) {
            Some(found) => (failure, program) = found,
            None => return (program, failure),
        }
    }
}

/// The term with one list replaced by something inside it, or with one element of one list left out.
fn smaller(term: &Term) -> Vec<Term> {
    let elements: Vec<Term> = term.cells().map(|cell| cell.head.clone()).collect();
    let mut all: Vec<Term> = elements.iter().flat_map(Term::subterms).cloned().collect();
    for (index, element) in elements.iter().enumerate() {
        let with = |middle: &[Term]| Term::list([&elements[..index], middle, &elements[index + 1..]].concat());
        all.push(with(&[]));
        all.extend(smaller(element).into_iter().map(|smaller| with(&[smaller])));
    }
    all
}
