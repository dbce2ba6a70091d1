//! Carrying out a block's instructions.

use std::rc::Rc;

use smallvec::SmallVec;

use super::globals::may_be_assumed;
use super::instruction::{Argument, Instruction, Instructions, SideExit};
use super::symbolic::EnvPath;
use crate::machine::Machine;
use crate::rewrite::{Effect, Path, Registers};
use crate::term::{Blame, CellKind, Closure, Context, Env, StoreCell, Term, Variants};

/// What the running superblock has been given, and has made.
#[derive(Default)]
pub struct Activation {
    pub env: Env,
    pub operands: Vec<Term>,
    pub envs: Vec<Env>,
    /// Always empty, since no instruction reads the evaluation context.
    context: Context,
}

impl Activation {
    #[inline(always)]
    fn registers(&self) -> Registers<'_> {
        Registers { env: &self.env, operands: &self.operands, context: &self.context, blame: Blame::default() }
    }

    #[inline(always)]
    pub fn get<'r>(&'r self, path: &'r Path) -> &'r Term {
        if let Path::Operand(index) = path { &self.operands[*index] } else { self.get_elsewhere(path) }
    }

    #[inline(always)]
    fn get_elsewhere<'r>(&'r self, path: &'r Path) -> &'r Term {
        match path {
            Path::Constant(term) => term,
            Path::Local(address) => self.env.get(*address),
            _ => path.get(&self.registers()),
        }
    }

    #[inline(always)]
    pub fn env(&self, path: &EnvPath) -> Env {
        match path {
            EnvPath::Here { up } => self.env.up(*up).clone(),
            EnvPath::Of { closure, up } if let Term::Closure(closure) = self.get(closure) => {
                closure.env.up(*up).clone()
            }
            EnvPath::Of { .. } => unreachable!("a guard has found a closure"),
            EnvPath::Made(index) => self.envs[*index].clone(),
        }
    }

    #[inline(always)]
    pub fn take(&mut self, argument: &Argument) -> Term {
        match argument {
            Argument::Move(index) => std::mem::take(&mut self.operands[*index]),
            Argument::Copy(path) => self.get(path).duplicate(),
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        if !self.envs.is_empty() {
            self.envs.clear();
        }
        while let Some(operand) = self.operands.pop() {
            operand.discard();
        }
    }
}

impl Machine<'_> {
    /// Gives the side exit, if one is to be taken. An effect may lower `until`, the count of steps at which to stop.
    #[inline(always)]
    pub(super) fn carry_out<'r>(
        &mut self,
        instructions: &'r Instructions,
        own: &mut Activation,
        until: &mut u64,
    ) -> Option<&'r SideExit> {
        let (cx, mut instructions) = (self.cx, instructions.iter());
        while let Some((instruction, skips_for)) = instructions.next() {
            let result = match instruction {
                Instruction::Require(path, variants, _) if variants.admit(own.get(path)) => continue,
                Instruction::Test(path, variants, test, _)
                    if let term = own.get(path)
                        && (variants.admit(term) || test.holds(term, &cx.language)) =>
                {
                    continue;
                }
                Instruction::Get(path, _) if let Term::Cell(cell) = own.get(path) => cell.get(),
                Instruction::Part(path, index, _) if let Term::Cons(pair) = own.get(path) => {
                    pair.parts.borrow()[*index & 1].duplicate()
                }
                Instruction::Arithmetic(operation, [a, b], primitive, side_exit) => match [own.get(a), own.get(b)] {
                    [a, b] if let Some(result) = operation.apply(a, b) => result,
                    both if let Ok(result) = (primitive.apply)(&both, &cx.limits) => result,
                    _ => return Some(side_exit),
                },
                Instruction::Let(operation, _) if let Ok(result) = operation.run(&own.registers(), &cx.limits) => {
                    result
                }
                Instruction::Undefined(operation, _) if operation.is_undefined(&own.registers(), &cx.limits) => {
                    continue;
                }
                Instruction::Assignable(path, _) if matches!(own.get(path), Term::Cell(cell) if !may_be_assumed(cell)) =>
                {
                    continue;
                }
                Instruction::Is(path, variants) => Term::boolean(variants.admit(own.get(path))),
                Instruction::Same(a, b) => Term::boolean(match (own.get(a), own.get(b)) {
                    (Term::Symbol(a), Term::Symbol(b)) => a == b,
                    (a, b) => a.same(b),
                }),
                Instruction::Cons(first, second) => {
                    Term::data_pair(own.get(first).duplicate(), own.get(second).duplicate())
                }
                Instruction::Where(change) => Term::Int(change.apply(self.blame).0 as i64),
                Instruction::Make(residual) => residual.make(&own.registers()),
                Instruction::New(name, kind, content) => {
                    Term::Cell(StoreCell::new(*name, *kind, own.get(content).duplicate()))
                }
                Instruction::Close(code, env, class) => {
                    Term::Closure(Rc::new(Closure::new(code.clone(), own.env(env), *class)))
                }
                Instruction::Extend(parent, terms) => {
                    own.envs.push(extend(own, parent, terms));
                    continue;
                }
                Instruction::Perform { effect: Effect::Set { cell, content }, .. }
                    if let (Term::Cell(cell), content) = (own.get(cell), own.get(content))
                        && self.is_plain_assignment(cell, content) =>
                {
                    cell.set(content.duplicate());
                    continue;
                }
                Instruction::Perform { effect, is_in_library } => {
                    *until = self.perform_within(own, effect, *is_in_library).min(*until);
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
            if skips_for.admit(&result) {
                instructions.next();
            }
            own.operands.push(result);
        }
        None
    }

    /// Gives the count of steps at which the interpreter must take over.
    #[inline(never)]
    fn perform_within(&mut self, own: &Activation, effect: &Effect, is_in_library: bool) -> u64 {
        let mut arguments = SmallVec::<[&Term; 4]>::new();
        effect.each_path(|path| arguments.push(own.get(path)));
        self.perform(effect, &arguments, is_in_library);
        // A collection is quicker if it knows all that the frames hold.
        if self.collector.is_due { 0 } else { self.pause_at.max(self.fast_forward.until) }
    }

    /// Whether `perform` would do no more than store the term.
    #[inline(always)]
    fn is_plain_assignment(&self, cell: &StoreCell, content: &Term) -> bool {
        let is_unobserved = self.journal.is_none() && self.assigned.is_none();
        let kind = cell.kind.get();
        let needs_no_watching = !content.may_hold_cells() || cell.watched.get() || kind == CellKind::Global;
        is_unobserved && needs_no_watching && !matches!(kind, CellKind::Bound(_)) && !Variants::FUNCTION.admit(content)
    }
}

#[inline(never)]
fn extend(own: &Activation, parent: &EnvPath, terms: &[Path]) -> Env {
    own.env(parent).extend_by(
        terms,
        #[inline(always)]
        |term| own.get(term).duplicate(),
    )
}
