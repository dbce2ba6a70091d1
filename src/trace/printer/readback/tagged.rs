//! Reading a tagged form as the use that it came from.

use std::rc::Rc;

use super::memo::WHOLE_ENV;
use super::{LexicalContext, Plugged, Read, ReadError, Readback, Wanted};
use crate::term::{Term, deeper};
use crate::trace::resugar::{Reversal, ScopedEnv};

impl Readback<'_, '_> {
    /// `None` if the form is to be read as it is.
    #[inline(never)]
    pub(super) fn resugared(&mut self, form: &Term, place: &LexicalContext) -> Option<Result<Read, ReadError>> {
        let (cx, resugarer) =
            (self.printer.cx, &*self.printer.resugarer.clone().filter(|_| self.wanted != Wanted::Any)?);
        self.is_passing |= resugarer.is_whole;
        let hole = match &self.hole {
            Some((hole, Plugged::Focus(focus))) => Some((hole.clone(), focus.clone())),
            _ => None,
        };
        let mut text = |term: &Term| {
            let mut apart = Readback::new(self.printer, Wanted::Surface);
            apart.hole = hole.clone().map(|(hole, focus)| (hole, Plugged::Focus(focus)));
            apart.alone(term).ok().map(|reading| reading.term.to_string())
        };
        let equal = &mut |a: &Term, b: &Term| text(a).is_some_and(|a| Some(a) == text(b));
        let hole_to_see = hole.as_ref().map(|(hole, focus)| (hole, Some(focus)));
        let mut reversal = Reversal { resugarer, cx, hole: hole_to_see, equal, saw_into_hole: false };
        let undone = reversal.undo(form, &ScopedEnv { scope: place.scope.clone(), env: place.env.clone() })?;
        let Some((syntax, ScopedEnv { scope, env })) = undone else { return Some(Err(ReadError::Hidden)) };

        // If the next step is in the expansion itself, then the use is what it reduces.
        let is_focus = reversal.saw_into_hole
            && self.hole.take_if(|(own, _)| hole.is_some_and(|(hole, _)| Rc::ptr_eq(&hole, own))).is_some();
        let variables_read = self.variables_read.len();
        let read = deeper(|| self.syntax(&syntax, &LexicalContext { scope, env, binders: place.binders.clone() }));
        self.variables_read.truncate(variables_read);
        self.variables_read.push(WHOLE_ENV);
        Some(read.map(|read| Read { focus: is_focus.then(Vec::new).or(read.focus), ..read }))
    }
}
