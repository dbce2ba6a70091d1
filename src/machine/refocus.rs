//! Moving the focus: down into an operand, back up with its value, or across to a step's result.

use std::rc::Rc;

use super::cache::{Goto, OperandSequence};
use super::{Focus, Frame, Machine, Stuck};
use crate::rewrite::Status;
use crate::semantics::is_a_better_culprit;
use crate::syntax::Diagnostic;
use crate::term::{Env, Span, Term};

impl Machine<'_> {
    /// Replaces the form in focus. Gives the new one if it is known to be a value.
    #[inline(always)]
    pub(super) fn go(&mut self, goto: &Goto) -> Option<Term> {
        match goto {
            Goto::InlineCache(cache, env) => {
                if !env.is_here() {
                    self.focus.env = env.make(&self.registers());
                }
                self.focus.cache = cache.clone();
                self.drop_operands(self.focus.base);
                None
            }
            Goto::Term(residual) => {
                let term = residual.make(&self.registers());
                if self.cx.language.value_class(&term).is_some() {
                    return Some(term);
                }
                self.operands.truncate(self.focus.base);
                self.focus_on(term);
                None
            }
        }
    }

    /// Moves to a term that was made at run time. The operands of the last focus are gone, or in a frame.
    pub(super) fn focus_on(&mut self, term: Term) {
        self.focus.base = self.operands.len();
        if let Term::Closure(closure) = &term {
            (self.focus.cache, self.focus.env) = (self.caches.of(&closure.code), closure.env.clone());
        } else {
            (self.focus.cache, self.focus.env) = (self.caches.for_data(), Env::default());
            self.operands.push(term);
        }
    }

    #[inline(always)]
    pub(super) fn drop_operands(&mut self, height: usize) {
        while self.operands.len() > height
            && let Some(operand) = self.operands.pop()
        {
            operand.discard();
        }
    }

    #[inline(always)]
    pub(super) fn drop_temporaries(&mut self) {
        self.drop_operands(self.focus.base + self.focus.cache.statuses.len());
    }

    #[inline(always)]
    pub(super) fn begin(&mut self, sequence: &Rc<OperandSequence>) -> Result<(), Diagnostic> {
        if self.depth() >= self.cx.limits.depth {
            return Err(self.too_deep());
        }
        self.drop_temporaries();
        self.next_operand(sequence, 0);
        Ok(())
    }

    /// The frames of the evaluation context.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.frames.len() + self.rest.depth()
    }

    #[cold]
    fn too_deep(&self) -> Diagnostic {
        self.cx.limits.too_deep().at(self.span(), "while evaluating this")
    }

    /// Moves to the next operand of the form in focus that needs a frame, or to the form with none left.
    #[inline(always)]
    fn next_operand(&mut self, sequence: &Rc<OperandSequence>, mut index: usize) {
        while let Some(operand) = sequence.operands.get(index) {
            let frame = |this: &Self| Frame {
                sequence: sequence.clone(),
                env: this.focus.env.clone(),
                base: this.focus.base as u32,
                index: index as u32,
                blame: this.blame,
            };
            let value = match &operand.goto {
                Goto::InlineCache(cache, env) => {
                    self.frames.push(frame(self));
                    if !env.is_here() {
                        self.focus.env = env.make(&self.registers());
                    }
                    (self.focus.cache, self.focus.base, self.focus.class) =
                        (cache.clone(), self.operands.len(), operand.class);
                    return;
                }
                Goto::Term(residual) => {
                    let term = residual.make(&self.registers());
                    if self.cx.language.value_class(&term).is_none() {
                        self.frames.push(frame(self));
                        self.focus.class = operand.class;
                        return self.focus_on(term);
                    }
                    term
                }
            };
            self.operands.push(value);
            index += 1;
        }
        self.focus.cache = sequence.finished().clone();
    }

    /// Hands the focus's value to its context. With an empty context, returns it.
    #[inline(always)]
    pub(super) fn give(&mut self, value: Term) -> Option<Term> {
        self.drop_operands(self.focus.base);
        let Some(Frame { sequence, env, base, index, blame }) = self.frames.pop() else {
            return self.give_to_rest(value, Status::Value);
        };
        (self.focus.env, self.focus.base, self.focus.class, self.blame) = (env, base as usize, sequence.class, blame);
        self.operands.push(value);
        self.next_operand(&sequence, index as usize + 1);
        None
    }

    /// A stuck form goes to its context too: a rule there may have been waiting for it, as a handler is.
    pub(super) fn give_stuck(&mut self, form: Term, blameless: bool) -> Result<Option<Stuck>, Diagnostic> {
        let is_open = |(step, first, _): &(u64, Term, Span)| {
            *step != self.steps || is_a_better_culprit(&form, &self.focus.cache.statuses, first)
        };
        if !blameless && self.culprit.as_ref().is_none_or(is_open) {
            self.culprit = Some((self.steps, form.clone(), self.span()));
            if self.cx.language.has_definitions() {
                self.capture();
                self.stuck_in = self.rest.clone();
            }
        }
        self.operands.truncate(self.focus.base);
        if let Some(Frame { sequence, env, base, index, .. }) = self.frames.pop() {
            self.operands.push(form);
            self.focus = Focus {
                cache: sequence.stuck_at(index as usize).clone(),
                env,
                base: base as usize,
                class: sequence.class,
            };
            return Ok(None);
        }
        let Some(program) = self.give_to_rest(form, Status::Stuck) else { return Ok(None) };
        self.ready = self.plan_for_whole_program()?.map(|entry| (entry, None));
        let culprit = self.culprit.clone().filter(|(step, ..)| *step == self.steps);
        let (culprit, span) = culprit.map_or((program, Span::NONE), |(_, culprit, span)| (culprit, span));
        Ok(self.ready.is_none().then_some(Stuck { culprit, span, context: self.stuck_in.clone() }))
    }
}
