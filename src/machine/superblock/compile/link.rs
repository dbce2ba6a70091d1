//! Ending a block with a jump to another superblock, or with a return to the interpreter.
//!
//! A jump allocates no environment, cell or frame that only its target can reach. The target is compiled for the shape
//! of what is deferred, and takes the terms in it as arguments.

use std::mem::take;
use std::rc::Rc;

use hashbrown::HashSet;

use super::Compiler;
use crate::machine::superblock::Pace;
use crate::machine::superblock::instruction::{
    Deoptimisation, Destination, Exit, Instruction, Jump, Link, ResidualFocus, ResidualFrame,
};
use crate::machine::superblock::symbolic::{Deferred, Shape, SymbolicEnv, SymbolicFocus, SymbolicFrame, SymbolicTerm};
use crate::rewrite::{Path, Test};
use crate::term::{BlameChange, Variants};

/// One superblock stands for this many frames at most, so that there are finitely many shapes.
const MAX_FRAMES: usize = 8;
/// To pass more variables than this at each jump would cost more than to allocate them once.
const MAX_DEFERRED: usize = 24;

impl Compiler<'_> {
    pub(super) fn link(&mut self) -> Exit {
        let (frames, at) = (take(&mut self.state.frames), self.state.at.clone());
        let term = match &at {
            SymbolicFocus::Term { term, is_value } => Some((self.path_to(term), *is_value)),
            SymbolicFocus::InlineCache { .. } => None,
        };
        self.make_what_is_shared(&frames, &at);
        let (mut pace, mut continuations, mut arguments) = (self.pace, Vec::new(), Vec::new());
        for group in self.groups(&frames) {
            let (blame, mut shape) = (group[0].blame, Shape::new(pace, group[0].sequence.class));
            for frame in group {
                let (env, operands) = self.pass(&frame.env, &frame.operands, &mut shape);
                let own = if frame.blame == blame { BlameChange::NONE } else { frame.blame };
                shape.wait_in(SymbolicFrame { env, operands, blame: own, trail: 0, ..frame.clone() });
                if let Pace::Hidden { is_all_hidden, .. } = &mut pace {
                    *is_all_hidden |= frame.sequence.is_hidden;
                }
            }
            shape.take_a_value();
            continuations.push(self.jump(shape, blame, &mut arguments));
        }
        let (class, blame) = (self.state.class, self.state.blame);
        let to = match (at, term) {
            (SymbolicFocus::InlineCache { cache, env, operands, .. }, _) => {
                let mut shape = Shape::new(pace, class);
                let (env, operands) = self.pass(&env, &operands, &mut shape);
                shape.start_at(cache, env, operands);
                Destination::Superblock(self.jump(shape, blame, &mut arguments))
            }
            (_, term) => {
                let (term, is_value) = term.expect("the focus is a term");
                arguments.push(term);
                Destination::Term { is_value, class, pace, blame }
            }
        };
        let swaps = self.swaps(&arguments);
        let (tally, spent) = (Rc::new(take(&mut self.state.tally)), arguments.len()..self.state.made_operands);
        Exit::Link(Link { tally, continuations: continuations.into(), to, swaps, spent })
    }

    /// The exchanges that make these the first operands. Each needs an operand of its own, and is copied if it has none.
    fn swaps(&mut self, arguments: &[Path]) -> Box<[(u32, u32)]> {
        let mut seen = HashSet::new();
        let mut operand = |path: &Path| match path {
            &Path::Operand(index) if seen.insert(index) => index,
            _ => {
                self.result_of(Instruction::Copy(path.clone()), Variants::ALL);
                self.state.made_operands - 1
            }
        };
        let sources: Vec<usize> = arguments.iter().map(&mut operand).collect();
        let swap = |(place, &(mut source))| {
            // What was at an earlier place has been exchanged for that place's own source.
            while source < place {
                source = sources[source];
            }
            (source != place).then_some((place as u32, source as u32))
        };
        sources.iter().enumerate().filter_map(swap).collect()
    }

    /// The frames of one call share its deferred environment, and so one continuation. Any other frame has its own.
    fn groups<'f>(&self, frames: &'f [SymbolicFrame]) -> Vec<&'f [SymbolicFrame]> {
        let outermost = |frame: &SymbolicFrame| self.state.deferred_envs(&frame.env).last();
        frames.chunk_by(|a, b| outermost(a).is_some() && outermost(a) == outermost(b)).collect()
    }

    /// Allocates all that two superblocks would reach, since each would otherwise make a copy of its own.
    fn make_what_is_shared(&mut self, frames: &[SymbolicFrame], at: &SymbolicFocus) {
        loop {
            let in_frames = |group: &[SymbolicFrame]| {
                let all = group.iter().flat_map(|frame| self.state.deferred(&frame.env, &frame.operands));
                (all.collect::<Vec<_>>(), group.len())
            };
            let mut parts: Vec<_> = self.groups(frames).into_iter().map(in_frames).collect();
            if let SymbolicFocus::InlineCache { env, operands, .. } = at {
                parts.push((self.state.deferred(env, operands), 0));
            }
            let mut seen = Vec::new();
            let misfit = parts.into_iter().find_map(|(mut own, frames)| {
                own.sort_unstable();
                own.dedup();
                let is_too_large = frames > MAX_FRAMES || own.len() > MAX_DEFERRED;
                let misfit = own.iter().copied().find(|one| is_too_large || seen.contains(one));
                seen.extend(own);
                misfit
            });
            match misfit {
                Some(Deferred::Env(index)) => drop(self.path_to_env(&SymbolicEnv::Extended(index))),
                Some(Deferred::Cell(index)) => drop(self.path_to(&SymbolicTerm::Cell(index))),
                None => return,
            }
        }
    }

    /// An environment and some operands, as the superblock of a shape has them.
    fn pass(
        &mut self,
        env: &SymbolicEnv,
        terms: &[SymbolicTerm],
        shape: &mut Shape,
    ) -> (SymbolicEnv, Vec<SymbolicTerm>) {
        let terms = self.pass_terms(terms, shape);
        let env = match *env {
            SymbolicEnv::Extended(index) if let (extension, None) = self.state.envs[index].clone() => {
                shape.known(Deferred::Env(index)).map(SymbolicEnv::Extended).unwrap_or_else(|| {
                    let (parent, terms) = self.pass(&extension.parent, &extension.terms, shape);
                    shape.extend(index, parent, terms)
                })
            }
            _ => shape.root(self.path_to_env(env)),
        };
        (env, terms)
    }

    fn pass_terms(&mut self, terms: &[SymbolicTerm], shape: &mut Shape) -> Vec<SymbolicTerm> {
        shape.expect(terms.len());
        terms.iter().map(|term| self.pass_term(term, shape)).collect()
    }

    fn pass_term(&mut self, term: &SymbolicTerm, shape: &mut Shape) -> SymbolicTerm {
        match *term {
            SymbolicTerm::Cell(index) if let (cell, None) = self.state.cells[index].clone() => {
                shape.known(Deferred::Cell(index)).map(SymbolicTerm::Cell).unwrap_or_else(|| {
                    let content = self.pass_term(&cell.content, shape);
                    shape.cell(index, &cell, content)
                })
            }
            _ => {
                let path = self.path_to(term);
                let is_value = self.is_known(&path, &Test::AnyValue);
                shape.argument(path, is_value)
            }
        }
    }

    fn jump(&mut self, mut shape: Shape, blame: BlameChange, all: &mut Vec<Path>) -> Jump {
        let (env, frames, arguments) = (shape.env.clone(), shape.state.frames.len(), shape.arguments.len());
        all.append(&mut shape.arguments);
        Jump { superblock: self.superblocks.of_shape(shape), env, arguments, blame, frames }
    }

    /// Compiles only the return to the interpreter.
    pub fn back(mut self) -> Box<Deoptimisation> {
        let paths = |this: &mut Self, terms: &[SymbolicTerm]| terms.iter().map(|term| this.path_to(term)).collect();
        let frames = take(&mut self.state.frames).into_iter();
        let frames = frames.map(|SymbolicFrame { sequence, env, operands, index, blame, .. }| {
            let (env, operands) = (self.path_to_env(&env), paths(&mut self, &operands));
            ResidualFrame { sequence, env, operands, index: index as u32, blame }
        });
        let frames = frames.collect();
        let focus = match self.state.at.clone() {
            SymbolicFocus::InlineCache { cache, env, operands, .. } => {
                ResidualFocus::InlineCache { cache, env: self.path_to_env(&env), operands: paths(&mut self, &operands) }
            }
            SymbolicFocus::Term { term, is_value } => ResidualFocus::Term { term: self.path_to(&term), is_value },
        };
        let (lines, state) = (self.finish(), self.state);
        let (class, blame, tally) = (state.class, state.blame, Rc::new(state.tally));
        Box::new(Deoptimisation { lines, operands: state.made_operands, frames, focus, class, blame, tally })
    }
}
