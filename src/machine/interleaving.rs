//! A language that interleaves: `semantics` gives every step of the whole term, and none is kept. The machine holds
//! the term between steps, counts them and performs their effects, as it does for the reference stepper.

use std::rc::Rc;

use super::Machine;
use super::cache::{Action, CacheEntry};
use super::reference::outcome;
use crate::rewrite::Residual;
use crate::semantics::{Interleaving, every_step, is_an_answer};
use crate::syntax::Diagnostic;
use crate::term::{ClassId, Context, Term};

/// The steps that the machine has paused before, if there are several.
#[derive(Clone, Default)]
pub(super) struct Interleavings {
    /// Each has one reduct.
    pub steps: Rc<[Interleaving]>,
    pub chosen: Option<usize>,
}

impl Machine<'_> {
    pub(super) fn ask_for_every_step(&mut self) -> Result<Rc<CacheEntry>, Diagnostic> {
        let (cx, main) = (self.cx, self.cx.language.main_contexts());
        let whole = self.context().plug(self.form().get(cx));
        self.move_to(Context::default(), whole.clone(), main);
        self.interleavings = Interleavings::default();
        let steps = every_step(cx, &whole, &self.local).map_err(|error| self.located(error))?;
        let Some(cause) = steps.first().map(|step| step.cause) else {
            let (is_a_value, form) = (is_an_answer(cx, &whole, &self.local)?, Residual::constant(whole));
            let action = if is_a_value { Action::Value(form) } else { Action::Stuck { form, blameless: false } };
            return Ok(CacheEntry::unguarded(main, action));
        };
        let apart = |step: &Interleaving| -> Vec<_> {
            step.reducts.iter().map(|one| Interleaving { reducts: vec![one.clone()], ..step.clone() }).collect()
        };
        let steps: Rc<[Interleaving]> = steps.iter().flat_map(apart).collect();
        if let [only] = &*steps {
            return Ok(self.take_up(only));
        }
        self.interleavings.steps = steps.clone();
        Ok(self.plan_once(cause, steps.iter().flat_map(|step| step.reducts.clone()).map(outcome).collect()))
    }

    /// Settles which result the step that the machine has paused before is to have, or which of several steps it is.
    pub fn choose(&mut self, result: usize) {
        match self.interleavings.steps.get(result).cloned() {
            Some(step) => (self.ready, self.interleavings.chosen) = (Some((self.take_up(&step), None)), Some(result)),
            None => self.ready.iter_mut().for_each(|(_, choice)| *choice = Some(result)),
        }
    }

    /// How many there are to choose from.
    pub fn results(&self) -> usize {
        self.next_step().map_or(0, |step| step.results.len().max(self.interleavings.steps.len()))
    }

    /// The steps to choose from, in a language that interleaves.
    pub fn interleavings(&self) -> &[Interleaving] {
        &self.interleavings.steps
    }

    fn take_up(&mut self, step: &Interleaving) -> Rc<CacheEntry> {
        self.move_to(step.context.clone(), step.redex.clone(), step.class);
        self.plan_once(step.cause, step.reducts.iter().cloned().map(outcome).collect())
    }

    fn move_to(&mut self, context: Context, term: Term, class: ClassId) {
        self.frames.clear();
        self.operands.clear();
        self.focus_on(term);
        (self.rest, self.focus.class) = (context, class);
    }
}
