//! Carrying out a block's instructions.

use std::mem::{forget, replace, take};
use std::rc::Rc;

use smallvec::SmallVec;

use super::globals::may_be_assumed;
use super::instruction::{GuardedInstruction, Instruction, SideExit};
use super::symbolic::EnvPath;
use crate::machine::Machine;
use crate::rewrite::{Effect, Path, Registers, with_terms};
use crate::term::{Blame, CellKind, Closure, Context, Env, StoreCell, Term, Variants};

/// The environments of the running superblock.
#[derive(Default)]
pub struct Envs {
    pub given: Env,
    pub made: Vec<Env>,
    /// Always empty, since no instruction reads the evaluation context.
    context: Context,
}

impl Envs {
    #[inline(always)]
    fn registers<'r>(&'r self, operands: &'r [Term]) -> Registers<'r> {
        Registers { env: &self.given, operands, context: &self.context, blame: Blame::default() }
    }

    #[inline(always)]
    pub fn term<'r>(&'r self, operands: &'r [Term], path: &'r Path) -> &'r Term {
        if let Path::Operand(index) = path {
            &operands[*index]
        } else if let Path::Constant(term) = path {
            term
        } else if let Path::Local(address) = path {
            self.given.get(*address)
        } else {
            self.term_inside(operands, path)
        }
    }

    #[inline(never)]
    fn term_inside<'r>(&'r self, operands: &'r [Term], path: &'r Path) -> &'r Term {
        path.get(&self.registers(operands))
    }

    #[inline(always)]
    fn with_terms<T>(&self, operands: &[Term], paths: &[Path], work: impl FnOnce(&[&Term]) -> T) -> T {
        with_terms(
            paths,
            #[inline(always)]
            |path| self.term(operands, path),
            work,
        )
    }

    #[inline(always)]
    pub fn env(&self, operands: &[Term], path: &EnvPath) -> Env {
        match path {
            EnvPath::Here { up } => self.given.up(*up).clone(),
            EnvPath::Of { closure, up } => closure.env(&self.registers(operands)).up(*up).clone(),
            EnvPath::Made(index) => self.made[*index].clone(),
        }
    }

    /// Lets go of what a block has made. A term that owns nothing is left to be written over.
    #[inline(always)]
    pub fn clear(&mut self, operands: &mut [Term]) {
        if !self.made.is_empty() {
            self.made.clear();
        }
        for operand in operands {
            if !operand.owns_nothing() {
                take(operand).release();
            }
        }
    }

    #[inline(never)]
    fn extend(&mut self, operands: &[Term], parent: &EnvPath, terms: &[Path]) {
        let env = self.env(operands, parent).extend_by(
            terms,
            #[inline(always)]
            |term| self.term(operands, term).duplicate(),
        );
        self.made.push(env);
    }
}

