//! The state that the machine would be in, partway along a superblock, in terms of its state at the start.

mod knowledge;
mod list;
mod shape;

use std::rc::Rc;

use super::tally::Tally;
use crate::machine::cache::{CacheEntry, Caches, InlineCache, OperandSequence};
use crate::rewrite::{Path, Test};
use crate::term::{Blame, BlameChange, CellKind, ClassId, Code, Ident, Term, Variants};
use knowledge::Knowledge;
pub use shape::{EntryShape, ShapeWord};

#[derive(Clone)]
pub struct SymbolicState {
    pub at: SymbolicFocus,
    pub class: ClassId,
    /// Frames that have not been pushed.
    pub frames: Vec<SymbolicFrame>,
    pub blame: SymbolicBlame,
    pub tally: Tally,
    /// The caches on the way to the present one. Meeting one of them again means a loop or a recursion.
    pub trail: Vec<*const InlineCache>,
    /// The term that last failed a test for some function's code, at the present cache.
    pub callee: Option<SymbolicTerm>,
    pub moves: usize,
    /// How many operands and environments the instructions so far have left.
    pub made_operands: usize,
    pub made_envs: usize,
    /// What is allocated only when needed, each with its index among the operands or the environments once it is.
    pub allocations: Vec<(Rc<Allocation>, Option<usize>)>,
    pub knowledge: Knowledge,
}

#[derive(Clone)]
pub enum SymbolicFocus {
    /// The cache's entries before `entry` have failed.
    InlineCache { cache: Rc<InlineCache>, env: SymbolicEnv, operands: Vec<SymbolicTerm>, entry: usize },
    /// A term that has replaced the form in focus.
    Term { term: SymbolicTerm, is_value: bool },
}

#[derive(Clone)]
pub struct SymbolicFrame {
    pub sequence: Rc<OperandSequence>,
    pub env: SymbolicEnv,
    pub operands: Vec<SymbolicTerm>,
    pub index: usize,
    pub blame: SymbolicBlame,
    pub trail: usize,
}

/// A change to the blame that the superblock started with, or else to one that is among its operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SymbolicBlame {
    pub saved: Option<u32>,
    pub change: BlameChange,
}

/// An index of `SymbolicState::allocations`.
pub type AllocationId = usize;

#[derive(Clone)]
pub enum SymbolicTerm {
    At(Path),
    Allocated(AllocationId),
    /// Whether the term at this path is of these variants.
    Is(Path, Variants),
}

#[derive(Clone)]
pub enum SymbolicEnv {
    At(EnvPath),
    Allocated(AllocationId),
}

#[derive(Clone)]
#[repr(u8)]
pub enum EnvPath {
    Here { up: u32 },
    Of { closure: Path, up: u32 },
    Made(usize),
}

#[derive(Clone)]
pub enum Allocation {
    Env {
        parent: SymbolicEnv,
        terms: Vec<SymbolicTerm>,
    },
    Cell {
        name: Ident,
        kind: CellKind,
        content: SymbolicTerm,
    },
    /// Its `home` is the cell that it is the definition of, and whether a library defined it.
    Closure {
        code: Rc<Code>,
        env: SymbolicEnv,
        class: Option<ClassId>,
        home: Option<(AllocationId, bool)>,
    },
    Pair([SymbolicTerm; 2]),
}

impl SymbolicBlame {
    pub const GIVEN: SymbolicBlame = SymbolicBlame { saved: None, change: BlameChange::NONE };

    #[inline(always)]
    pub fn get(&self, given: Blame, operands: &[Term]) -> Blame {
        self.change.apply(match self.saved {
            Some(index) if let Term::Int(saved) = operands[index as usize] => Blame(saved as u64),
            _ => given,
        })
    }
}

impl SymbolicTerm {
    pub fn constant(term: Term) -> SymbolicTerm {
        SymbolicTerm::At(Path::Constant(term))
    }

    fn allocation(&self) -> Option<AllocationId> {
        if let SymbolicTerm::Allocated(id) = *self { Some(id) } else { None }
    }
}

impl SymbolicEnv {
    fn allocation(&self) -> Option<AllocationId> {
        if let SymbolicEnv::Allocated(id) = *self { Some(id) } else { None }
    }
}

impl Allocation {
    pub fn variant(&self) -> Variants {
        match self {
            Allocation::Env { .. } => Variants::NONE,
            Allocation::Cell { .. } => Variants::CELL,
            Allocation::Closure { .. } => Variants::CLOSURE,
            Allocation::Pair(_) => Variants::CONS,
        }
    }
}

impl SymbolicState {
    fn new(class: ClassId) -> SymbolicState {
        SymbolicState {
            at: SymbolicFocus::Term { term: SymbolicTerm::constant(Term::Nil), is_value: false },
            class,
            frames: Vec::new(),
            blame: SymbolicBlame::GIVEN,
            tally: Tally::default(),
            trail: Vec::new(),
            callee: None,
            moves: 0,
            made_operands: 0,
            made_envs: 0,
            allocations: Vec::new(),
            knowledge: Knowledge::default(),
        }
    }

