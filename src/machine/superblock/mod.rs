//! Superblocks: the entries of many hot caches, compiled into one run of instructions.
//!
//! A superblock is what a tracing JIT calls a trace. It takes the same steps as its entries, but runs each guard once,
//! and allocates a frame, an environment or a cell only if it is live at the exit. The first guard that fails selects a
//! side exit, which restores the interpreter's state. A side exit that is taken often is compiled too.

mod compile;
mod execute;
mod globals;
mod instruction;
mod symbolic;
mod tally;

use std::cell::Cell;
use std::rc::Rc;

use super::Machine;
use super::cache::InlineCache;
use crate::term::{ClassId, Env, Term};
use compile::Compiler;
use globals::Globals;
pub use globals::may_be_assumed;
use instruction::Block;
use symbolic::SymbolicState;
use tally::Tally;

/// The visits after which a cache gets a superblock, and a side exit is compiled. They are low in debug builds,
/// so that tests run superblocks.
const HOT_CACHE: u8 = if cfg!(debug_assertions) { 3 } else { 120 };
const HOT_SIDE_EXIT: u8 = if cfg!(debug_assertions) { 2 } else { 24 };
/// Past this many instructions, no superblock is begun. Side exits may add as many again.
const MAX_INSTRUCTIONS: usize = 50_000;
/// Once that has refused this many, all are forgotten, and those that are still hot come back. To forget them sooner
/// would have a large program spend its time compiling.
const MAX_REFUSED: u32 = 1 << 16;

/// Which steps may be taken without a pause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Any,
    /// Any but those that may begin a selected call.
    ToBreakpoint,
    /// Only those that the view is sure to hide.
    Hidden {
        is_all_hidden: bool,
        stops_for_users: bool,
    },
}

struct Superblock {
    cache: Rc<InlineCache>,
    class: ClassId,
    pace: Pace,
    /// The cache's superblock for another class or pace.
    sibling: u32,
    start: Block,
    extent: Extent,
}

/// How far a superblock reaches, over all of its side exits.
#[derive(Default)]
struct Extent {
    instructions: Cell<usize>,
    /// A bound on the steps, and on the frames, of any path through it.
    longest: Cell<usize>,
}

#[derive(Default)]
pub struct Superblocks {
    all: Vec<Superblock>,
    instructions: Cell<usize>,
    refused: u32,
    globals: Globals,
}

/// What following a superblock writes to, besides the machine's own state.
#[derive(Default)]
pub struct Scratch {
    envs: Vec<Env>,
    operands: Vec<Term>,
    /// The tallies that are not yet in the machine's counts.
    tallies: Vec<Rc<Tally>>,
    /// Whether the global variables that superblocks rely on may have changed.
    pub must_check_globals: bool,
}

impl Superblocks {
    #[inline(always)]
    fn find(&self, cache: &Rc<InlineCache>, class: ClassId, pace: Pace) -> Option<&Superblock> {
        let mut superblock = self.all.get(cache.superblock.get() as usize)?;
        // The index may be from before the superblocks were forgotten.
        if !Rc::ptr_eq(&superblock.cache, cache) {
            return None;
        }
        while superblock.class != class || superblock.pace != pace {
            superblock = self.all.get(superblock.sibling as usize)?;
        }
        Some(superblock)
    }

    fn add(&mut self, machine: &Machine, pace: Pace) {
        let (cache, class, extent) = (machine.focus.cache.clone(), machine.focus.class, Extent::default());
        let start = Compiler::new(machine.cx, self, (&extent, pace), SymbolicState::at(&cache, class)).onward();
        let earlier = cache.superblock.replace(self.all.len() as u32);
        let is_its_own = self.all.get(earlier as usize).is_some_and(|superblock| Rc::ptr_eq(&superblock.cache, &cache));
        let sibling = if is_its_own { earlier } else { InlineCache::NO_SUPERBLOCK };
        self.all.push(Superblock { cache, class, pace, sibling, start, extent });
    }
}

impl Machine<'_> {
    /// Goes on by superblocks for as long as there are any. Gives the program's value, if it gets there.
    #[inline(always)]
    pub(super) fn follow_superblocks(&mut self) -> Option<Term> {
        let cache = &self.focus.cache;
        if cache.superblock.get() == InlineCache::NO_SUPERBLOCK && cache.visits.get() < HOT_CACHE {
            cache.visits.update(|visits| visits + 1);
            return None;
        }
        if self.is_observed() || self.pace().is_none() {
            return None;
        }
        let mut superblocks = self.superblocks.take().unwrap_or_default();
        let value = self.follow_all(&mut superblocks);
        self.superblocks = Some(superblocks);
        value
    }

    #[inline(never)]
    fn follow_all(&mut self, superblocks: &mut Superblocks) -> Option<Term> {
        if std::mem::take(&mut self.scratch.must_check_globals) && !superblocks.globals.are_as_assumed()
            || superblocks.instructions.get() > 2 * MAX_INSTRUCTIONS
            || superblocks.refused > MAX_REFUSED
        {
            superblocks.refused = 0;
            superblocks.all.clear();
            superblocks.instructions.set(0);
            superblocks.globals.forget();
        }
        loop {
            let (pace, until) = self.pace()?;
            let Some(superblock) = superblocks.find(&self.focus.cache, self.focus.class, pace) else {
                let visits = &self.focus.cache.visits;
                if visits.replace(visits.get().saturating_add(1)) < HOT_CACHE {
                    return None;
                }
                visits.set(0);
                if superblocks.instructions.get() > MAX_INSTRUCTIONS {
                    superblocks.refused += 1;
                    return None;
                }
                superblocks.add(self, pace);
                continue;
            };
            if !self.has_room_for(superblock.extent.longest.get(), until) {
                return None;
            }
            match self.follow(superblocks, superblock) {
                execute::Resumption::Linked => {}
                execute::Resumption::Halted => return None,
                execute::Resumption::Value(value) => return Some(value),
            }
        }
    }

    /// The pace that is allowed, and up to which count of steps.
    #[inline(always)]
    fn pace(&self) -> Option<(Pace, u64)> {
        if self.steps < self.compiles_from {
            return None;
        }
        if !self.pauses_at_reads {
            return Some((if self.breaks { Pace::ToBreakpoint } else { Pace::Any }, self.pause_at));
        }
        let pace = || Pace::Hidden {
            is_all_hidden: self.is_within_hidden(),
            stops_for_users: self.fast_forward.stops_for_users,
        };
        (self.pause_at..self.fast_forward.until).contains(&self.steps).then(|| (pace(), self.fast_forward.until))
    }

    /// Whether no limit can be met within so many steps or frames. A limit is reported only by the interpreter.
    #[inline(always)]
    fn has_room_for(&self, length: usize, until: u64) -> bool {
        let limits = &self.cx.limits;
        self.steps + length as u64 <= until
            && self.depth() + length < limits.depth
            && self.expansions_in_a_row + length <= limits.expansion_depth
            && self.silent_steps < super::counts::MAX_SILENT_STEPS
    }
}