impl Machine<'_> {
    /// Gives the side exit, if one is to be taken. The operands that have no term yet must own nothing.
    #[inline(always)]
    pub(super) fn carry_out<'r>(
        &mut self,
        lines: &'r [GuardedInstruction],
        operands: &mut [Term],
        envs: &mut Envs,
    ) -> Option<&'r SideExit> {
        for GuardedInstruction { instruction, result: place, guards, passing } in lines {
            let result = match instruction {
                Instruction::Require(path, variants, _) if variants.admit(envs.term(operands, path)) => continue,
                Instruction::Test(path, variants, test, _)
                    if let term = envs.term(operands, path)
                        && (variants.admit(term) || test.holds(term, &self.cx.language)) =>
                {
                    continue;
                }
                Instruction::Get(path, _) if let Term::Cell(cell) = envs.term(operands, path) => cell.get(),
                Instruction::Part(path, index, _) if let Term::Cons(pair) = envs.term(operands, path) => {
                    pair.parts.borrow()[*index & 1].duplicate()
                }
                Instruction::Arithmetic(operation, [a, b], primitive, side_exit) => {
                    match (envs.term(operands, a), envs.term(operands, b)) {
                        (a, b) if let Some(result) = operation.apply(a, b) => result,
                        (a, b) if let Ok(result) = (primitive.apply)(&[a, b], &self.cx.limits) => result,
                        _ => return Some(side_exit),
                    }
                }
                Instruction::Call(primitive, paths, side_exit) => {
                    let result = envs.with_terms(
                        operands,
                        paths,
                        #[inline(always)]
                        |terms| (primitive.apply)(terms, &self.cx.limits),
                    );
                    let Ok(result) = result else { return Some(side_exit) };
                    result
                }
                Instruction::Copy(path) => envs.term(operands, path).duplicate(),
                Instruction::Same(a, b) => Term::boolean(match (envs.term(operands, a), envs.term(operands, b)) {
                    (Term::Symbol(a), Term::Symbol(b)) => a == b,
                    (a, b) => a.same(b),
                }),
                Instruction::Cons(first, second) => {
                    Term::data_pair(envs.term(operands, first).duplicate(), envs.term(operands, second).duplicate())
                }
                Instruction::Extend(parent, terms) => {
                    envs.extend(operands, parent, terms);
                    continue;
                }
                Instruction::Assignable(path, _) if matches!(envs.term(operands, path), Term::Cell(cell) if !may_be_assumed(cell)) =>
                {
                    continue;
                }
                Instruction::Perform { effect, is_in_library } => {
                    self.perform_within(envs, operands, effect, *is_in_library);
                    continue;
                }
                Instruction::Undefined(primitive, paths, _)
                    if envs.with_terms(operands, paths, |terms| primitive.is_undefined(terms, &self.cx.limits)) =>
                {
                    continue;
                }
                Instruction::Is(path, variants) => Term::boolean(variants.admit(envs.term(operands, path))),
                Instruction::Where(blame) => Term::Int(blame.get(self.blame, operands).0 as i64),
                Instruction::Fresh(name) => Term::fresh(*name),
                Instruction::Make(residual) => residual.make(&envs.registers(operands)),
                Instruction::New(name, kind, content) => {
                    Term::Cell(StoreCell::new(*name, *kind, envs.term(operands, content).duplicate()))
                }
                Instruction::Close(code, env, class) => {
                    Term::Closure(Rc::new(Closure::new(code.clone(), envs.env(operands, env), *class)))
                }
                Instruction::Require(.., side_exit)
                | Instruction::Test(.., side_exit)
                | Instruction::Get(.., side_exit)
                | Instruction::Part(.., side_exit)
                | Instruction::Undefined(.., side_exit)
                | Instruction::Assignable(.., side_exit) => return Some(side_exit),
            };
            let (place, is_sure) = (&mut operands[*place as usize], passing.admit(&result));
            forget(replace(place, result));
            if !is_sure {
                for guard in guards {
                    match guard {
                        Instruction::Require(_, sure, side_exit) if !sure.admit(place) => return Some(side_exit),
                        Instruction::Test(_, sure, test, side_exit)
                            if !sure.admit(place) && !test.holds(place, &self.cx.language) =>
                        {
                            return Some(side_exit);
                        }
                        _ => {}
                    }
                }
            }
        }
        None
    }

    #[inline(never)]
    fn perform_within(&mut self, envs: &Envs, operands: &[Term], effect: &Effect, is_in_library: bool) {
        if let Effect::Set { cell, content } = effect
            && let (Term::Cell(cell), content) = (envs.term(operands, cell), envs.term(operands, content))
            && self.is_plain_assignment(cell, content)
        {
            return cell.set(content.duplicate());
        }
        if let Effect::Change(primitive, paths) = effect {
            envs.with_terms(
                operands,
                paths,
                #[inline(always)]
                |terms| self.change(primitive, terms),
            );
        } else {
            let mut arguments = SmallVec::<[&Term; 4]>::new();
            effect.each_path(|path| arguments.push(envs.term(operands, path)));
            self.perform(effect, &arguments, is_in_library);
        }
        // It may have brought a pause or a collection forward.
        if self.collector.is_due || matches!(effect, Effect::Print(_) | Effect::Remark(_)) {
            self.scratch.fuel = 0;
        }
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
