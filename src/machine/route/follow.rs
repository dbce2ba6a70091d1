//! Carrying out a route's instructions.

use std::rc::Rc;

use super::super::{Frame, Machine};
use super::compose::Composer;
use super::globals::may_be_assumed;
use super::instruction::{Block, Destination, EnvPath, Exit, Instruction, Turning};
use super::{HOT_TURNING, Route, Routes};
use crate::rewrite::Registers;
use crate::term::{Closure, Env, StoreCell, Term};

pub enum End {
    /// Where another route may begin.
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
    pub(super) fn follow(&mut self, routes: &Routes, route: &Route) -> End {
        let mut block = &route.start;
        while let Some(turning) = self.carry_out(&block.instructions) {
            block = turning.onward.get().unwrap_or_else(|| self.take_turning(routes, route, turning));
        }
        self.leave(&block.exit)
    }

    /// What is composed here has not been allowed for, and so is first followed at the next visit.
    #[cold]
    fn take_turning<'r>(&self, routes: &Routes, route: &Route, turning: &'r Turning) -> &'r Block {
        let composer = || Composer::new(self.setup, routes, (&route.extent, route.pace), turning.forecast.clone());
        turning.visits.update(|visits| (visits + 1) % HOT_TURNING);
        if turning.visits.get() == 0 && turning.forecast.has_a_next_case() {
            turning.onward.get_or_init(|| composer().onward());
        }
        turning.back.get_or_init(|| composer().back())
    }

    /// Gives the turning, if one is to be taken.
    #[inline(always)]
    fn carry_out<'r>(&mut self, instructions: &'r [Instruction]) -> Option<&'r Turning> {
        for instruction in instructions {
            let registers = &self.registers();
            let result = match instruction {
                Instruction::Require(path, variants, _) if variants.admit(path.get(registers)) => continue,
                Instruction::Test(path, variants, test, _)
                    if let term = path.get(registers)
                        && (variants.admit(term) || test.holds(term, &self.setup.language)) =>
                {
                    continue;
                }
                Instruction::Get(path, _) if let Term::Cell(cell) = path.get(registers) => cell.get(),
                Instruction::Part(path, index, _) if let Term::Cons(pair) = path.get(registers) => {
                    pair.parts.borrow()[*index & 1].duplicate()
                }
                Instruction::OnIntegers(operation, [a, b], primitive, turning) => {
                    match [a.get(registers), b.get(registers)] {
                        [Term::Int(a), Term::Int(b)] if let Some(result) = operation.apply(*a, *b) => result,
                        both if let Ok(result) = (primitive.apply)(&both, &self.setup.limits) => result,
                        _ => return Some(turning),
                    }
                }
                Instruction::Let(operation, _) if let Ok(result) = operation.run(registers, &self.setup.limits) => {
                    result
                }
                Instruction::Assignable(path, _) if matches!(path.get(registers), Term::Cell(cell) if !may_be_assumed(cell)) =>
                {
                    continue;
                }
                Instruction::Is(path, variants) => Term::boolean(variants.admit(path.get(registers))),
                Instruction::Make(recipe) => recipe.make(registers),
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
                Instruction::Perform { effect, is_in_library } => {
                    self.perform(effect, *is_in_library);
                    continue;
                }
                Instruction::Require(.., turning)
                | Instruction::Test(.., turning)
                | Instruction::Get(.., turning)
                | Instruction::Part(.., turning)
                | Instruction::Let(.., turning)
                | Instruction::Assignable(.., turning) => return Some(turning),
            };
            self.operands.push(result);
        }
        None
    }

    #[inline(always)]
    fn leave(&mut self, exit: &Exit) -> End {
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
                sweep: frame.sweep.clone(),
                env: frame.env.get(registers, &self.scratch.envs).clone(),
                base: base as u32 + frame.base,
                index: frame.index,
                blame: frame.blame.apply(self.blame),
            });
        }
        exit.operands.iter().for_each(|path| self.scratch.operands.push(path.get(registers).duplicate()));
        let (term, halts) = match &exit.to {
            Destination::Site { site, env, halts } => {
                self.focus.env = env.get(registers, &self.scratch.envs).clone();
                self.focus.site = site.clone();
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
            None if halts => End::Halted,
            None => End::Linked,
            Some((term, is_value)) if is_value || self.setup.language.value_class(&term).is_some() => {
                self.give(term).map_or(End::Linked, End::Value)
            }
            Some((term, _)) => {
                self.focus_on(term);
                End::Linked
            }
        }
    }
}
