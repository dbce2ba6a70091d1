//! Inline caches. Each piece of code keeps what `semantics` has answered for it, so a later visit only runs guards.

mod entry;
mod hidden;
mod plan;
mod select;
mod shared;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::HashMap;
use smallvec::SmallVec;

pub use entry::{Action, CacheEntry, Goto, OperandSequence, PlannedStep, StepKind, StepResult};

use crate::rewrite::{Residual, Status};
use crate::term::{Code, Layer, Span, Term, WeakSet, hash_of, release};

/// How many new caches are kept though nothing leads to them, since the next turn of a loop may.
const RECENT: usize = 1024;

pub struct InlineCache {
    /// Its evaluated operands stand in the syntax as `Term::Operand`.
    pub code: Rc<Code>,
    pub statuses: Box<[Status]>,
    /// It is reached once, so no entry is worth keeping.
    pub once: bool,
    /// The visits since it was made, or last given a superblock.
    pub visits: Cell<u8>,
    /// The index of its latest superblock.
    pub superblock: Cell<u32>,
    pub entries: RefCell<CacheEntries>,
    /// How to make a term of its form, once that has been shown.
    pub whole: OnceCell<Box<Residual>>,
}

impl InlineCache {
    pub const NO_SUPERBLOCK: u32 = u32::MAX;

    pub fn new(code: Rc<Code>, statuses: Vec<Status>, once: bool) -> Rc<InlineCache> {
        let (visits, superblock) = (Cell::new(0), Cell::new(InlineCache::NO_SUPERBLOCK));
        let (entries, whole) = Default::default();
        Rc::new(InlineCache { code, statuses: statuses.into(), once, visits, superblock, entries, whole })
    }

    /// A cache for a whole term that is held as the one operand.
    pub fn of_operand(status: Status, once: bool) -> Rc<InlineCache> {
        InlineCache::new(Code::top(Term::Operand(0), Span::NONE), vec![status], once)
    }
}

impl Drop for InlineCache {
    fn drop(&mut self) {
        release(self.entries.take());
    }
}

/// The caches that may be reached again, by their code.
pub struct Caches {
    languages: Shelf,
    programs: Shelf,
    /// How many each shelf keeps though nothing leads to them.
    pub room: usize,
    data: Rc<InlineCache>,
    shared: shared::SharedAnswers,
    /// The further entries of caches that have met many functions, by the addresses of the cache and of a function's code.
    overflow: HashMap<(usize, usize), Overflow>,
    /// By the address of a layer's code, which is kept in use, the slot of its hole, and the status of what fills that.
    layers: HashMap<(usize, usize, Status), LayerCache>,
}

/// Most caches have one, which is then reached with one load fewer.
type CacheEntries = SmallVec<[Rc<CacheEntry>; 2]>;

type LayerCache = (Rc<Code>, Rc<InlineCache>);

/// The cache keeps its address in use.
type Overflow = (Rc<InlineCache>, CacheEntries);

#[derive(Default)]
struct Shelf {
    all: WeakSet<InlineCache>,
    recent: VecDeque<Rc<InlineCache>>,
}

impl Default for Caches {
    fn default() -> Caches {
        let (languages, programs, overflow, layers) = Default::default();
        Caches {
            languages,
            programs,
            room: RECENT,
            data: InlineCache::of_operand(Status::Open, false),
            overflow,
            layers,
            shared: Default::default(),
        }
    }
}

impl Caches {
    pub fn of(&mut self, code: &Rc<Code>) -> Rc<InlineCache> {
        let Shelf { all, recent } =
            if code.scope.top().is_in_language() { &mut self.languages } else { &mut self.programs };
        let make = || {
            let cache = InlineCache::new(code.clone(), Vec::new(), false);
            recent.truncate(self.room);
            recent.push_front(cache.clone());
            cache
        };
        all.intern(hash_of(Rc::as_ptr(code)), |cache| Rc::ptr_eq(&cache.code, code), make)
    }

    /// The cache for a captured layer whose hole holds an operand. An exception passes the same layers again and again.
    pub fn around(&mut self, layer: &Layer, status: Status) -> Rc<InlineCache> {
        if self.layers.len() >= self.room {
            self.layers.clear();
        }
        let (_, cache) =
            self.layers.entry((Rc::as_ptr(&layer.code).addr(), layer.hole_slot, status)).or_insert_with(|| {
                let syntax = layer.code.syntax.fill([(&layer.hole_position, Term::Operand(0))]);
                (
                    layer.code.clone(),
                    InlineCache::new(Rc::new(Code { syntax, ..(*layer.code).clone() }), vec![status], false),
                )
            });
        cache.clone()
    }

    pub fn for_data(&self) -> Rc<InlineCache> {
        self.data.clone()
    }

    /// No definition in a program changes what the language's own code means, so the entries for that stay.
    pub fn forget_programs_entries(&mut self) {
        self.programs.all.members().chain([self.for_data()]).for_each(|cache| release(cache.entries.take()));
        (self.overflow, self.layers) = Default::default();
        self.programs.recent.clear();
        self.programs.all.purge();
    }
}

impl Drop for Caches {
    /// A loop's caches lead to each other, and would keep each other alive.
    fn drop(&mut self) {
        let all = self.languages.all.members().chain(self.programs.all.members());
        all.chain([self.for_data()]).for_each(|cache| release(cache.entries.take()));
    }
}
