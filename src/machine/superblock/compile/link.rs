//! Ending a block with a jump to another superblock, or with a return to the interpreter.
//!
//! A jump makes no environment, cell, local function or frame that only its target can reach. The target is compiled for the shape
//! of what is deferred, and takes the terms in it as arguments.

use std::mem::take;
use std::rc::Rc;

use hashbrown::HashSet;

use super::Compiler;
use crate::machine::superblock::Pace;
use crate::machine::superblock::instruction::{
    BlockLink, Deoptimisation, Destination, Exit, Instruction, Jump, ResidualFocus, ResidualFrame,
};
use crate::machine::superblock::symbolic::{
    Allocation, AllocationId, EntryShape, ShapeWord, SymbolicBlame, SymbolicEnv, SymbolicFocus, SymbolicFrame,
    SymbolicTerm,
};
use crate::rewrite::{Path, Test};
use crate::term::{BlameChange, ClassId, Variants};

/// One superblock stands for this many frames at most, so that there are finitely many shapes.
const MAX_FRAMES: usize = 8;
/// To keep more allocations than this deferred at each jump would cost more than to make them once.
const MAX_DEFERRED: usize = 40;
/// A cache with this many superblocks gets no more for the sake of a frame or a function.
const MAX_VERSIONS: usize = 6;

/// What one superblock takes over at a jump.
struct Portion<'s> {
    frames: &'s [SymbolicFrame],
    /// A continuation has none.
    focus: Option<(&'s SymbolicEnv, &'s [SymbolicTerm])>,
}