    /// Whether there is more to compile here than a return to the interpreter.
    pub fn can_go_on(&self, caches: &Caches) -> bool {
        let SymbolicFocus::InlineCache { entry, .. } = self.at else { return true };
        (entry..).map_while(|index| self.entry(index, caches)).any(|entry| entry.class == self.class)
            || self.unknown_callee().is_some()
    }

    /// One of the present cache's own entries, or after those one that it has for the callee.
    pub fn entry(&self, index: usize, caches: &Caches) -> Option<Rc<CacheEntry>> {
        let SymbolicFocus::InlineCache { cache, .. } = &self.at else { return None };
        let own = cache.entries.borrow();
        own.get(index)
            .or_else(|| caches.overflow(cache, Rc::as_ptr(self.code_of_callee()?).addr()).get(index - own.len()))
            .cloned()
    }

    fn code_of_callee(&self) -> Option<&Rc<Code>> {
        match self.callee.as_ref()? {
            SymbolicTerm::At(Path::Constant(Term::Closure(closure))) => Some(&closure.code),
            SymbolicTerm::At(path) => self.knowledge.passed.iter().find_map(|(known, test)| match test {
                Test::Code(code, _) if known.same(path) => Some(code),
                _ => None,
            }),
            term => {
                if let Allocation::Closure { code, .. } = self.allocation(term)? {
                    Some(code)
                } else {
                    None
                }
            }
        }
    }

    /// Where the callee is, if the cache keeps entries by the callee's code and that is not known.
    pub fn unknown_callee(&self) -> Option<&Path> {
        let (SymbolicFocus::InlineCache { cache, .. }, Some(SymbolicTerm::At(path))) = (&self.at, &self.callee) else {
            return None;
        };
        (cache.is_megamorphic()
            && self.code_of_callee().is_none()
            && Variants::CLOSURE.are_among(self.knowledge.variants(path)))
        .then_some(path)
    }

    pub fn defer(&mut self, allocation: Allocation) -> AllocationId {
        self.allocations.push((Rc::new(allocation), None));
        self.allocations.len() - 1
    }

    /// How a term was made, if this superblock made it or is yet to.
    pub fn allocation(&self, term: &SymbolicTerm) -> Option<&Allocation> {
        Some(&self.allocations[term.allocation()?].0)
    }

    /// The same, only if it has not been made. Nothing else can have changed it then.
    pub fn deferred(&self, term: &SymbolicTerm) -> Option<(AllocationId, &Allocation)> {
        term.allocation().filter(|&id| self.allocations[id].1.is_none()).map(|id| (id, &*self.allocations[id].0))
    }

    /// The parent and the terms of an environment that has not been made.
    pub fn deferred_env(&self, env: &SymbolicEnv) -> Option<(&SymbolicEnv, &[SymbolicTerm])> {
        match &self.allocations[env.allocation()?] {
            (allocation, None) if let Allocation::Env { parent, terms } = &**allocation => Some((parent, terms)),
            _ => None,
        }
    }

    /// The outermost frame of an environment that has not been made.
    pub fn outermost_deferred(&self, env: &SymbolicEnv) -> Option<AllocationId> {
        self.outermost_deferred(self.deferred_env(env)?.0).or(env.allocation())
    }

    /// Adds all that has not been made of an environment and some terms, in an order that depends only on their shape.
    pub fn gather_deferred(&self, env: Option<&SymbolicEnv>, terms: &[SymbolicTerm], found: &mut Vec<AllocationId>) {
        for id in
            env.and_then(SymbolicEnv::allocation).into_iter().chain(terms.iter().filter_map(SymbolicTerm::allocation))
        {
            let (allocation, None) = &self.allocations[id] else { continue };
            if found.contains(&id) {
                continue;
            }
            found.push(id);
            match &**allocation {
                Allocation::Env { parent, terms } => self.gather_deferred(Some(parent), terms, found),
                Allocation::Cell { content, .. } => self.gather_deferred(None, std::slice::from_ref(content), found),
                Allocation::Closure { env, home, .. } => self.gather_deferred(
                    Some(env),
                    home.map(|(cell, _)| SymbolicTerm::Allocated(cell)).as_slice(),
                    found,
                ),
                Allocation::Pair(parts) => self.gather_deferred(None, parts, found),
            }
        }
    }

    pub fn up(&self, env: &SymbolicEnv, frames: u32) -> SymbolicEnv {
        match env {
            _ if frames == 0 => env.clone(),
            SymbolicEnv::Allocated(id) if let Allocation::Env { parent, .. } = &*self.allocations[*id].0 => {
                self.up(parent, frames - 1)
            }
            SymbolicEnv::At(EnvPath::Here { up }) => SymbolicEnv::At(EnvPath::Here { up: up + frames }),
            SymbolicEnv::At(EnvPath::Of { closure, up }) => {
                SymbolicEnv::At(EnvPath::Of { closure: closure.clone(), up: up + frames })
            }
            _ => unreachable!("an environment that is made is still known by its parts"),
        }
    }
}
