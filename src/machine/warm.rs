//! What one machine has planned, kept for the next. A macro's procedure gets a new machine for each use, as each
//! top-level form does, and would otherwise spend nearly all its time planning the same library code again.

use std::mem::{swap, take};
use std::rc::{Rc, Weak};

use super::cache::Caches;
use super::{Counts, Machine};
use crate::language::Language;
use crate::rewrite::World;
use crate::term::Term;

/// Nothing leads to a cache between two machines, so this many are kept regardless.
const ROOM: usize = 1 << 14;
/// Superblocks are not kept, and a run of fewer steps would not repay compiling them again.
const SHORT_RUN: u64 = 20_000;

pub struct WarmCaches {
    caches: Caches,
    /// Entries hold the indices of these counters, and this cell.
    counts: Counts,
    local: Term,
    /// What the entries were planned under.
    language: Weak<Language>,
    world: Weak<World>,
    epoch: u32,
    changes: u32,
}

impl Machine<'_> {
    /// The machine must not run again.
    pub fn take_warm_caches(&mut self) -> WarmCaches {
        let (language, world) = (&self.cx.language, &self.cx.world);
        WarmCaches {
            caches: take(&mut self.caches),
            counts: take(&mut self.counts),
            local: take(&mut self.local),
            language: Rc::downgrade(language),
            world: Rc::downgrade(world),
            epoch: world.epoch.get(),
            changes: world.modules.borrow().changes,
        }
    }

    /// Compiles nothing until the run has proved long.
    pub fn expect_a_short_run(&mut self) {
        self.compiles_from = self.compiles_from.max(SHORT_RUN);
    }

    /// Takes over the entries that still hold. The machine must not have run, and must hide no steps.
    pub fn warm_up(&mut self, warm: Option<WarmCaches>) {
        self.caches.room = ROOM;
        let Some(mut warm) = warm else { return };
        let (language, world) = (&self.cx.language, &self.cx.world);
        let is_alike = (warm.language.as_ptr(), warm.world.as_ptr()) == (Rc::as_ptr(language), Rc::as_ptr(world));
        if !is_alike || warm.epoch != world.epoch.get() {
            return;
        }
        if warm.changes != world.modules.borrow().changes {
            warm.caches.forget_programs_entries();
        }
        if let Term::Cell(cell) = &warm.local {
            cell.assign(Term::False);
        }
        warm.counts.steps.fill(0);
        swap(&mut self.caches, &mut warm.caches);
        (self.counts, self.local) = (warm.counts, warm.local);
    }
}
