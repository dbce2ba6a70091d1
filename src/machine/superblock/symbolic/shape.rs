//! The state that a superblock starts in: what is deferred in it, around the terms that are its arguments.

use std::rc::Rc;

use super::{
    AllocationId, EnvPath, SymbolicBlame, SymbolicEnv, SymbolicFocus, SymbolicFrame, SymbolicState, SymbolicTerm,
};
use crate::machine::cache::InlineCache;
use crate::machine::superblock::Pace;
use crate::rewrite::{Path, Test};
use crate::term::{CellKind, ClassId, Ident};

pub struct EntryShape {
    pub state: SymbolicState,
    pub pace: Pace,
    /// The same for two shapes only if their states are.
    pub key: Vec<ShapeWord>,
    /// Where the superblock that jumps has the arguments, and the one environment that is not deferred.
    pub arguments: Vec<Path>,
    pub env: EnvPath,
    /// What that superblock has deferred, in the order of `state.allocations`.
    pub deferred: Vec<AllocationId>,
}

/// Code, sequences and caches go by their addresses, which the state keeps in use.
#[derive(PartialEq, Eq, Hash)]
pub enum ShapeWord {
    Start(Pace, ClassId),
    Argument { is_value: bool },
    Given,
    Deferred(AllocationId),
    Env,
    Cell(Ident, CellKind),
    Closure(usize, Option<ClassId>, Option<(AllocationId, bool)>),
    Frame(usize, usize, SymbolicBlame),
    InlineCache(usize),
}

impl EntryShape {
    pub fn new(pace: Pace, class: ClassId, deferred: Vec<AllocationId>) -> EntryShape {
        let (state, env, key) =
            (SymbolicState::new(class), EnvPath::Here { up: 0 }, vec![ShapeWord::Start(pace, class)]);
        EntryShape { state, pace, key, arguments: Vec::new(), env, deferred }
    }

    /// The interpreter's own, in which nothing is deferred.
    pub fn plain(pace: Pace, class: ClassId, cache: &Rc<InlineCache>) -> EntryShape {
        let mut shape = EntryShape::new(pace, class, Vec::new());
        let env = shape.given(EnvPath::Here { up: 0 });
        let operands = (0..cache.statuses.len()).map(|index| shape.argument(Path::Operand(index), false)).collect();
        shape.start_at(cache.clone(), env, operands);
        shape
    }

    pub fn argument(&mut self, source: Path, is_value: bool) -> SymbolicTerm {
        self.arguments.push(source);
        self.parameter(is_value)
    }

    fn parameter(&mut self, is_value: bool) -> SymbolicTerm {
        let path = Path::Operand(self.state.made_operands);
        self.state.made_operands += 1;
        self.key.push(ShapeWord::Argument { is_value });
        if is_value {
            self.state.knowledge.pass(&path, Test::AnyValue);
        }
        SymbolicTerm::At(path)
    }

    pub fn given(&mut self, source: EnvPath) -> SymbolicEnv {
        self.env = source;
        self.key.push(ShapeWord::Given);
        SymbolicEnv::At(EnvPath::Here { up: 0 })
    }

    /// The index in `state` of one of the jumping superblock's allocations, if that stays deferred.
    pub fn renamed(&mut self, source: AllocationId) -> Option<AllocationId> {
        let id = self.deferred.iter().position(|&known| known == source)?;
        self.key.push(ShapeWord::Deferred(id));
        Some(id)
    }

    pub fn wait_in(&mut self, frame: SymbolicFrame) {
        self.key.push(ShapeWord::Frame(Rc::as_ptr(&frame.sequence).addr(), frame.index, frame.blame));
        self.state.frames.push(frame);
    }

    /// Makes it a continuation, whose last argument is the value that it waits for.
    pub fn take_a_value(&mut self) {
        self.state.at = SymbolicFocus::Term { term: self.parameter(true), is_value: true };
    }

    pub fn start_at(&mut self, cache: Rc<InlineCache>, env: SymbolicEnv, operands: Vec<SymbolicTerm>) {
        self.key.push(ShapeWord::InlineCache(Rc::as_ptr(&cache).addr()));
        self.state.trail.push(Rc::as_ptr(&cache));
        self.state.at = SymbolicFocus::InlineCache { cache, env, operands, entry: 0 };
    }
}
