//! Choosing among a site's cases.

use std::rc::Rc;

use super::Machine;
use super::plan::{Action, Case, Goto};
use super::site::Site;
use crate::rewrite::{Check, Registers};
use crate::syntax::Fault;
use crate::term::{ClassId, Term};

impl Machine<'_> {
    /// The first of the focus's cases whose checks pass, or else a new one. Its temporaries follow the operands.
    #[inline(always)]
    pub(super) fn select(&mut self) -> Result<Rc<Case>, Fault> {
        let site = self.focus.site.clone();
        for case in site.cases.borrow().iter() {
            if case.class == self.focus.class && self.passes(case, self.focus.base) {
                return Ok(case.clone());
            }
        }
        self.plan()
    }

    /// The value of an operand, such as `(- n 1)`, that is one step from it at most. That needs no frame.
    #[inline(always)]
    pub(super) fn value_of_leaf(&mut self, site: &Site, class: ClassId) -> Option<Term> {
        let (cases, base) = (site.cases.borrow(), self.operands.len());
        let case = cases.first().filter(|case| case.class == class && self.steps < self.pause_at)?;
        let (recipe, counter) = match &case.action {
            Action::Value(recipe) => (recipe, None),
            Action::Step(step) if let Goto::Term(recipe) = &step.results[0].goto => (recipe, Some(step.counter)),
            _ => return None,
        };
        if !self.passes(case, base) {
            return None;
        }
        let value = recipe.make(&Registers { operands: &self.operands[base..], ..self.registers() });
        self.drop_operands(base);
        self.setup.language.value_class(&value)?;
        if let Some(counter) = counter {
            (self.steps, self.expansions_in_a_row) = (self.steps + 1, 0);
            self.counts[counter] += 1;
        }
        Some(value)
    }

    #[inline(always)]
    fn passes(&mut self, case: &Case, base: usize) -> bool {
        let height = self.operands.len();
        for check in &case.checks {
            let registers = &Registers { env: &self.focus.env, operands: &self.operands[base..], context: &self.rest };
            let passes = match check {
                Check::Test(path, test) => test.holds(path.get(registers), &self.setup.language),
                Check::Let(operation) => {
                    operation.run(registers, &self.setup.limits).map(|term| self.operands.push(term)).is_ok()
                }
                Check::Captured(captured) => self.frames.is_empty() == *captured,
            };
            if !passes {
                self.drop_operands(height);
                return false;
            }
        }
        true
    }
}

impl Case {
    /// Whether `value_of_leaf` may take it.
    pub(super) fn is_leaf(&self) -> bool {
        let has_only_a_result = match &self.action {
            Action::Value(_) => true,
            Action::Step(step) if let [result] = &step.results[..] => {
                !step.unrolls
                    && result.effects.is_empty()
                    && result.context.is_none()
                    && matches!(result.goto, Goto::Term(_))
            }
            _ => false,
        };
        has_only_a_result && !self.checks.iter().any(|check| matches!(check, Check::Captured(_)))
    }
}
