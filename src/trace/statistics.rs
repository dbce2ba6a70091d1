//! What `--stats` counts.

use super::walker::{Coverage, Walker};
use crate::machine::Cause;
use crate::term::Symbol;

/// Counts over all the forms of a program.
#[derive(Clone, Default)]
pub struct Statistics {
    pub steps: u64,
    /// The steps of each rule and, with `true`, of each sugar, in the order of first use.
    pub counts: Vec<((Symbol, bool), u64)>,
    pub coverage: Coverage,
    pub core_steps: u64,
    /// Whether as steps, or before the run.
    pub expansions: u64,
    /// The reverse matches that succeeded, and those that failed.
    pub matches: (u64, u64),
}

impl Statistics {
    pub(super) fn add(&mut self, Walker { machine, coverage, .. }: &Walker) {
        self.steps += machine.steps;
        self.core_steps += machine.core_steps();
        self.expansions += machine.expansions;
        self.coverage.shown += coverage.shown;
        self.coverage.all += coverage.all;
        for (cause, steps) in machine.counts.iter() {
            let key = (cause.name(machine.cx), matches!(cause, Cause::Sugar { .. }));
            match self.counts.iter_mut().find(|(known, _)| *known == key) {
                Some((_, all)) => *all += steps,
                None => self.counts.push((key, steps)),
            }
        }
    }
}
