//! Telling an observer what each step has done with objects, in terms that do not depend on what is cached or captured.

use std::rc::Rc;

use super::Machine;
use super::cache::StepResult;
use crate::rewrite::Effect;
use crate::term::{Env, StoreCell, Term};

pub struct Observer {
    /// It hears of every step up to this count. No superblock runs until then.
    pub until: u64,
    pub hear: Box<dyn FnMut(&ObservedStep)>,
}

/// A step that has been taken.
#[derive(Default)]
pub struct ObservedStep {
    /// The steps so far, and the silent ones since the last of them. No two steps of a form have the same.
    pub time: (u64, u32),
    pub was_in_library: bool,
    /// Whether it was silent, and turned syntax into its result, as a quotation does.
    pub is_quotation: bool,
    /// What replaced the redex, unless that is code.
    pub result: Term,
    /// The variables of what replaced the redex.
    pub env: Env,
    pub is_in_library: bool,
    /// The cells that it set, each with what it held before.
    pub assigned: Vec<(Rc<StoreCell>, Term)>,
    /// The data that it changed in place.
    pub changed: Vec<Term>,
    /// What it put into those cells and data.
    pub stored: Vec<Term>,
    /// Whether the step's own plan holds its frames, as the reference stepper's does, so that none looks new.
    are_frames_held: bool,
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn is_observed(&self) -> bool {
        self.observer.as_ref().is_some_and(|observer| self.steps <= observer.until)
    }

    /// What must be noted before a step has its effects.
    #[cold]
    #[inline(never)]
    pub(super) fn begin_observation(&self, result: &StepResult) -> Box<ObservedStep> {
        let (registers, code) = (self.registers(), &self.focus.cache.code);
        let mut step = Box::new(ObservedStep {
            time: (self.steps, self.silent_steps),
            was_in_library: code.scope.top().is_library,
            is_quotation: self.silent_steps > 0 && code.syntax.as_pair().is_some(),
            are_frames_held: self.cx.caches_nothing(),
            ..ObservedStep::default()
        });
        for effect in &result.effects {
            match effect {
                Effect::Set { cell, content } if let Term::Cell(cell) = cell.get(&registers) => {
                    step.assigned.push((cell.clone(), cell.get()));
                    step.stored.push(content.get(&registers).clone());
                }
                Effect::Change(_, paths) => {
                    step.changed.push(paths[0].get(&registers).clone());
                    step.stored.extend(paths[1..].iter().map(|path| path.get(&registers).clone()));
                }
                _ => {}
            }
        }
        step
    }

    /// `value` is the step's result, if that is a value.
    #[cold]
    #[inline(never)]
    pub(super) fn end_observation(&mut self, mut step: Box<ObservedStep>, value: Option<&Term>) {
        let code = &self.focus.cache.code;
        (step.result, step.env, step.is_in_library) = match (value, &code.syntax) {
            (Some(Term::Closure(made)), _) => (Term::Nil, made.env.clone(), made.code.scope.top().is_library),
            (Some(value), _) => (value.clone(), Env::default(), step.was_in_library),
            (None, &Term::Operand(at)) => (self.operands[self.focus.base + at].clone(), Env::default(), true),
            (None, _) => (Term::Nil, self.focus.env.clone(), code.scope.top().is_library),
        };
        // The names of a body's last definitions are free again once their cycles are collected.
        let is_undefined = |term: &Term| matches!(term, Term::Cell(cell) if matches!(cell.get(), Term::Nil));
        if !step.is_in_library && step.new_frames().any(|terms| terms.iter().any(is_undefined)) {
            self.tidy();
        }
        self.observer.iter_mut().for_each(|observer| (observer.hear)(&step));
    }
}

impl ObservedStep {
    /// The terms of each frame that the step has made, innermost first, and perhaps of some older ones.
    pub fn new_frames(&self) -> impl Iterator<Item = &[Term]> {
        // The innermost is held by this observation too. A call makes one for parameters, one for definitions
        // and one for slots.
        let holders = (0..3).map(|depth| if depth == 0 { 2 } else { 1 });
        (self.env.frames().zip(holders))
            .take_while(|(frame, holders)| self.are_frames_held || Rc::strong_count(frame) <= *holders)
            .map(|(frame, _)| &*frame.terms)
    }
}
