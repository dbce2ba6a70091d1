//! Passing over steps that no view of the surface could show, without pausing to read each back.

use super::Machine;
use super::cache::{PlannedStep, StepKind};

/// A hidden frame is looked for among this many of the innermost.
const NEAR: usize = 4;

/// While this is in force, the machine pauses only where a term might be shown.
#[derive(Clone, Copy, Default)]
pub struct FastForward {
    /// The count of steps at which it ends.
    pub until: u64,
    /// Whether the user's own steps are shown even within hidden forms.
    pub stops_for_users: bool,
    /// The depth of a captured layer that is known to be hidden, for as long as it is in the context.
    pub hidden_layer: Option<usize>,
    /// The user's steps that have been passed over.
    pub users_steps: u64,
}

impl Machine<'_> {
    /// Whether the term before a step is one to pass over.
    pub(super) fn passes_over(&mut self, step: &PlannedStep) -> bool {
        if self.steps >= self.fast_forward.until {
            return false;
        }
        let is_users = step.is_users.unwrap_or_else(|| self.is_at_users_form());
        let passes_over = step.is_passed_over(self.is_within_hidden(), is_users, self.fast_forward.stops_for_users);
        self.fast_forward.users_steps += u64::from(passes_over && is_users && !step.is_silent());
        passes_over
    }

    /// Whether the term before the step that the machine has paused at is known to be hidden.
    pub fn is_at_hidden_step(&self) -> bool {
        self.next_step().is_some_and(|step| step.is_hidden || self.is_within_hidden())
    }

    pub(super) fn is_within_hidden(&self) -> bool {
        self.fast_forward.hidden_layer.is_some()
            || self.frames.iter().rev().take(NEAR).any(|frame| frame.sequence.is_hidden)
    }
}

impl PlannedStep {
    pub(super) fn is_passed_over(&self, is_within_hidden: bool, is_users: bool, stops_for_users: bool) -> bool {
        (self.is_hidden || is_within_hidden) && !(stops_for_users && (is_users || self.kind == StepKind::Callback))
    }
}
