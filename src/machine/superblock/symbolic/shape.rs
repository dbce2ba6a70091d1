//! The state that a superblock starts in: what is deferred in it, around the terms that are its arguments.

use std::rc::Rc;

use super::{
    Deferred, EnvPath, Extension, NewCell, SymbolicEnv, SymbolicFocus, SymbolicFrame, SymbolicState, SymbolicTerm,
};
use crate::machine::cache::InlineCache;
use crate::machine::superblock::Pace;
use crate::rewrite::{Path, Test};
use crate::term::{BlameChange, CellKind, ClassId, Ident};

pub struct Shape {
    pub state: SymbolicState,
    pub pace: Pace,
    /// The same for two shapes only if their states are.
    pub key: Vec<Word>,
    /// Where the superblock that jumps has the arguments, and the one environment that is not deferred.
    pub arguments: Vec<Path>,
    pub env: EnvPath,
    /// What that superblock has deferred, each with its index in `state`.
    renamed: Vec<(Deferred, usize)>,
}

#[derive(PartialEq, Eq, Hash)]
pub enum Word {
    Start(Pace, ClassId),
    Terms(usize),
    Argument {
        is_value: bool,
    },
    Cell(Ident, CellKind),
    Extension,
    Root,
    Again(usize, bool),
    /// The state keeps the sequence alive, and so its address in use. So it does a cache.
    Frame(usize, usize, BlameChange),
    InlineCache(usize),
}

impl Shape {
    pub fn new(pace: Pace, class: ClassId) -> Shape {
        let (state, env, key) = (SymbolicState::new(class), EnvPath::Here { up: 0 }, vec![Word::Start(pace, class)]);
        Shape { state, pace, key, arguments: Vec::new(), env, renamed: Vec::new() }
    }

    /// The interpreter's own, in which nothing is deferred.
    pub fn plain(pace: Pace, class: ClassId, cache: &Rc<InlineCache>) -> Shape {
        let mut shape = Shape::new(pace, class);
        shape.expect(cache.statuses.len());
        let operands = (0..cache.statuses.len()).map(|index| shape.argument(Path::Operand(index), false)).collect();
        let env = shape.root(EnvPath::Here { up: 0 });
        shape.start_at(cache.clone(), env, operands);
        shape
    }

    pub fn expect(&mut self, terms: usize) {
        self.key.push(Word::Terms(terms));
    }

    pub fn argument(&mut self, source: Path, is_value: bool) -> SymbolicTerm {
        self.arguments.push(source);
        self.parameter(is_value)
    }

    fn parameter(&mut self, is_value: bool) -> SymbolicTerm {
        let path = Path::Operand(self.state.made_operands);
        self.state.made_operands += 1;
        self.key.push(Word::Argument { is_value });
        if is_value {
            self.state.knowledge.pass(&path, Test::AnyValue);
        }
        SymbolicTerm::At(path)
    }

    pub fn root(&mut self, source: EnvPath) -> SymbolicEnv {
        self.env = source;
        self.key.push(Word::Root);
        SymbolicEnv::At(EnvPath::Here { up: 0 })
    }

    /// Its index in `state`, if it is there already.
    pub fn known(&mut self, source: Deferred) -> Option<usize> {
        let &(_, index) = self.renamed.iter().find(|(known, _)| *known == source)?;
        self.key.push(Word::Again(index, matches!(source, Deferred::Env(_))));
        Some(index)
    }

    pub fn cell(
        &mut self,
        source: usize,
        &NewCell { name, kind, .. }: &NewCell,
        content: SymbolicTerm,
    ) -> SymbolicTerm {
        self.renamed.push((Deferred::Cell(source), self.state.cells.len()));
        self.key.push(Word::Cell(name, kind));
        self.state.cells.push((Rc::new(NewCell { name, kind, content }), None));
        SymbolicTerm::Cell(self.state.cells.len() - 1)
    }

    pub fn extend(&mut self, source: usize, parent: SymbolicEnv, terms: Vec<SymbolicTerm>) -> SymbolicEnv {
        self.renamed.push((Deferred::Env(source), self.state.envs.len()));
        self.key.push(Word::Extension);
        self.state.envs.push((Rc::new(Extension { parent, terms }), None));
        SymbolicEnv::Extended(self.state.envs.len() - 1)
    }

    pub fn wait_in(&mut self, frame: SymbolicFrame) {
        self.key.push(Word::Frame(Rc::as_ptr(&frame.sequence).addr(), frame.index, frame.blame));
        self.state.frames.push(frame);
    }

    /// Makes it a continuation, whose last argument is the value that it waits for.
    pub fn take_a_value(&mut self) {
        self.state.at = SymbolicFocus::Term { term: self.parameter(true), is_value: true };
    }

    pub fn start_at(&mut self, cache: Rc<InlineCache>, env: SymbolicEnv, operands: Vec<SymbolicTerm>) {
        self.key.push(Word::InlineCache(Rc::as_ptr(&cache).addr()));
        self.state.trail.push(Rc::as_ptr(&cache));
        self.state.at = SymbolicFocus::InlineCache { cache, env, operands, entry: 0 };
    }
}
