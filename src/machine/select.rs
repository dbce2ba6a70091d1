//! Choosing among a site's cases.

use std::rc::Rc;

use super::plan::{Action, Case, Cause, Goto};
use super::site::Site;
use super::{Focus, Machine};
use crate::rewrite::{Check, Registers, Setup};
use crate::syntax::Fault;
use crate::term::{Blame, ClassId, Context, Env, Term};

impl Machine<'_> {
    /// The first of the focus's cases whose checks pass, or else a new one. Its temporaries follow the operands.
    #[inline(always)]
    pub(super) fn select(&mut self) -> Result<Rc<Case>, Fault> {
        let Focus { site, env, base, class } = &self.focus;
        let facts = Facts {
            setup: self.setup,
            env,
            base: *base,
            context: &self.rest,
            is_captured: self.frames.is_empty(),
            blame: self.blame,
        };
        for case in site.cases.borrow().iter() {
            if case.class == *class && (case.checks.is_empty() || facts.pass(&case.checks, &mut self.operands)) {
                return Ok(case.clone());
            }
        }
        self.plan()
    }

    /// The value of an operand, such as `(- n 1)`, that is one step from it at most. That needs no frame.
    #[inline(always)]
    pub(super) fn value_of_leaf(&mut self, site: &Site, class: ClassId, is_unseen: bool) -> Option<Term> {
        let (cases, base) = (site.cases.borrow(), self.operands.len());
        let case = cases.first().filter(|case| case.class == class)?;
        let is_skimmed = || {
            is_unseen
                && self.steps < self.skim.until
                && !matches!(&case.action, Action::Step(step) if step.is_users != Some(false))
        };
        if (self.steps >= self.pause_at || self.pauses_at_reads) && !is_skimmed() {
            return None;
        }
        let (recipe, counter) = match &case.action {
            Action::Value(recipe) => (recipe, None),
            Action::Step(step) if let Goto::Term(recipe) = &step.results[0].goto => {
                (recipe, (!step.is_silent).then_some(step.counter))
            }
            _ => return None,
        };
        let facts = Facts {
            setup: self.setup,
            env: &self.focus.env,
            base,
            context: &self.rest,
            is_captured: false,
            blame: self.blame,
        };
        if !facts.pass(&case.checks, &mut self.operands) {
            return None;
        }
        let value = recipe.make(&Registers { operands: &self.operands[base..], ..self.registers() });
        self.drop_operands(base);
        self.setup.language.value_class(&value)?;
        if let Some(counter) = counter {
            (self.steps, self.expansions_in_a_row) = (self.steps + 1, 0);
            self.counts.steps[counter] += 1;
        }
        Some(value)
    }
}

/// All that a check may read, but for the operands.
struct Facts<'f> {
    setup: &'f Setup,
    env: &'f Env,
    base: usize,
    context: &'f Context,
    is_captured: bool,
    blame: Blame,
}

impl Facts<'_> {
    #[inline(always)]
    fn pass(&self, checks: &[Check], operands: &mut Vec<Term>) -> bool {
        let height = operands.len();
        for check in checks {
            let registers = &Registers {
                env: self.env,
                operands: &operands[self.base..],
                context: self.context,
                blame: self.blame,
            };
            let passes = match check {
                Check::Test(path, test) => test.holds(path.get(registers), &self.setup.language),
                Check::Let(operation) => {
                    operation.run(registers, &self.setup.limits).map(|term| operands.push(term)).is_ok()
                }
                Check::Captured(captured) => self.is_captured == *captured,
            };
            if !passes {
                if operands.len() > height {
                    operands.truncate(height);
                }
                return false;
            }
        }
        true
    }
}

impl Case {
    /// Whether `value_of_leaf` may take it.
    pub(super) fn is_leaf(&self) -> bool {
        match &self.action {
            Action::Value(_) => true,
            Action::Step(step) if let [result] = &step.results[..] => {
                matches!(step.cause, Cause::Rule(_))
                    && result.effects.is_empty()
                    && result.context.is_none()
                    && matches!(result.goto, Goto::Term(_))
            }
            _ => false,
        }
    }
}
