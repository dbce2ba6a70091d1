//! Operations on any mutable object: a cell, a mutable pair, a vector, a record, a string or a bytevector.

use std::rc::Rc;

use super::{Chars, Term};

impl Term {
    /// Its identity, if it can change.
    pub fn identity(&self) -> Option<usize> {
        match self {
            Term::Cell(cell) => Some(Rc::as_ptr(cell).addr()),
            Term::Str(text) => Some(Rc::as_ptr(text).addr()),
            Term::Bytes(bytes) => Some(Rc::as_ptr(bytes).addr()),
            _ => self.address(),
        }
    }

    /// What it holds now.
    pub fn contents(&self) -> Vec<Term> {
        match self {
            Term::Cell(cell) => vec![cell.get()],
            Term::Cons(cons) => cons.parts.borrow().to_vec(),
            Term::Object(object) => object.fields.borrow().clone(),
            Term::Str(text) => text.chars.borrow().iter().copied().map(Term::character).collect(),
            Term::Bytes(bytes) => bytes.bytes.borrow().iter().map(|&byte| Term::Int(byte.into())).collect(),
            _ => Vec::new(),
        }
    }

    /// Makes it hold what `contents` once gave.
    pub fn restore(&self, contents: &[Term]) {
        match (self, contents) {
            (Term::Cell(cell), [content]) => cell.set(content.clone()),
            (Term::Cons(cons), [first, second]) => drop(cons.parts.replace([first.clone(), second.clone()])),
            (Term::Object(object), _) => drop(object.fields.replace(contents.to_vec())),
            (Term::Str(text), _) if let Chars::Own(chars) = &text.chars => {
                drop(chars.replace(contents.iter().filter_map(Term::as_character).collect()))
            }
            (Term::Bytes(bytes), _) => drop(bytes.bytes.replace(contents.iter().filter_map(Term::as_byte).collect())),
            _ => {}
        }
    }
}
