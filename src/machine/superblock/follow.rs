//! Going from one superblock to the next, and back to the interpreter.

use std::mem::{forget, replace, take};

use super::compile::Compiler;
use super::execute::Envs;
use super::instruction::{Block, BlockLink, Deoptimisation, Destination, Exit, ResidualFocus, SideExit};
use super::{HOT_SIDE_EXIT, MAX_INSTRUCTIONS, Superblock, Superblocks};
use crate::machine::counts::MAX_SILENT_STEPS;
use crate::machine::{Frame, Machine};
use crate::rewrite::Path;
use crate::term::{Blame, Env, Term};

/// The stack grows by this many operands at a time, and keeps as many when it is not in use.
const GROWTH: usize = 1 << 10;

pub enum Resumption {
    /// Where another superblock may begin.
    Linked,
    Halted,
    /// With the value of the whole program.
    Value(Term),
}

/// It holds nothing while the interpreter runs.
#[derive(Default)]
pub struct Stack {
    /// The arguments of each continuation, and then the operands of the running superblock.
    operands: Vec<Term>,
    envs: Envs,
    /// The continuations, innermost last. They stand for frames above the machine's own.
    waiting: Vec<(u32, Blame)>,
    waiting_envs: Vec<Env>,
}

impl Stack {
    #[inline(always)]
    fn reserve(&mut self, length: usize) {
        if self.operands.len() < length {
            self.operands.resize(length + GROWTH, Term::Nil);
        }
    }
}

impl BlockLink {
    #[inline(always)]
    fn arrange(&self, operands: &mut [Term], envs: &mut Envs) {
        for &(a, b) in &self.swaps {
            operands.swap(a as usize, b as usize);
        }
        envs.clear(&mut operands[self.spent.clone()]);
    }
}

