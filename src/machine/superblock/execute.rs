//! Carrying out a superblock's instructions.

use std::rc::Rc;

use super::compile::Compiler;
use super::globals::may_be_assumed;
use super::instruction::{Block, Destination, Exit, Instruction, SideExit};
use super::symbolic::EnvPath;
use super::{HOT_SIDE_EXIT, Superblock, Superblocks};
use crate::machine::{Frame, Machine};
use crate::rewrite::{Effect, Registers};
use crate::term::{CellKind, Closure, Env, StoreCell, Term, Variants};

pub enum Resumption {
    /// Where another superblock may begin.
    Linked,
    Halted,
    /// With the value of the whole program.
    Value(Term),
}

impl EnvPath {
    #[inline(always)]
    fn get<'r>(&'r self, registers: &Registers<'r>, made: &'r [Env]) -> &'r Env {
        match self {
            EnvPath::Here { up } => registers.env.up(*up),
            EnvPath::Of { closure, up } => closure.env(registers).up(*up),
            EnvPath::Made(index) => &made[*index],
        }
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn follow(&mut self, superblocks: &Superblocks, superblock: &Superblock) -> Resumption {
        let mut block = &superblock.start;
        while let Some(side_exit) = self.carry_out(&block.instructions) {
            block = side_exit.onward.get().unwrap_or_else(|| self.take_side_exit(superblocks, superblock, side_exit));
        }
        self.leave(&block.exit)
    }

    /// A block compiled here first runs at the next visit, because `has_room_for` has not counted its steps.
    #[cold]
    fn take_side_exit<'r>(
        &self,
        superblocks: &Superblocks,
        superblock: &Superblock,
        side_exit: &'r SideExit,
    ) -> &'r Block {
        let compiler =
            || Compiler::new(self.cx, superblocks, (&superblock.extent, superblock.pace), side_exit.state.clone());
        side_exit.visits.update(|visits| (visits + 1) % HOT_SIDE_EXIT);
        if side_exit.visits.get() == 0 && side_exit.state.has_a_next_entry() {
            side_exit.onward.get_or_init(|| compiler().onward());
        }
        side_exit.back.get_or_init(|| compiler().back())
    }

    /// Gives the side exit, if one is to be taken.
    #[inline(always)]
    fn carry_out<'r>(&mut self, instructions: &'r [Instruction]) -> Option<&'r SideExit> {
        for instruction in instructions {
            let registers = &self.registers();
            let result = match instruction {
                Instruction::Require(path, variants, _) if variants.admit(path.get(registers)) => continue,
                Instruction::Test(path, variants, test, _)
                    if let term = path.get(registers)
                        && (variants.admit(term) || test.holds(term, &self.cx.language)) =>
                {
                    continue;
                }
                Instruction::Get(path, _) if let Term::Cell(cell) = path.get(registers) => cell.get(),
                Instruction::Part(path, index, _) if let Term::Cons(pair) = path.get(registers) => {
                    pair.parts.borrow()[*index & 1].duplicate()
                }
                Instruction::OnIntegers(operation, [a, b], primitive, side_exit) => {
                    match [a.get(registers), b.get(registers)] {
                        [Term::Int(a), Term::Int(b)] if let Some(result) = operation.apply(*a, *b) => result,
                        both if let Ok(result) = (primitive.apply)(&both, &self.cx.limits) => result,
                        _ => return Some(side_exit),
                    }
                }
                Instruction::Let(operation, _) if let Ok(result) = operation.run(registers, &self.cx.limits) => result,
                Instruction::Undefined(operation, _) if operation.is_undefined(registers, &self.cx.limits) => continue,
                Instruction::Assignable(path, _) if matches!(path.get(registers), Term::Cell(cell) if !may_be_assumed(cell)) =>
                {
                    continue;
                }
                Instruction::Is(path, variants) => Term::boolean(variants.admit(path.get(registers))),
                Instruction::Same(a, b) => Term::boolean(a.get(registers).same(b.get(registers))),
                Instruction::Make(residual) => residual.make(registers),
                Instruction::New(name, kind, content) => {
                    Term::Cell(StoreCell::new(*name, *kind, content.get(registers).duplicate()))
                }
                Instruction::Close(code, env, class) => {
                    let env = env.get(registers, &self.scratch.envs).clone();
                    Term::Closure(Rc::new(Closure::new(code.clone(), env, *class)))
                }
                Instruction::Extend(parent, terms) => {
                    let parent = parent.get(registers, &self.scratch.envs).clone();
                    let env = parent.extend_by(
                        terms,
                        #[inline(always)]
                        |term| term.get(registers).duplicate(),
                    );
                    self.scratch.envs.push(env);
                    continue;
                }
                Instruction::Perform { effect: Effect::Set { cell, content }, .. }
                    if let (Term::Cell(cell), content) = (cell.get(registers), content.get(registers))
                        && self.is_plain_assignment(cell, content) =>
                {
                    cell.set(content.duplicate());
                    continue;
                }
                Instruction::Perform { effect, is_in_library } => {
                    self.perform(effect, *is_in_library);
                    continue;
                }
                Instruction::Require(.., side_exit)
                | Instruction::Test(.., side_exit)
                | Instruction::Get(.., side_exit)
                | Instruction::Part(.., side_exit)
                | Instruction::Let(.., side_exit)
                | Instruction::Undefined(.., side_exit)
                | Instruction::Assignable(.., side_exit) => return Some(side_exit),
            };
            self.operands.push(result);
        }
        None
    }

    /// Whether `perform` would do no more than store the term.
    #[inline(always)]
    fn is_plain_assignment(&self, cell: &StoreCell, content: &Term) -> bool {
        let is_unobserved = self.journal.is_none() && self.assigned.is_none();
        let kind = cell.kind.get();
        let needs_no_watching = content.is_literal() || cell.watched.get() || kind == CellKind::Global;
        is_unobserved && needs_no_watching && !matches!(kind, CellKind::Bound(_)) && !Variants::FUNCTION.admit(content)
    }

    #[inline(always)]
    fn leave(&mut self, exit: &Exit) -> Resumption {
        self.add_tally(&exit.tally);
        let base = self.focus.base;
        let registers = &Registers {
            env: &self.focus.env,
            operands: &self.operands[base..],
            context: &self.rest,
            blame: self.blame,
        };
        for frame in &exit.frames {
            self.frames.push(Frame {
                sequence: frame.sequence.clone(),
                env: frame.env.get(registers, &self.scratch.envs).clone(),
                base: base as u32 + frame.base,
                index: frame.index,
                blame: frame.blame.apply(self.blame),
            });
        }
        exit.operands.iter().for_each(|path| self.scratch.operands.push(path.get(registers).duplicate()));
        let (term, halts) = match &exit.to {
            Destination::InlineCache { cache, env, halts } => {
                self.focus.env = env.get(registers, &self.scratch.envs).clone();
                self.focus.cache = cache.clone();
                (None, *halts)
            }
            Destination::Term { term, is_value } => (Some((term.get(registers).duplicate(), *is_value)), false),
        };
        self.scratch.envs.clear();
        self.drop_operands(base);
        if !exit.operands.is_empty() {
            self.operands.append(&mut self.scratch.operands);
        }
        (self.focus.base, self.focus.class, self.blame) = (base + exit.base, exit.class, exit.blame.apply(self.blame));
        match term {
            None if halts => Resumption::Halted,
            None => Resumption::Linked,
            Some((term, is_value)) if is_value || self.cx.language.value_class(&term).is_some() => {
                self.give(term).map_or(Resumption::Linked, Resumption::Value)
            }
            Some((term, _)) => {
                self.focus_on(term);
                Resumption::Linked
            }
        }
    }
}
