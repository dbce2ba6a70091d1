//! Superblocks: the entries of many hot caches, compiled into one run of instructions.
//!
//! A superblock is what a tracing JIT calls a trace. It takes the same steps as its entries, but runs each guard once,
//! and defers making a frame, an environment or a cell until something needs it. The first guard that fails selects a
//! side exit, which restores the interpreter's state. A side exit that is taken often is compiled too.

mod compile;
mod execute;
mod follow;
mod globals;
mod instruction;
mod symbolic;
mod tally;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use elsa::FrozenVec;
use hashbrown::HashMap;

use super::Machine;
use super::cache::InlineCache;
use crate::term::{ClassId, Term};
use follow::{Resumption, Stack};
use globals::Globals;
pub use globals::may_be_assumed;
use instruction::SideExit;
use symbolic::{EntryShape, ShapeWord, SymbolicFocus};
use tally::Tally;

/// The visits after which a cache gets a superblock, and a side exit is compiled. They are low in debug builds,
/// so that tests run superblocks.
const HOT_CACHE: u8 = if cfg!(development) { 3 } else { 120 };
const HOT_SIDE_EXIT: u8 = if cfg!(development) { 2 } else { 24 };
/// Past this many instructions, no superblock is begun. Side exits may add as many again.
const MAX_INSTRUCTIONS: usize = 100_000;
/// Once that has refused this many, all are forgotten, and those that are still hot come back. To forget them sooner
/// would have a large program spend its time compiling.
const MAX_REFUSED: u32 = 1 << 16;
/// So few hidden steps between two shown ones are quicker in the interpreter.
const FEW_STEPS: u64 = 4;

/// Which steps may be taken without a pause.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pace {
    /// Any, and no one is told which variables they assign.
    Unwatched,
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
    start: SideExit,
    pace: Pace,
    extent: Extent,
    /// Whether the interpreter may enter it.
    is_plain: Cell<bool>,
    /// An earlier superblock that starts at the same cache.
    sibling: u32,
}

/// How far a superblock reaches, over all of its side exits.
#[derive(Default)]
struct Extent {
    instructions: Cell<usize>,
    /// A bound on the steps, and on the frames, of any path through it.
    longest: Cell<usize>,
    operands: Cell<usize>,
}

#[derive(Default)]
pub struct Superblocks {
    all: FrozenVec<Box<Superblock>>,
    by_shape: RefCell<HashMap<Vec<ShapeWord>, u32>>,
    instructions: Cell<usize>,
    refused: Cell<u32>,
    globals: Globals,
    stack: RefCell<Stack>,
}

/// What following a superblock writes to, besides the machine's own state.
#[derive(Default)]
pub struct Scratch {
    /// The tallies that are not yet in the machine's counts.
    tallies: Vec<Rc<Tally>>,
    /// How many moves may be made before the limits are looked at again.
    fuel: usize,
    /// Whether the global variables that superblocks rely on may have changed.
    pub must_check_globals: bool,
}

impl Superblocks {
    #[inline(always)]
    fn at(&self, index: u32) -> &Superblock {
        &self.all[index as usize]
    }

    /// Those that start at a cache, latest first.
    #[inline(always)]
    fn starting_at(&self, cache: &Rc<InlineCache>) -> impl Iterator<Item = &Superblock> + use<'_> {
        // The index may be from before the superblocks were forgotten.
        let is_its_own = |one: &&Superblock| matches!(&one.start.state.at, SymbolicFocus::InlineCache { cache: its, .. } if Rc::ptr_eq(its, cache));
        let latest = self.all.get(cache.superblock.get() as usize).filter(is_its_own);
        std::iter::successors(latest, |one| self.all.get(one.sibling as usize))
    }

    #[inline(always)]
    fn find(&self, cache: &Rc<InlineCache>, class: ClassId, pace: Pace) -> Option<&Superblock> {
        self.starting_at(cache).find(|one| one.is_plain.get() && one.start.state.class == class && one.pace == pace)
    }

    /// The index of the superblock for a shape. It is compiled when it is first entered.
    fn of_shape(&self, EntryShape { state, pace, key, .. }: EntryShape) -> u32 {
        *self.by_shape.borrow_mut().entry(key).or_insert_with(|| {
            let (index, mut sibling) = (self.all.len() as u32, InlineCache::NO_SUPERBLOCK);
            if let SymbolicFocus::InlineCache { cache, .. } = &state.at {
                sibling = self.starting_at(cache).next().map_or(sibling, |_| cache.superblock.get());
                cache.superblock.set(index);
            }
            let (start, extent, is_plain) = (SideExit::new(state), Extent::default(), Cell::new(false));
            self.all.push(Box::new(Superblock { start, pace, extent, is_plain, sibling }));
            index
        })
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
            || superblocks.refused.get() > MAX_REFUSED
        {
            superblocks.globals.forget();
            *superblocks = Superblocks { globals: std::mem::take(&mut superblocks.globals), ..Superblocks::default() };
        }
        let stack = &mut *superblocks.stack.borrow_mut();
        loop {
            let pace = self.pace()?;
            let Some(superblock) = superblocks.find(&self.focus.cache, self.focus.class, pace) else {
                let visits = &self.focus.cache.visits;
                if visits.replace(visits.get().saturating_add(1)) < HOT_CACHE {
                    return None;
                }
                visits.set(0);
                let index = superblocks.of_shape(EntryShape::plain(pace, self.focus.class, &self.focus.cache));
                superblocks.at(index).is_plain.set(true);
                continue;
            };
            if self.refuel(self.depth()) <= superblock.extent.longest.get() {
                return None;
            }
            let resumption = self.follow(superblocks, stack, superblock);
            self.collect_if_due();
            match resumption {
                Resumption::Linked => {}
                Resumption::Halted => return None,
                Resumption::Value(value) => return Some(value),
            }
        }
    }

    /// The pace that is allowed.
    #[inline(always)]
    fn pace(&self) -> Option<Pace> {
        if self.steps < self.compiles_from {
            return None;
        }
        if !self.pauses_at_reads {
            return Some(match (self.breaks, &self.assigned) {
                (true, _) => Pace::ToBreakpoint,
                (false, Some(_)) => Pace::Any,
                (false, None) => Pace::Unwatched,
            });
        }
        let pace = || Pace::Hidden {
            is_all_hidden: self.is_within_hidden(),
            stops_for_users: self.fast_forward.stops_for_users,
        };
        (self.pause_at.saturating_add(FEW_STEPS)..self.fast_forward.until).contains(&self.steps).then(pace)
    }
}