impl Machine<'_> {
    /// Starts a superblock of the plain shape, and goes on until the interpreter or one of its frames is needed.
    #[inline(never)]
    pub(super) fn follow<'b>(
        &mut self,
        superblocks: &'b Superblocks,
        stack: &mut Stack,
        mut superblock: &'b Superblock,
    ) -> Resumption {
        let (mut base, mut depth) = (0, self.depth());
        stack.reserve(self.operands.len() - self.focus.base);
        for place in stack.operands[..self.operands.len() - self.focus.base].iter_mut().rev() {
            forget(replace(place, self.operands.pop().unwrap_or_default()));
        }
        stack.envs.given = take(&mut self.focus.env);
        loop {
            let block = superblock.start.onward.get().or_else(|| self.compile_start(superblocks, superblock));
            let longest = superblock.extent.longest.get();
            let Some(mut block) = block.filter(|_| {
                self.scratch.fuel > longest || self.refuel(depth + superblock.start.state.frames.len()) > longest
            }) else {
                return self.deoptimise((superblocks, superblock), stack, base, &superblock.start);
            };
            stack.reserve(base + superblock.extent.operands.get());
            let (operands, envs) = (&mut stack.operands[base..], &mut stack.envs);
            let link = loop {
                let side_exit = match self.carry_out(&block.lines, operands, envs) {
                    Some(side_exit) => side_exit,
                    None => match &block.exit {
                        Exit::Side(side_exit) => side_exit,
                        Exit::Switch(switch) => {
                            switch.case(envs.term(operands, &switch.callee), &superblocks.instructions)
                        }
                        Exit::Link(link) => break link,
                    },
                };
                let Some(onward) = side_exit.onward.get() else {
                    self.note_visit(superblocks, superblock, side_exit);
                    return self.deoptimise((superblocks, superblock), stack, base, side_exit);
                };
                block = onward;
            };
            self.add_tally(&link.tally);
            self.scratch.fuel = self.scratch.fuel.saturating_sub(longest);
            for jump in &link.continuations {
                stack.waiting.push((jump.superblock, jump.blame.get(self.blame, operands)));
                stack.waiting_envs.push(envs.env(operands, &jump.env));
                (base, depth) = (base + jump.arguments, depth + jump.frames);
            }
            let (is_value, class, pace) = match &link.to {
                Destination::Superblock(jump) => {
                    (envs.given, self.blame) = (envs.env(operands, &jump.env), jump.blame.get(self.blame, operands));
                    link.arrange(operands, envs);
                    superblock = superblocks.at(jump.superblock);
                    continue;
                }
                Destination::Term { is_value, class, pace, blame } => {
                    self.blame = blame.get(self.blame, operands);
                    link.arrange(operands, envs);
                    (is_value, class, pace)
                }
            };
            let has_value_class = self.cx.language.value_class(&stack.operands[base]).is_some();
            if has_value_class && let Some((index, blame)) = stack.waiting.pop() {
                // The value is already where the continuation has its last argument.
                superblock = superblocks.at(index);
                (stack.envs.given, self.blame) = (stack.waiting_envs.pop().unwrap_or_default(), blame);
                (base, depth) =
                    (base + 1 - superblock.start.state.made_operands, depth - superblock.start.state.frames.len());
                continue;
            }
            let (term, is_value, class, pace) = (take(&mut stack.operands[base]), *is_value, *class, *pace);
            if let (Term::Closure(closure), false) = (&term, has_value_class || is_value)
                && let Some(next) = superblocks.find(&self.caches.of(&closure.code), class, pace)
            {
                (stack.envs.given, superblock) = (closure.env.clone(), next);
                continue;
            }
            self.push_waiting_frames(superblocks, stack);
            (self.focus.class, stack.envs.given) = (class, Env::default());
            return self.resume_with(term, is_value || has_value_class);
        }
    }

    /// How many moves are sure to meet no limit and no pause. Only the interpreter reports those.
    pub(super) fn refuel(&mut self, depth: usize) -> usize {
        let (limits, until) =
            (&self.cx.limits, if self.pauses_at_reads { self.fast_forward.until } else { self.pause_at });
        let steps = usize::try_from(until.saturating_sub(self.steps)).unwrap_or(usize::MAX);
        let fuel = (steps.min(limits.depth.saturating_sub(depth)))
            .min(limits.expansion_depth.saturating_sub(self.expansions_in_a_row))
            .min(MAX_SILENT_STEPS.saturating_sub(self.silent_steps) as usize);
        // A collection is quicker if it knows all that the frames hold.
        self.scratch.fuel = if self.collector.is_due { 0 } else { fuel };
        self.scratch.fuel
    }

    fn compiler<'c>(&'c self, superblocks: &'c Superblocks, superblock: &'c Superblock, at: &SideExit) -> Compiler<'c> {
        Compiler::new(self.cx, (superblocks, &self.caches), (&superblock.extent, superblock.pace), at.state.clone())
    }

    #[cold]
    #[inline(never)]
    fn compile_start<'b>(&self, superblocks: &Superblocks, superblock: &'b Superblock) -> Option<&'b Block> {
        if superblocks.instructions.get() > MAX_INSTRUCTIONS {
            superblocks.refused.update(|refused| refused + 1);
            return None;
        }
        Some(superblock.start.onward.get_or_init(|| self.compiler(superblocks, superblock, &superblock.start).onward()))
    }

    /// A block compiled here first runs at the next visit, because the fuel for it has not been checked.
    #[cold]
    #[inline(never)]
    fn note_visit(&self, superblocks: &Superblocks, superblock: &Superblock, side_exit: &SideExit) {
        side_exit.visits.update(|visits| (visits + 1) % HOT_SIDE_EXIT);
        if side_exit.visits.get() == 0 && side_exit.state.can_go_on(&self.caches) {
            side_exit.onward.get_or_init(|| self.compiler(superblocks, superblock, side_exit).onward());
        }
    }

    #[inline(never)]
    fn deoptimise(
        &mut self,
        (superblocks, superblock): (&Superblocks, &Superblock),
        stack: &mut Stack,
        base: usize,
        at: &SideExit,
    ) -> Resumption {
        let back = at.back.get_or_init(|| self.compiler(superblocks, superblock, at).back());
        self.push_waiting_frames(superblocks, stack);
        stack.reserve(base + back.operands);
        let (operands, envs) = (&mut stack.operands[base..base + back.operands], &mut stack.envs);
        self.push_frames(back, operands, envs);
        self.add_tally(&back.tally);
        (self.focus.class, self.blame) = (back.class, back.blame.get(self.blame, operands));
        let term = match &back.focus {
            ResidualFocus::InlineCache { cache, env, operands: paths } => {
                (self.focus.cache, self.focus.env) = (cache.clone(), envs.env(operands, env));
                self.focus.base = self.push_operands(paths, operands, envs);
                None
            }
            ResidualFocus::Term { term, is_value } => Some((envs.term(operands, term).duplicate(), *is_value)),
        };
        envs.clear(operands);
        envs.given = Env::default();
        if stack.operands.len() > 64 * GROWTH {
            *stack = Stack::default();
        }
        // A term's frame may be that of a continuation which had no fuel, so the interpreter makes the next move.
        match term.map(|(term, is_value)| self.resume_with(term, is_value)) {
            Some(Resumption::Value(value)) => Resumption::Value(value),
            _ => Resumption::Halted,
        }
    }

    #[inline(never)]
    fn resume_with(&mut self, term: Term, is_value: bool) -> Resumption {
        self.focus.base = self.operands.len();
        if is_value || self.cx.language.value_class(&term).is_some() {
            return self.give(term).map_or(Resumption::Linked, Resumption::Value);
        }
        self.focus_on(term);
        Resumption::Linked
    }

    /// Turns the continuations into the frames that they stand for.
    #[inline(never)]
    fn push_waiting_frames(&mut self, superblocks: &Superblocks, stack: &mut Stack) {
        if stack.waiting.is_empty() {
            return;
        }
        let (blame, mut arguments) = (self.blame, stack.operands.iter_mut().map(take));
        let (mut operands, mut envs) = (Vec::new(), Envs::default());
        for ((index, blame), env) in stack.waiting.drain(..).zip(stack.waiting_envs.drain(..)) {
            let superblock @ Superblock { start, .. } = superblocks.at(index);
            let back = start.back.get_or_init(|| self.compiler(superblocks, superblock, start).back());
            operands.extend(arguments.by_ref().take(start.state.made_operands - 1));
            operands.resize(back.operands, Term::Nil);
            (envs.given, self.blame) = (env, blame);
            self.push_frames(back, &mut operands, &mut envs);
            operands.clear();
            envs.made.clear();
        }
        self.blame = blame;
    }

    #[inline(never)]
    fn push_frames(&mut self, back: &Deoptimisation, operands: &mut [Term], envs: &mut Envs) {
        self.carry_out(&back.lines, operands, envs);
        for frame in &back.frames {
            let (sequence, env, blame) =
                (frame.sequence.clone(), envs.env(operands, &frame.env), frame.blame.get(self.blame, operands));
            let base = self.push_operands(&frame.operands, operands, envs) as u32;
            self.frames.push(Frame { sequence, env, base, index: frame.index, blame });
        }
    }

    /// Gives where they start.
    fn push_operands(&mut self, paths: &[Path], operands: &[Term], envs: &Envs) -> usize {
        self.operands.extend(paths.iter().map(|path| envs.term(operands, path).duplicate()));
        self.operands.len() - paths.len()
    }
}
