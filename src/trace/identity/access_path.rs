//! The way from a step to an object that first appears at it. It is the same in the dry run and in the real one.

use std::rc::Rc;

use crate::machine::ObservedStep;
use crate::term::{StoreCell, Symbol, Term};

#[derive(Clone, Copy)]
pub enum AccessPath {
    Result,
    /// The index among the terms that the step has stored.
    Stored(usize),
    /// The index among the cells that it has set.
    Assigned(usize),
    /// A variable's spelling, and how many of that spelling are bound inside it.
    Variable(Symbol, usize),
    /// An object that was reached earlier, and the index among its parts.
    Part(usize, usize),
}

impl AccessPath {
    pub fn to_variable(step: &ObservedStep, cell: &Rc<StoreCell>) -> AccessPath {
        let name = cell.name.symbol();
        AccessPath::Variable(name, variables(step, name).take_while(|other| !Rc::ptr_eq(other, cell)).count())
    }

    /// `Nil` if there is nothing there.
    pub fn follow(self, step: &ObservedStep, reached: &[Term]) -> Term {
        let found = match self {
            AccessPath::Result => Some(step.result.clone()),
            AccessPath::Stored(index) => step.stored.get(index).cloned(),
            AccessPath::Assigned(index) => step.assigned.get(index).map(|(cell, _)| Term::Cell(cell.clone())),
            AccessPath::Variable(name, inner) => variables(step, name).nth(inner).cloned().map(Term::Cell),
            AccessPath::Part(whole, index) => match &reached[whole] {
                Term::Object(object) => object.fields.borrow().get(index).cloned(),
                whole => parts(whole).into_iter().nth(index),
            },
        };
        found.unwrap_or_default()
    }
}

fn variables(step: &ObservedStep, name: Symbol) -> impl Iterator<Item = &Rc<StoreCell>> {
    step.env.frames().flat_map(|frame| frame.terms.iter()).filter_map(move |term| match term {
        Term::Cell(cell) if cell.name.symbol() == name => Some(cell),
        _ => None,
    })
}

/// What a cell, a pair, a vector or a record holds.
pub fn parts(term: &Term) -> Vec<Term> {
    if matches!(term, Term::Cell(_) | Term::Cons(_) | Term::Object(_)) { term.contents() } else { Vec::new() }
}
