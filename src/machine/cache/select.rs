//! Choosing among a cache's entries.

use std::rc::Rc;

use super::CacheEntry;
use crate::machine::{Focus, Machine};
use crate::rewrite::{GlobalContext, Guard, Registers};
use crate::syntax::Diagnostic;
use crate::term::{Blame, Context, Env, Term};

impl Machine<'_> {
    /// The first of the focus's entries whose guards pass, or else a new one. Its temporaries follow the operands.
    #[inline(always)]
    pub fn select(&mut self) -> Result<Rc<CacheEntry>, Diagnostic> {
        let Focus { cache, env, base, class } = &self.focus;
        let inputs = GuardInputs {
            cx: self.cx,
            env,
            base: *base,
            context: &self.rest,
            is_captured: self.frames.is_empty(),
            blame: self.blame,
        };
        for entry in cache.entries.borrow().iter() {
            if entry.class == *class && (entry.guards.is_empty() || inputs.pass(&entry.guards, &mut self.operands)) {
                return Ok(entry.clone());
            }
        }
        self.plan()
    }
}

/// All that a guard may read, but for the operands.
struct GuardInputs<'f> {
    pub cx: &'f GlobalContext,
    pub env: &'f Env,
    pub base: usize,
    pub context: &'f Context,
    pub is_captured: bool,
    pub blame: Blame,
}

impl GuardInputs<'_> {
    #[inline(always)]
    pub fn pass(&self, guards: &[Guard], operands: &mut Vec<Term>) -> bool {
        let height = operands.len();
        for guard in guards {
            let registers = &Registers {
                env: self.env,
                operands: &operands[self.base..],
                context: self.context,
                blame: self.blame,
            };
            let passes = match guard {
                Guard::Test(path, test) => test.holds(path.get(registers), &self.cx.language),
                Guard::Let(operation) => {
                    operation.run(registers, &self.cx.limits).map(|term| operands.push(term)).is_ok()
                }
                Guard::Undefined(operation) => operation.is_undefined(registers, &self.cx.limits),
                Guard::Captured(captured) => self.is_captured == *captured,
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
