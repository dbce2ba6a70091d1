//! Putting definitions in an order in which each can be evaluated. A cycle of data is made open, and closed last.

use hashbrown::HashMap;

use crate::language::Phrase;
use crate::rewrite::GlobalContext;
use crate::term::{Ident, Symbol, Term};
use crate::trace::identity::symbols_in;

pub struct Definition {
    pub names: Vec<Symbol>,
    pub definiens: Definiens,
    /// The state that must be defined before it.
    pub eager: Vec<Symbol>,
}

pub enum Definiens {
    /// A whole form that may be needed by any other, such as a sugar's or a type's definition.
    First(Term),
    /// The top-level form of this index, as it was written.
    Written(usize, Term),
    Function(Term),
    /// An expression, and for a record, the definition of its type.
    Value(Term, Option<Term>),
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Waiting,
    Begun,
    Placed,
}

impl Definition {
    pub fn first(name: Symbol, form: Term, eager: Vec<Symbol>) -> Definition {
        Definition { names: vec![name], definiens: Definiens::First(form), eager }
    }

    /// Notes one more of the names that a written form defines.
    pub fn add_name(all: &mut Vec<Definition>, name: Symbol, index: usize, form: Term) {
        match all.iter_mut().find(|known| matches!(known.definiens, Definiens::Written(other, _) if other == index)) {
            Some(known) => known.names.push(name),
            None => {
                let eager = symbols_in(&form).collect();
                all.push(Definition { names: vec![name], definiens: Definiens::Written(index, form), eager });
            }
        }
    }

    fn form(&self, cx: &GlobalContext) -> Option<Term> {
        match &self.definiens {
            Definiens::First(form) | Definiens::Written(_, form) => Some(form.clone()),
            Definiens::Function(term) | Definiens::Value(term, _) => {
                cx.respell(Phrase::Definition, &[Term::symbol(self.names[0]), term.clone()])
            }
        }
    }

    /// Makes it need `other` no more, if the language can say how. Gives the forms that put back what is left out.
    fn open(&mut self, cx: &GlobalContext, other: &[Symbol]) -> Option<Vec<Term>> {
        let Definiens::Value(term, its_type) = &mut self.definiens else { return None };
        let arguments: Vec<_> =
            [Term::symbol(self.names[0]), term.clone()].into_iter().chain(its_type.clone()).collect();
        let forms = cx.respell(Phrase::Cycle, &arguments)?;
        let shell = &forms.as_pair()?.head;
        let operands = operands_in(cx, shell);
        if other.iter().any(|name| operands.contains(name)) {
            return None;
        }
        self.eager.retain(|name| operands.contains(name));
        *term = shell.clone();
        Some(forms.cells().skip(1).map(|cell| cell.head.clone()).collect())
    }
}

/// The names that nested calls have as operands. What a keyword or a sugar takes is not counted.
fn operands_in(cx: &GlobalContext, expression: &Term) -> Vec<Symbol> {
    let (mut names, mut pending, scope) = (Vec::new(), vec![expression], cx.program_scope());
    while let Some(term) = pending.pop() {
        names.extend(term.as_symbol());
        let head = term.at(&[0]).and_then(Term::as_symbol);
        if !head.is_some_and(|head| cx.is_syntactic(&cx.meaning(&scope, Ident::plain(head)))) {
            pending.extend(term.cells().map(|cell| &cell.head));
        }
    }
    names
}

/// `None` if some cycle cannot be opened.
pub fn in_order(cx: &GlobalContext, mut all: Vec<Definition>) -> Option<Vec<Term>> {
    all.sort_by_key(|one| !matches!(one.definiens, Definiens::First(_)));
    let named = all.iter().enumerate().flat_map(|(index, one)| one.names.iter().map(move |&name| (name, index)));
    let by_name: HashMap<Symbol, usize> = named.collect();
    // A term does not mention a top-level function as state, but may hold it.
    let is_code: Vec<bool> =
        all.iter().map(|one| matches!(one.definiens, Definiens::Function(_) | Definiens::Written(..))).collect();
    for one in &mut all {
        if let Definiens::Value(term, _) = &one.definiens {
            one.eager.extend(symbols_in(term).filter(|name| by_name.get(name).is_some_and(|&other| is_code[other])));
        }
    }
    let (mut visits, mut forms, mut closings) = (vec![Visit::Waiting; all.len()], Vec::new(), Vec::new());
    for first in 0..all.len() {
        let mut path = Vec::from_iter((visits[first] == Visit::Waiting).then_some(first));
        while let Some(&last) = path.last() {
            visits[last] = Visit::Begun;
            // A written form is taken to need only what came before it.
            let is_written = matches!(all[last].definiens, Definiens::Written(..));
            let is_needed = |&other: &usize| match visits[other] {
                Visit::Waiting => !is_written || other < last,
                Visit::Begun => !is_written,
                Visit::Placed => false,
            };
            match all[last].eager.iter().filter_map(|name| by_name.get(name).copied()).find(is_needed) {
                None => {
                    forms.push(all[last].form(cx)?);
                    visits[last] = Visit::Placed;
                    path.pop();
                }
                Some(other) if visits[other] == Visit::Waiting => path.push(other),
                Some(other) => {
                    let start = path.iter().rposition(|&one| one == other)?;
                    let (at, closing) = (start..path.len()).rev().find_map(|at| {
                        let next = all[*path.get(at + 1).unwrap_or(&other)].names.clone();
                        Some((at, all[path[at]].open(cx, &next)?))
                    })?;
                    closings.extend(closing);
                    path.drain(at + 1..).for_each(|one| visits[one] = Visit::Waiting);
                }
            }
        }
    }
    Some([forms, closings].concat())
}
