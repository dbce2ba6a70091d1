//! A body that has been entered, and has definitions still to run.
//!
//! What is left of it prints as a form that may hold definitions. But a line of state may mention one of its variables
//! before that is defined, and cannot see into the term. The variable is then lifted: it belongs to the state, and its
//! definition prints as an assignment.

use std::rc::Rc;

use super::{LexicalContext, Read, ReadError, Readback, Wanted};
use crate::language::Phrase;
use crate::rewrite::Body;
use crate::term::{CellKind, Env, EnvFrame, Ident, Meaning, Origin, Scope, Span, StoreCell, Term};

/// The innermost frame that has any variables.
fn nearest<'p>(scope: &'p Scope, env: &'p Env) -> Option<(&'p [Ident], &'p Rc<EnvFrame>)> {
    scope.frames().zip(env.frames()).find(|(names, _)| names.iter().any(|name| !name.symbol().is_slot()))
}

fn undefined(term: &Term) -> Option<&Rc<StoreCell>> {
    let Term::Cell(cell) = term else { return None };
    (cell.kind.get() == CellKind::Defined && matches!(cell.get(), Term::Nil)).then_some(cell)
}

impl Readback<'_, '_> {
    /// What identifies the body that some code is directly in, if that has sugars or undefined variables.
    pub(super) fn unfinished_body(&self, scope: &Scope, env: &Env) -> Option<usize> {
        self.printer.cx.language.spellings.function(Phrase::Body)?;
        let (names, frame) = nearest(scope, env)?;
        let is_a_sugar = |(name, term): (&Ident, &Term)| matches!(term, Term::Nil) && !name.symbol().is_slot();
        let variable = frame.terms.iter().find_map(undefined).map(|cell| Rc::as_ptr(cell).addr());
        variable.or_else(|| names.iter().zip(frame.terms.iter()).any(is_a_sugar).then(|| Rc::as_ptr(frame).addr()))
    }

    /// The outermost form of an unfinished body.
    #[inline(never)]
    pub(super) fn as_body(&mut self, read: Read, syntax: &Term, place: &LexicalContext) -> Read {
        let is_defined_here = |cell| !self.printer.is_lifted(cell) && !self.is_in_captured_context;
        let mut body = Body::new(self.printer.cx, &place.scope, 0);
        let variables = nearest(&place.scope, &place.env).into_iter().flat_map(|(_, frame)| frame.terms.iter());
        let has_definitions = variables.filter_map(undefined).any(is_defined_here)
            || (body.scan(syntax, Span::NONE).is_ok() && body.defined.sugars.iter().any(Option::is_some));
        if has_definitions && read.hidden.is_none() {
            self.rephrased(Phrase::Body, &read).unwrap_or(read)
        } else {
            read
        }
    }

    /// A quick test for `as_assignment`. A continuation may run a definition again, and that too is an assignment.
    pub(super) fn may_define_state(&self, is_a_use: bool, place: &LexicalContext) -> bool {
        let printer = &self.printer;
        let is_state = |term: &Term| match term {
            Term::Cell(cell) if cell.kind.get() == CellKind::Defined => {
                printer.is_lifted(cell) || (!is_a_use && printer.identity_of(term).is_some_and(|its| its.is_assigned))
            }
            _ => false,
        };
        self.is_in_captured_context
            || ((printer.identities.has_data() || !printer.lifted.is_empty())
                && nearest(&place.scope, &place.env).is_some_and(|(_, frame)| frame.terms.iter().any(is_state)))
    }

    /// A form that has been read, as an assignment if it defines a variable of the state.
    #[inline(never)]
    pub(super) fn as_assignment(
        &mut self,
        read: Read,
        syntax: &Term,
        is_a_use: bool,
        place: &LexicalContext,
    ) -> Result<Read, ReadError> {
        let cx = self.printer.cx;
        let mut body = Body::new(cx, &place.scope, 0);
        let is_a_definition = is_a_use || cx.is_definition(syntax, &place.scope);
        if read.hidden.is_some() || !is_a_definition || body.scan(syntax, Span::NONE).is_err() {
            return Ok(read);
        }
        let cell = |&name: &Ident| match cx.meaning(&place.scope, name) {
            Meaning::Local(address) if let Term::Cell(cell) = place.env.get(address) => Some(cell.clone()),
            Meaning::Global(cell) => Some(cell),
            _ => None,
        };
        let mut cells: Vec<_> = body.defined.names.iter().filter_map(cell).collect();
        if self.is_in_captured_context {
            for cell in cells.iter().filter(|cell| matches!(cell.get(), Term::Nil)) {
                self.printer.lift(cell);
            }
        } else {
            let is_state = |cell: &Rc<StoreCell>| self.printer.is_lifted(cell) || !matches!(cell.get(), Term::Nil);
            cells.retain(|cell| cell.kind.get() != CellKind::Global && is_state(cell));
        }
        if cells.is_empty() {
            return Ok(read);
        }
        match self.rephrased(Phrase::Initialisation, &read) {
            Some(assignment) => Ok(assignment),
            None if self.wanted == Wanted::Surface => Err(ReadError::Hidden),
            None => {
                let maker =
                    syntax.at(&[0]).and_then(Term::as_symbol).map_or(Origin::USER, |head| Origin::of(head, false));
                Ok(self.folded(maker, Some(read)))
            }
        }
    }

    /// What a phrase makes of a form that has been read. The element that holds the focus is taken as it is.
    fn rephrased(&self, phrase: Phrase, Read { term, focus, hidden }: &Read) -> Option<Read> {
        let respell = |form| self.printer.cx.respell(phrase, &[form]);
        let Some((&index, inward)) = focus.as_ref().and_then(|path| path.split_last()) else {
            return Some(Read { term: respell(term.clone())?, focus: focus.clone(), hidden: *hidden });
        };
        let (element, stand_in) = (term.at(&[index])?.clone(), Term::marker("\0"));
        let respelled = respell(term.fill_one(&[index], stand_in.clone()))?;
        let path = respelled.path_to(&stand_in)?;
        let focus = inward.iter().chain(path.iter().rev()).copied().collect();
        Some(Read { term: respelled.fill_one(&path, element), focus: Some(focus), hidden: *hidden })
    }
}