impl Compiler<'_> {
    /// With `may_keep_frames`, the frames of the running call go on with the focus, as they do around a loop.
    pub(super) fn link(&mut self, may_keep_frames: bool) -> Exit {
        let (frames, at) = (take(&mut self.state.frames), self.state.at.clone());
        let (focus, term, is_roomy) = match &at {
            SymbolicFocus::Term { term, .. } => (None, Some(self.path_to(term)), true),
            SymbolicFocus::InlineCache { cache, env, operands, .. } => {
                (Some((env, &operands[..])), None, self.superblocks.starting_at(cache).count() < MAX_VERSIONS)
            }
        };
        let mut portions = self.portions(&frames, focus, may_keep_frames && is_roomy);
        while let Some(id) = self.misfit(&portions, is_roomy) {
            self.allocate(id);
            portions = self.portions(&frames, focus, may_keep_frames && is_roomy);
        }
        let (mut pace, mut jumps, mut arguments) = (self.pace, Vec::new(), Vec::new());
        for portion @ Portion { frames, focus } in &portions {
            let (class, blame) = match focus {
                Some(_) => (self.state.class, self.state.blame),
                None => (frames[0].sequence.class, frames[0].blame),
            };
            let mut shape = self.shape(portion, pace, class, blame);
            match (focus, &at) {
                (Some((env, operands)), SymbolicFocus::InlineCache { cache, .. }) => {
                    let (env, operands) = (self.pass_env(env, &mut shape), self.pass_terms(operands, &mut shape));
                    shape.start_at(cache.clone(), env, operands);
                }
                _ => shape.take_a_value(),
            }
            if let Pace::Hidden { is_all_hidden, .. } = &mut pace {
                *is_all_hidden |= frames.iter().any(|frame| frame.sequence.is_hidden);
            }
            let (env, count) = (shape.env.clone(), shape.arguments.len());
            arguments.append(&mut shape.arguments);
            jumps.push(Jump {
                superblock: self.superblocks.of_shape(shape),
                env,
                arguments: count,
                blame,
                frames: frames.len(),
            });
        }
        arguments.extend(term);
        let to = match at {
            SymbolicFocus::Term { is_value, .. } => {
                Destination::Term { is_value, class: self.state.class, pace, blame: self.state.blame }
            }
            SymbolicFocus::InlineCache { .. } => Destination::Superblock(jumps.pop().expect("the focus has a portion")),
        };
        let swaps = self.swaps(&arguments);
        let (tally, spent) = (Rc::new(take(&mut self.state.tally)), arguments.len()..self.state.made_operands);
        Exit::Link(BlockLink { tally, continuations: jumps.into(), to, swaps, spent })
    }

    /// The frames of one call share its deferred environment, and so one continuation. Any other frame has its own.
    fn portions<'s>(
        &self,
        frames: &'s [SymbolicFrame],
        focus: Option<(&'s SymbolicEnv, &'s [SymbolicTerm])>,
        may_keep_frames: bool,
    ) -> Vec<Portion<'s>> {
        let share = |a: &SymbolicEnv, b: &SymbolicEnv| {
            self.state.outermost_deferred(a).is_some_and(|outer| self.state.outermost_deferred(b) == Some(outer))
        };
        let mut all: Vec<_> =
            frames.chunk_by(|a, b| share(&a.env, &b.env)).map(|frames| Portion { frames, focus: None }).collect();
        match (all.last_mut(), focus) {
            (Some(last), Some((env, _))) if may_keep_frames && share(&last.frames[0].env, env) => last.focus = focus,
            _ => all.extend(focus.map(|_| Portion { frames: &[], focus })),
        }
        all
    }

    fn deferred_in(&self, portion: &Portion) -> Vec<AllocationId> {
        let (mut found, frames) = (Vec::new(), portion.frames.iter().map(|frame| (&frame.env, &frame.operands[..])));
        frames.chain(portion.focus).for_each(|(env, terms)| self.state.gather_deferred(Some(env), terms, &mut found));
        found
    }

    /// An allocation that cannot stay deferred. Two superblocks would each make a copy of what they share, and a loop
    /// that passed on data or frames would have a new shape at each turn.
    fn misfit(&self, portions: &[Portion], is_roomy: bool) -> Option<AllocationId> {
        let mut seen = Vec::new();
        portions.iter().find_map(|portion @ Portion { frames, focus }| {
            let (own, env) = (self.deferred_in(portion), focus.map_or_else(|| &frames[0].env, |(env, _)| env));
            let recurs = |at: usize| frames[..at].iter().any(|outer| Rc::ptr_eq(&outer.sequence, &frames[at].sequence));
            let is_too_large = frames.len() > MAX_FRAMES || own.len() > MAX_DEFERRED || (0..frames.len()).any(recurs);
            let outermost = self.state.outermost_deferred(env);
            let fits = |id: &AllocationId| match &*self.state.allocations[*id].0 {
                _ if seen.contains(id) => false,
                Allocation::Closure { env, home, .. } => {
                    is_roomy && home.is_some() && outermost.is_some() && self.state.outermost_deferred(env) == outermost
                }
                Allocation::Pair(_) => false,
                Allocation::Env { .. } | Allocation::Cell { .. } => true,
            };
            let misfit =
                outermost.filter(|_| is_too_large).or_else(|| own.iter().copied().find(|id| is_too_large || !fits(id)));
            seen.extend(own);
            misfit
        })
    }

    /// The shape of all in a portion but its focus, for a superblock that starts with `blame`.
    fn shape(&mut self, portion: &Portion, pace: Pace, class: ClassId, blame: SymbolicBlame) -> EntryShape {
        let mut shape = EntryShape::new(pace, class, self.deferred_in(portion));
        for id in shape.deferred.clone() {
            let (allocation, word) = match (*self.state.allocations[id].0).clone() {
                Allocation::Env { parent, terms } => {
                    let (parent, terms) = (self.pass_env(&parent, &mut shape), self.pass_terms(&terms, &mut shape));
                    (Allocation::Env { parent, terms }, ShapeWord::Env)
                }
                Allocation::Cell { name, kind, content } => (
                    Allocation::Cell { name, kind, content: self.pass(&content, &mut shape) },
                    ShapeWord::Cell(name, kind),
                ),
                Allocation::Closure { code, env, class, home } => {
                    let home = home.and_then(|(cell, is_in_library)| Some((shape.renamed(cell)?, is_in_library)));
                    let (word, env) =
                        (ShapeWord::Closure(Rc::as_ptr(&code).addr(), class, home), self.pass_env(&env, &mut shape));
                    (Allocation::Closure { code, env, class, home }, word)
                }
                Allocation::Pair(_) => unreachable!("a pair is a misfit"),
            };
            shape.key.push(word);
            shape.state.defer(allocation);
        }
        for frame in portion.frames {
            let (env, operands) = (self.pass_env(&frame.env, &mut shape), self.pass_terms(&frame.operands, &mut shape));
            let saved = (frame.blame != blame).then(|| {
                let source = match frame.blame {
                    SymbolicBlame { saved: Some(index), change: BlameChange::NONE } => Path::Operand(index as usize),
                    other => self.result_of(Instruction::Where(other), Variants::INT),
                };
                shape.argument(source, false);
                shape.arguments.len() as u32 - 1
            });
            let blame = SymbolicBlame { saved, ..SymbolicBlame::GIVEN };
            shape.wait_in(SymbolicFrame { env, operands, blame, trail: 0, ..frame.clone() });
        }
        shape
    }

    fn pass_env(&mut self, env: &SymbolicEnv, shape: &mut EntryShape) -> SymbolicEnv {
        match *env {
            SymbolicEnv::Allocated(id) if let Some(id) = shape.renamed(id) => SymbolicEnv::Allocated(id),
            _ => shape.given(self.path_to_env(env)),
        }
    }

    fn pass_terms(&mut self, terms: &[SymbolicTerm], shape: &mut EntryShape) -> Vec<SymbolicTerm> {
        terms.iter().map(|term| self.pass(term, shape)).collect()
    }

    fn pass(&mut self, term: &SymbolicTerm, shape: &mut EntryShape) -> SymbolicTerm {
        match *term {
            SymbolicTerm::Allocated(id) if let Some(id) = shape.renamed(id) => SymbolicTerm::Allocated(id),
            _ => {
                let path = self.path_to(term);
                let is_value = self.is_known(&path, &Test::AnyValue);
                shape.argument(path, is_value)
            }
        }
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
