//! Questions about the form in focus and the step that the machine has paused before. None changes anything.

use std::rc::Rc;

use super::cache::{Action, PlannedStep, StepKind};
use super::{Cause, Focus, Machine};
use crate::rewrite::{Matcher, Scrutinee};
use crate::syntax::{Diagnostic, Severity};
use crate::term::{Code, Meaning, Span, StoreCell, Term};

impl Machine<'_> {
    pub(super) fn next_step(&self) -> Option<&PlannedStep> {
        if let Action::Step(step) = &self.ready.as_ref()?.0.action { Some(step) } else { None }
    }

    /// What the step that the machine has paused before is a use of.
    pub fn next_cause(&self) -> Option<Cause> {
        self.next_step().map(|step| step.cause)
    }

    /// The steps so far that were no expansions.
    pub fn core_steps(&self) -> u64 {
        self.steps - self.expansions
    }

    /// Whether that step is a library's call of the user's function.
    pub fn calls_back(&self) -> bool {
        self.next_step().is_some_and(|step| step.kind == StepKind::Callback)
    }

    /// Where the form in focus was written, or the use that made it, or the user's call of its library.
    pub fn span(&self) -> Span {
        let code = &self.focus.cache.code;
        let blamed = code.scope.top().is_library.then(|| self.cx.sources.term_at(self.blame.user()));
        let around = self.frames.iter().rev().map(|frame| frame.sequence.operands[frame.index as usize].span);
        let mut spans =
            blamed.into_iter().chain([code.span]).chain(around).chain(self.rest.layers().map(|layer| layer.code.span));
        spans.find(|&span| span != Span::NONE).unwrap_or(Span::NONE)
    }

    /// Gives a fault in the form in focus its place, and the template's if one wrote it.
    pub(super) fn located(&self, error: Diagnostic) -> Diagnostic {
        let error = error.or_at(self.span(), "here");
        if error.severity == Severity::Invalid {
            self.cx.blaming_template(error, &self.focus.cache.code.syntax)
        } else {
            error
        }
    }

    /// Whether the form in focus is the user's, and not a template's or a library's.
    pub fn is_at_users_form(&self) -> bool {
        let Code { syntax, scope, .. } = &*self.focus.cache.code;
        match if let Term::Operand(index) = syntax { &self.operands[self.focus.base + *index] } else { syntax } {
            Term::Name(name) => {
                let is_a_templates_cell = matches!(self.variable_in_focus(), Some(cell) if cell.name.mark() != 0);
                name.mark() == 0 && !scope.top().is_library && !is_a_templates_cell
            }
            Term::Cell(cell) => cell.name.mark() == 0,
            form => self.cx.maker(form.origin()).is_none(),
        }
    }

    pub fn is_inside_users_form(&self) -> bool {
        let around =
            self.frames.last().map(|frame| &frame.sequence.code).or(self.rest.0.as_ref().map(|layer| &layer.code));
        around.is_none_or(|code| self.cx.maker(code.syntax.origin()).is_none())
    }

    /// The cell that the form in focus names, if it is a variable.
    pub fn variable_in_focus(&self) -> Option<Rc<StoreCell>> {
        let Code { syntax: Term::Name(name), scope, .. } = &*self.focus.cache.code else { return None };
        match self.cx.meaning(scope, *name) {
            Meaning::Global(cell) => Some(cell),
            Meaning::Local(address) if let Term::Cell(cell) = self.focus.env.get(address) => Some(cell.clone()),
            _ => None,
        }
    }

    pub fn code_in_focus(&self) -> &Code {
        &self.focus.cache.code
    }

    /// Hands over the form in focus, as the machine saw it when it found the step.
    pub fn inspect<'m, T>(&'m self, work: impl FnOnce(&mut Matcher<'m>, &Scrutinee) -> T) -> T {
        let Focus { cache, env, base, .. } = &self.focus;
        let operands = &self.operands[*base..*base + cache.statuses.len()];
        let mut matcher = Matcher::of_run(self.cx, (&cache.code, true), env, operands, &cache.statuses);
        matcher.set_machine_state(&self.local, self.blame, Some(self.context()));
        let form = matcher.root(&cache.code.syntax, cache.code.span);
        work(&mut matcher, &form)
    }
}
