//! The state that the machine would be in, partway along a superblock, in terms of its state at the start.

mod knowledge;

use std::rc::Rc;

use super::tally::Tally;
use crate::machine::cache::{InlineCache, OperandSequence};
use crate::rewrite::Path;
use crate::term::{BlameChange, CellKind, ClassId, Ident, Variants};
use knowledge::Knowledge;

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

impl SymbolicState {
    pub fn at(cache: &Rc<InlineCache>, class: ClassId) -> SymbolicState {
        let operands = (0..cache.statuses.len()).map(|index| SymbolicTerm::At(Path::Operand(index))).collect();
        SymbolicState {
            at: SymbolicFocus::InlineCache {
                cache: cache.clone(),
                env: SymbolicEnv::At(EnvPath::Here { up: 0 }),
                operands,
                entry: 0,
            },
            class,
            frames: Vec::new(),
            blame: BlameChange::NONE,
            tally: Tally::default(),
            trail: vec![Rc::as_ptr(cache)],
            moves: 0,
            made_operands: cache.statuses.len(),
            made_envs: 0,
            envs: Vec::new(),
            cells: Vec::new(),
            knowledge: Knowledge::default(),
        }
    }

    pub fn has_a_next_entry(&self) -> bool {
        matches!(&self.at, SymbolicFocus::InlineCache { cache, entry, .. } if cache.entries.borrow().iter().skip(*entry).any(|entry| entry.class == self.class))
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
