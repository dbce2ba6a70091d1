//! What a stretch of steps adds to the machine's counts.

use std::cell::Cell;
use std::rc::Rc;

use smallvec::SmallVec;

use crate::machine::Machine;
use crate::machine::cache::{PlannedStep, StepKind};
use crate::semantics::Cause;

#[derive(Clone, Default)]
pub struct Tally {
    steps: u32,
    expansions: u32,
    users_steps: u32,
    /// Each counter, and how many of the steps are its.
    counters: SmallVec<[(u32, u32); 4]>,
    silent_steps: Streak,
    unrollings: Streak,
    /// How often the stretch has been taken, and not yet counted in full.
    times: Cell<u64>,
}

/// A count of things in a row.
#[derive(Clone, Copy, Default)]
struct Streak {
    is_broken: bool,
    since: u32,
}

impl Streak {
    fn note(&mut self, goes_on: bool) {
        *self = if goes_on { Streak { since: self.since + 1, ..*self } } else { Streak { is_broken: true, since: 0 } };
    }

    #[inline(always)]
    fn after(self, before: usize) -> usize {
        self.since as usize + if self.is_broken { 0 } else { before }
    }
}

impl Tally {
    pub fn note(&mut self, step: &PlannedStep, is_passed_over: bool) {
        self.silent_steps.note(step.is_silent());
        if !step.is_silent() {
            self.unrollings.note(step.kind == StepKind::Unrolling);
            self.steps += 1;
            self.expansions += u32::from(matches!(step.cause, Cause::Sugar { .. }));
            self.users_steps += u32::from(is_passed_over && step.is_users == Some(true));
            match self.counters.iter_mut().find(|(counter, _)| *counter as usize == step.counter) {
                Some((_, steps)) => *steps += 1,
                None => self.counters.push((step.counter as u32, 1)),
            }
        }
    }
}

impl Machine<'_> {
    /// Counts what the limits depend on, and leaves the rest for `settle_tallies`.
    #[inline(always)]
    pub(super) fn add_tally(&mut self, tally: &Rc<Tally>) {
        self.steps += u64::from(tally.steps);
        self.silent_steps = tally.silent_steps.after(self.silent_steps as usize) as u32;
        self.expansions_in_a_row = tally.unrollings.after(self.expansions_in_a_row);
        if tally.times.replace(tally.times.get() + 1) == 0 {
            self.scratch.tallies.push(tally.clone());
        }
    }

    pub(in crate::machine) fn settle_tallies(&mut self) {
        for tally in self.scratch.tallies.drain(..) {
            let times = tally.times.take();
            self.expansions += times * u64::from(tally.expansions);
            self.fast_forward.users_steps += times * u64::from(tally.users_steps);
            tally
                .counters
                .iter()
                .for_each(|&(counter, steps)| self.counts.steps[counter as usize] += times * u64::from(steps));
        }
    }
}
