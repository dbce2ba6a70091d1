//! The state that the machine would be in, partway along a superblock, in terms of its state at the start.

mod knowledge;
mod shape;

use std::rc::Rc;

use super::tally::Tally;
use crate::machine::cache::{InlineCache, OperandSequence};
use crate::rewrite::Path;
use crate::term::{BlameChange, CellKind, ClassId, Ident, Term, Variants};
use knowledge::Knowledge;
pub use shape::{Shape, Word};

#[derive(Clone)]
pub struct SymbolicState {
    pub at: SymbolicFocus,
    pub class: ClassId,
    /// Frames that have not been pushed.
    pub frames: Vec<SymbolicFrame>,
    pub blame: BlameChange,
    pub tally: Tally,
    /// The caches on the way to the present one. Meeting one of them again means a loop.
    pub trail: Vec<*const InlineCache>,
    pub moves: usize,

    /// How many operands and environments the instructions so far have left.
    pub made_operands: usize,
    pub made_envs: usize,
    /// Environments and cells that are allocated only when needed, each with its index once it is.
    pub envs: Vec<(Rc<Extension>, Option<usize>)>,
    pub cells: Vec<(Rc<NewCell>, Option<usize>)>,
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
    pub blame: BlameChange,
    pub trail: usize,
}

/// A term that may not have been made yet.
#[derive(Clone)]
pub enum SymbolicTerm {
    At(Path),
    /// By its index in `cells`.
    Cell(usize),
    /// Whether the term at this path is of these variants.
    Is(Path, Variants),
}

/// An environment that may not have been made yet.
#[derive(Clone)]
pub enum SymbolicEnv {
    At(EnvPath),
    /// By its index in `envs`.
    Extended(usize),
}

#[derive(Clone)]
pub enum EnvPath {
    Here { up: u32 },
    Of { closure: Path, up: u32 },
    Made(usize),
}

pub struct Extension {
    pub parent: SymbolicEnv,
    pub terms: Vec<SymbolicTerm>,
}

pub struct NewCell {
    pub name: Ident,
    pub kind: CellKind,
    pub content: SymbolicTerm,
}

/// An environment or a cell that has not been made, by its index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Deferred {
    Env(usize),
    Cell(usize),
}

impl SymbolicState {
    fn new(class: ClassId) -> SymbolicState {
        SymbolicState {
            at: SymbolicFocus::Term { term: SymbolicTerm::At(Path::Constant(Term::Nil)), is_value: false },
            class,
            frames: Vec::new(),
            blame: BlameChange::NONE,
            tally: Tally::default(),
            trail: Vec::new(),
            moves: 0,
            made_operands: 0,
            made_envs: 0,
            envs: Vec::new(),
            cells: Vec::new(),
            knowledge: Knowledge::default(),
        }
    }

    /// Whether there is more to compile here than a return to the interpreter.
    pub fn can_go_on(&self) -> bool {
        let SymbolicFocus::InlineCache { cache, entry, .. } = &self.at else { return true };
        cache.entries.borrow().iter().skip(*entry).any(|entry| entry.class == self.class)
    }

    /// The frames of an environment that have not been made, innermost first.
    pub fn deferred_envs(&self, env: &SymbolicEnv) -> impl Iterator<Item = usize> {
        let index = |env: &SymbolicEnv| match *env {
            SymbolicEnv::Extended(index) if self.envs[index].1.is_none() => Some(index),
            _ => None,
        };
        std::iter::successors(index(env), move |&inner| index(&self.envs[inner].0.parent))
    }

    /// All that has not been made of an environment and some operands.
    pub fn deferred(&self, env: &SymbolicEnv, operands: &[SymbolicTerm]) -> Vec<Deferred> {
        let index = |term: &SymbolicTerm| match *term {
            SymbolicTerm::Cell(index) if self.cells[index].1.is_none() => Some(index),
            _ => None,
        };
        let terms = self.deferred_envs(env).flat_map(|env| &self.envs[env].0.terms).chain(operands);
        let cells =
            terms.flat_map(|term| std::iter::successors(index(term), |&cell| index(&self.cells[cell].0.content)));
        self.deferred_envs(env).map(Deferred::Env).chain(cells.map(Deferred::Cell)).collect()
    }

    pub fn up(&self, env: &SymbolicEnv, frames: u32) -> SymbolicEnv {
        match (env, frames) {
            (_, 0) => env.clone(),
            (SymbolicEnv::Extended(index), _) => self.up(&self.envs[*index].0.parent, frames - 1),
            (SymbolicEnv::At(EnvPath::Here { up }), _) => SymbolicEnv::At(EnvPath::Here { up: up + frames }),
            (SymbolicEnv::At(EnvPath::Of { closure, up }), _) => {
                SymbolicEnv::At(EnvPath::Of { closure: closure.clone(), up: up + frames })
            }
            (SymbolicEnv::At(EnvPath::Made(_)), _) => {
                unreachable!("an environment that is made is still known by its parts")
            }
        }
    }
}
