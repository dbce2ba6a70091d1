//! Going from one superblock to the next, and back to the interpreter.

use std::mem::{swap, take};

use super::compile::Compiler;
use super::execute::Activation;
use super::instruction::{Block, Deoptimisation, Destination, Exit, ResidualFocus, SideExit};
use super::{HOT_SIDE_EXIT, MAX_INSTRUCTIONS, Superblock, Superblocks};
use crate::machine::counts::MAX_SILENT_STEPS;
use crate::machine::{Frame, Machine};
use crate::rewrite::Path;
use crate::term::{Blame, Env, Term};

pub enum Resumption {
    /// Where another superblock may begin.
    Linked,
    Halted,
    /// With the value of the whole program.
    Value(Term),
}

/// It is empty whenever the interpreter runs.
#[derive(Default)]
pub struct Stack {
    running: Activation,
    /// The arguments of the next superblock.
    next: Vec<Term>,
    /// The continuations, innermost last. They stand for frames above the machine's own.
    waiting: Vec<(u32, Blame)>,
    envs: Vec<Env>,
    arguments: Vec<Term>,
}

impl Machine<'_> {
    /// Starts a superblock of the plain shape, and goes on until the interpreter or one of its frames is needed.
    #[inline(always)]
    pub(super) fn follow<'b>(
        &mut self,
        superblocks: &'b Superblocks,
        stack: &mut Stack,
        mut superblock: &'b Superblock,
        mut until: u64,
    ) -> Resumption {
        let (limits, language) = (&self.cx.limits, &*self.cx.language);
        let mut depth = self.depth();
        stack.running.env = take(&mut self.focus.env);
        stack.running.operands.extend(self.operands.drain(self.focus.base..));
        loop {
            // A limit is reported only by the interpreter, so none may be within reach.
            let block = superblock.start.onward.get().or_else(|| self.compile_start(superblocks, superblock));
            let length = superblock.extent.longest.get();
            let has_room = self.steps + length as u64 <= until
                && depth + length < limits.depth
                && self.expansions_in_a_row + length <= limits.expansion_depth
                && self.silent_steps < MAX_SILENT_STEPS;
            let Some(mut block) = block.filter(|_| has_room) else {
                return self.deoptimise(superblocks, stack, superblock, &superblock.start);
            };
            let (tally, continuations, to) = loop {
                let side_exit = match (self.carry_out(&block.instructions, &mut stack.running, &mut until), &block.exit)
                {
                    (Some(side_exit), _) => side_exit,
                    (None, Exit::Side(side_exit)) => side_exit,
                    (None, Exit::Link { tally, continuations, to }) => break (tally, continuations, to),
                };
                let Some(onward) = side_exit.onward.get() else {
                    self.note_visit(superblocks, superblock, side_exit);
                    return self.deoptimise(superblocks, stack, superblock, side_exit);
                };
                block = onward;
            };
            self.add_tally(tally);
            let own = &mut stack.running;
            for jump in continuations {
                stack.waiting.push((jump.superblock, jump.blame.apply(self.blame)));
                stack.envs.push(own.env(&jump.env));
                jump.arguments.iter().for_each(|argument| stack.arguments.push(own.take(argument)));
                depth += jump.frames;
            }
            let (term, is_value, class, pace) = match to {
                Destination::Superblock(jump) => {
                    let env = own.env(&jump.env);
                    jump.arguments.iter().for_each(|argument| stack.next.push(own.take(argument)));
                    own.clear();
                    swap(&mut own.operands, &mut stack.next);
                    (own.env, self.blame, superblock) =
                        (env, jump.blame.apply(self.blame), superblocks.at(jump.superblock));
                    continue;
                }
                Destination::Term { term, is_value, class, pace, blame } => {
                    self.blame = blame.apply(self.blame);
                    (own.take(term), *is_value, *class, *pace)
                }
            };
            own.clear();
            let has_value_class = language.value_class(&term).is_some();
            if has_value_class && let Some((index, blame)) = stack.waiting.pop() {
                superblock = superblocks.at(index);
                (own.env, self.blame) = (stack.envs.pop().unwrap_or_default(), blame);
                depth -= superblock.start.state.frames.len();
                let start = stack.arguments.len() + 1 - superblock.start.state.made_operands;
                own.operands.extend(stack.arguments.drain(start..));
                own.operands.push(term);
            } else if let (Term::Closure(closure), false) = (&term, has_value_class || is_value)
                && let Some(next) = superblocks.find(&self.caches.of(&closure.code), class, pace)
            {
                (own.env, superblock) = (closure.env.clone(), next);
            } else {
                own.env = Env::default();
                self.push_waiting_frames(superblocks, stack);
                self.focus.class = class;
                return self.resume_with(term, is_value || has_value_class);
            }
        }
    }

    fn compiler<'c>(&'c self, superblocks: &'c Superblocks, superblock: &'c Superblock, at: &SideExit) -> Compiler<'c> {
        Compiler::new(self.cx, superblocks, (&superblock.extent, superblock.pace), at.state.clone())
    }

    #[cold]
    fn compile_start<'b>(&self, superblocks: &Superblocks, superblock: &'b Superblock) -> Option<&'b Block> {
        if superblocks.instructions.get() > MAX_INSTRUCTIONS {
            superblocks.refused.update(|refused| refused + 1);
            return None;
        }
        Some(superblock.start.onward.get_or_init(|| self.compiler(superblocks, superblock, &superblock.start).onward()))
    }

    /// A block compiled here first runs at the next visit, because the room for its steps has not been checked.
    #[cold]
    fn note_visit(&self, superblocks: &Superblocks, superblock: &Superblock, side_exit: &SideExit) {
        side_exit.visits.update(|visits| (visits + 1) % HOT_SIDE_EXIT);
        if side_exit.visits.get() == 0 && side_exit.state.can_go_on() {
            side_exit.onward.get_or_init(|| self.compiler(superblocks, superblock, side_exit).onward());
        }
    }

    #[inline(never)]
    fn deoptimise(
        &mut self,
        superblocks: &Superblocks,
        stack: &mut Stack,
        superblock: &Superblock,
        at: &SideExit,
    ) -> Resumption {
        self.push_waiting_frames(superblocks, stack);
        let (back, own) =
            (at.back.get_or_init(|| self.compiler(superblocks, superblock, at).back()), &mut stack.running);
        self.push_frames(back, own);
        self.add_tally(&back.tally);
        (self.focus.class, self.blame) = (back.class, back.blame.apply(self.blame));
        let term = match &back.focus {
            ResidualFocus::InlineCache { cache, env, operands } => {
                (self.focus.cache, self.focus.env) = (cache.clone(), own.env(env));
                self.focus.base = self.push_operands(operands, own);
                None
            }
            ResidualFocus::Term { term, is_value } => Some((own.get(term).duplicate(), *is_value)),
        };
        own.clear();
        own.env = Env::default();
        // A term's frame may be that of the continuation which had no room, so the interpreter goes on from there.
        match term.map(|(term, is_value)| self.resume_with(term, is_value)) {
            Some(Resumption::Value(value)) => Resumption::Value(value),
            _ => Resumption::Halted,
        }
    }

    fn resume_with(&mut self, term: Term, is_value: bool) -> Resumption {
        self.focus.base = self.operands.len();
        if is_value || self.cx.language.value_class(&term).is_some() {
            return self.give(term).map_or(Resumption::Linked, Resumption::Value);
        }
        self.focus_on(term);
        Resumption::Linked
    }

    /// Turns the continuations into the frames that they stand for.
    #[inline(always)]
    fn push_waiting_frames(&mut self, superblocks: &Superblocks, stack: &mut Stack) {
        if stack.waiting.is_empty() {
            return;
        }
        let (blame, mut own, mut arguments) = (self.blame, Activation::default(), stack.arguments.drain(..));
        swap(&mut own.operands, &mut stack.next);
        for ((index, blame), env) in stack.waiting.drain(..).zip(stack.envs.drain(..)) {
            let superblock @ Superblock { start, .. } = superblocks.at(index);
            own.operands.extend(arguments.by_ref().take(start.state.made_operands - 1).chain([Term::Nil]));
            (own.env, self.blame) = (env, blame);
            self.push_frames(start.back.get_or_init(|| self.compiler(superblocks, superblock, start).back()), &mut own);
            own.clear();
        }
        (self.blame, stack.next) = (blame, own.operands);
    }

    #[inline(never)]
    fn push_frames(&mut self, back: &Deoptimisation, own: &mut Activation) {
        self.carry_out(&back.instructions, own, &mut 0);
        for frame in &back.frames {
            let (sequence, env, blame) = (frame.sequence.clone(), own.env(&frame.env), frame.blame.apply(self.blame));
            let base = self.push_operands(&frame.operands, own) as u32;
            self.frames.push(Frame { sequence, env, base, index: frame.index, blame });
        }
    }

    /// Gives where they start.
    fn push_operands(&mut self, paths: &[Path], own: &Activation) -> usize {
        self.operands.extend(paths.iter().map(|path| own.get(path).duplicate()));
        self.operands.len() - paths.len()
    }
}
