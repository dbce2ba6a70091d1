//! Counting steps: how many each rule and each sugar has taken, and how many in a row make no progress.

use hashbrown::HashMap;

use super::cache::{PlannedStep, StepKind};
use super::{Cause, Machine};
use crate::syntax::Diagnostic;

/// Silent rules that fire this often with no step between them are going round in a circle.
pub(super) const MAX_SILENT_STEPS: u32 = 100_000_000;

#[derive(Default)]
pub struct Counts {
    pub(super) steps: Vec<u64>,
    causes: Vec<Cause>,
    counters: HashMap<Cause, usize>,
}

impl Counts {
    pub(super) fn counter(&mut self, cause: Cause) -> usize {
        *self.counters.entry(cause).or_insert_with(|| {
            self.steps.push(0);
            self.causes.push(cause);
            self.steps.len() - 1
        })
    }

    /// Every rule and clause that has been planned, silent ones included.
    pub fn causes(&self) -> &[Cause] {
        &self.causes
    }

    /// In the order of first use. Silent rules count nothing.
    pub fn iter(&self) -> impl Iterator<Item = (Cause, u64)> {
        self.causes.iter().copied().zip(self.steps.iter().copied()).filter(|&(_, steps)| steps > 0)
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn count(&mut self, step: &PlannedStep) -> Result<(), Diagnostic> {
        self.blame = step.blame.apply(self.blame);
        if step.is_silent() {
            self.silent_steps += 1;
            return if self.silent_steps > MAX_SILENT_STEPS { Err(self.endless_silence(step)) } else { Ok(()) };
        }
        self.silent_steps = 0;
        self.expansions_in_a_row = if step.kind == StepKind::Unrolling { self.expansions_in_a_row + 1 } else { 0 };
        if self.expansions_in_a_row > self.cx.limits.expansion_depth {
            return Err(self.endless_expansion(step));
        }
        self.steps += 1;
        self.expansions += u64::from(matches!(step.cause, Cause::Sugar { .. }));
        self.counts.steps[step.counter] += 1;
        Ok(())
    }

    #[cold]
    fn endless_silence(&self, step: &PlannedStep) -> Diagnostic {
        Diagnostic::invalid(format!("the silent rule `{}` fires without end", step.cause.name(self.cx)))
            .at(self.span(), "here")
    }

    #[cold]
    fn endless_expansion(&self, step: &PlannedStep) -> Diagnostic {
        self.cx.limits.endless_expansion(step.cause.name(self.cx)).at(self.span(), "in this use")
    }
}
