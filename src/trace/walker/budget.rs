//! The limit on steps. Those that the user has chosen not to see do not use it up, and have a far larger one.

use crate::syntax::{Diagnostic, Limits, plural};

/// How many unseen steps are allowed for each step of the limit, which counts here as no less than its default.
const UNSEEN_PER_STEP: u64 = 25_000;

/// A pause of the machine takes about as long as this many steps, and counts as that if it has taken fewer.
const COST_OF_A_PAUSE: u64 = 64;

pub struct StepBudget {
    /// What is left of the limit.
    pub left: u64,
    /// The count of all the form's steps, seen or not, at which to stop.
    pub until: u64,
    /// Whether the form is one that runs silently in a trace.
    pub is_silent: bool,
    unseen: u64,
}

impl StepBudget {
    pub(super) fn new(left: u64) -> StepBudget {
        StepBudget { left, until: u64::MAX, is_silent: false, unseen: 0 }
    }

    /// How many steps may follow those `taken`: at least one. `is_counted` is said of the first.
    pub(super) fn allowed(&self, limits: &Limits, taken: u64, is_counted: bool) -> Result<u64, Diagnostic> {
        let most_unseen = limits.steps.max(Limits::STEPS_SHOWN).saturating_mul(UNSEEN_PER_STEP);
        let stopped = |steps: String| Err(Diagnostic::limit(format!("stopped after {steps}"), "--max-steps"));
        if taken >= self.until || (is_counted && self.left == 0) {
            return stopped(plural(limits.steps, "step"));
        }
        if self.unseen >= most_unseen {
            return stopped(format!("{taken} steps of a form, most of them not shown"));
        }
        Ok(self.until - taken)
    }

    pub(super) fn spend(&mut self, counted: u64, unseen: u64) {
        let cost = if unseen == 0 { 0 } else { unseen.max(COST_OF_A_PAUSE) };
        (self.left, self.unseen) = (self.left.saturating_sub(counted), self.unseen + cost);
    }
}
