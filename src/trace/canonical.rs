//! A text that is the same for two terms just if they are equal up to the names of their bound variables.

use std::rc::Rc;

use hashbrown::HashMap;

use crate::term::{Span, Term};

/// The term must have been read back, so that each binder has a variable of its own.
pub fn up_to_bound_names(term: &Term) -> String {
    let mut numbers = HashMap::new();
    let numbered = term.replacing(Span::NONE, &mut |part, _| {
        let (Term::Fresh(variable), next) = (part, numbers.len()) else { return None };
        Some(Term::marker(&format!("⟨{}⟩", numbers.entry(Rc::as_ptr(variable)).or_insert(next))))
    });
    numbered.to_string()
}
