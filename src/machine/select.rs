//! Choosing among a site's cases.

use std::rc::Rc;

use super::plan::Case;

use super::{Focus, Machine};
use crate::rewrite::{Check, Registers, Setup};
use crate::syntax::Fault;
use crate::term::{Blame, Context, Env, Term};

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
}

/// All that a check may read, but for the operands.
struct Facts<'f> {
    pub setup: &'f Setup,
    pub env: &'f Env,
    pub base: usize,
    pub context: &'f Context,
    pub is_captured: bool,
    pub blame: Blame,
}

impl Facts<'_> {
    #[inline(always)]
    pub fn pass(&self, checks: &[Check], operands: &mut Vec<Term>) -> bool {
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
