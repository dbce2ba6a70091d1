//! Compiling a guard. One whose outcome is already known needs no instruction.

use super::Compiler;
use crate::language::primitive::{Intrinsic, Primitive};
use crate::machine::superblock::instruction::Instruction;
use crate::machine::superblock::symbolic::{Allocation, SymbolicTerm};
use crate::rewrite::{Path, Test};
use crate::term::{Term, Variants};

/// A guard that is certain to fail.
pub struct Fails;

impl Compiler<'_> {
    pub fn test(&mut self, term: &SymbolicTerm, test: &Test) -> Result<(), Fails> {
        let (sure, maybe) = test.variants(&self.cx.language);
        match term {
            SymbolicTerm::Is(path, variants) => {
                let passes = |truth| test.holds(&Term::boolean(truth), &self.cx.language);
                self.require(path, variants.only_if(passes(true)) | (!*variants).only_if(passes(false)))
            }
            _ if let Some(one) = self.state.allocation(term)
                && !one.variant().are_among(maybe & !sure) =>
            {
                one.variant().are_among(sure).then_some(()).ok_or(Fails)
            }
            _ if let Some(Allocation::Closure { code, class, .. }) = self.state.allocation(term)
                && let Some(verdict) = Test::Code(code.clone(), *class).decides(test, &self.cx.language) =>
            {
                verdict.then_some(()).ok_or(Fails)
            }
            SymbolicTerm::At(Path::Constant(term)) => test.holds(term, &self.cx.language).then_some(()).ok_or(Fails),
            _ => {
                let path = self.path_to(term);
                self.test_at(&path, test, sure, maybe)
            }
        }
    }

    fn test_at(&mut self, path: &Path, test: &Test, sure: Variants, maybe: Variants) -> Result<(), Fails> {
        let knowledge = &self.state.knowledge;
        // For the variants in `maybe` the test must run. For any other, the variant decides it.
        if knowledge.variants(path) & maybe == Variants::NONE {
            return self.require(path, sure);
        }
        if let Some(verdict) = self.verdict(path, test) {
            return verdict.then_some(()).ok_or(Fails);
        }
        let mut side_exit = self.side_exit();
        side_exit.state.knowledge.narrow(path, !sure);
        self.emit(Instruction::Test(path.clone(), sure, test.clone(), side_exit));
        self.state.knowledge.narrow(path, sure | maybe);
        self.state.knowledge.pass(path, test.clone());
        Ok(())
    }

    /// Whether a term passes a test, if that follows from those that it has passed.
    fn verdict(&self, path: &Path, test: &Test) -> Option<bool> {
        let mut passed = self.state.knowledge.passed.iter().filter(|(known, _)| known.same(path));
        passed.find_map(|(_, known)| known.decides(test, &self.cx.language))
    }

    pub fn is_known(&self, path: &Path, test: &Test) -> bool {
        match path {
            Path::Constant(term) => test.holds(term, &self.cx.language),
            _ if self.state.knowledge.variants(path).are_among(test.variants(&self.cx.language).0) => true,
            _ => self.verdict(path, test) == Some(true),
        }
    }

    pub fn require(&mut self, path: &Path, variants: Variants) -> Result<(), Fails> {
        let possible = self.state.knowledge.variants(path);
        if possible & variants == Variants::NONE {
            return Err(Fails);
        }
        if possible.are_among(variants) {
            return Ok(());
        }
        // A cell is nearly always read next, and the read fails on anything else.
        if variants == Variants::CELL {
            return self.content(path, None).map(drop);
        }
        let mut side_exit = self.side_exit();
        side_exit.state.knowledge.narrow(path, !variants);
        self.emit(Instruction::Require(path.clone(), variants, side_exit));
        self.state.knowledge.narrow(path, variants);
        Ok(())
    }

    /// What a cell holds, or a part of a mutable pair.
    fn content(&mut self, holder: &Path, part: Option<usize>) -> Result<SymbolicTerm, Fails> {
        let variant = part.map_or(Variants::CELL, |_| Variants::CONS);
        if let Some(content) = self.state.knowledge.content(holder, part) {
            return Ok(content);
        }
        match holder {
            _ if !variant.are_among(self.state.knowledge.variants(holder)) => return Err(Fails),
            Path::Constant(Term::Cell(cell)) if let Some(function) = self.superblocks.globals.assume(cell) => {
                return Ok(SymbolicTerm::At(Path::Constant(function)));
            }
            _ => {}
        }
        let mut side_exit = self.side_exit();
        side_exit.state.knowledge.narrow(holder, !variant);
        let instruction = match part {
            None => Instruction::Get(holder.clone(), side_exit),
            Some(index) => Instruction::Part(holder.clone(), index, side_exit),
        };
        let content = SymbolicTerm::At(self.result_of(instruction, Variants::ALL));
        self.state.knowledge.narrow(holder, variant);
        self.state.knowledge.hold(holder, part, content.clone());
        Ok(content)
    }

    pub fn call(&mut self, primitive: &'static Primitive, arguments: &[SymbolicTerm]) -> Result<SymbolicTerm, Fails> {
        let intrinsic = primitive.intrinsic(arguments.len());
        match (intrinsic, arguments) {
            (Intrinsic::Get, [cell]) if let Some((_, Allocation::Cell { content, .. })) = self.state.deferred(cell) => {
                return Ok(content.clone());
            }
            (Intrinsic::Is(variants), [term]) if let Some(one) = self.state.allocation(term) => {
                return Ok(SymbolicTerm::constant(Term::boolean(one.variant().are_among(variants))));
            }
            (Intrinsic::OfObjects(_), _) if let Some(result) = self.of_no_object(primitive, arguments) => {
                return result;
            }
            (Intrinsic::Parts(letters), [whole]) => {
                return indices(letters).try_fold(whole.clone(), |pair, index| self.part_of(&pair, index));
            }
            (Intrinsic::Cons, [first, second]) => return Ok(self.cons(first, second.clone())),
            (Intrinsic::List, _) => {
                return Ok(arguments
                    .iter()
                    .rfold(SymbolicTerm::constant(Term::Empty), |rest, item| self.cons(item, rest)));
            }
            (Intrinsic::Constant, [SymbolicTerm::At(Path::Constant(argument))]) => {
                return (primitive.apply)(&[argument], &self.cx.limits).map(SymbolicTerm::constant).map_err(|_| Fails);
            }
            (Intrinsic::Is(Variants::FALSE), [SymbolicTerm::Is(path, variants)]) => {
                return Ok(SymbolicTerm::Is(path.clone(), !*variants));
            }
            _ => {}
        }
        let paths: Box<[Path]> = arguments.iter().map(|argument| self.path_to(argument)).collect();
        if let Some(known) = self.state.knowledge.result(primitive, &paths) {
            return known.map(SymbolicTerm::At).ok_or(Fails);
        }
        let (instruction, variants) = match intrinsic {
            Intrinsic::Same => return Ok(self.same(&paths[0], &paths[1])),
            Intrinsic::Is(variants) => return Ok(SymbolicTerm::Is(paths[0].clone(), variants)),
            Intrinsic::Get => return self.content(&paths[0], None),
            Intrinsic::Parts(_) | Intrinsic::Cons | Intrinsic::List => unreachable!("these need no paths"),
            Intrinsic::Identical if let Some(at) = paths.iter().position(is_a_plain_atom) => {
                return Ok(self.same(&paths[1 - at], &paths[at]));
            }
            Intrinsic::Identical => (Instruction::Call(primitive, paths, self.side_exit()), Variants::BOOLEAN),
            Intrinsic::WithZero(name) => {
                let both = [arguments[0].clone(), SymbolicTerm::At(Path::Constant(Term::Int(0)))];
                return self.call(Primitive::named(name).expect("it is a primitive"), &both);
            }
            Intrinsic::Arithmetic(operation) => {
                let both = [paths[0].clone(), paths[1].clone()];
                (Instruction::Arithmetic(operation, both, primitive, self.side_exit()), operation.gives())
            }
            Intrinsic::Constant => (Instruction::Call(primitive, paths, self.side_exit()), Variants::ALL),
            Intrinsic::Gives(variants) | Intrinsic::OfObjects(variants) => {
                let mut side_exit = self.side_exit();
                side_exit.state.knowledge.note_result(primitive, &paths, None);
                self.state.knowledge.note_result(primitive, &paths, Some(Path::Operand(self.state.made_operands)));
                (Instruction::Call(primitive, paths, side_exit), variants)
            }
        };
        Ok(SymbolicTerm::At(self.result_of(instruction, variants)))
    }

    pub fn require_undefined(
        &mut self,
        primitive: &'static Primitive,
        arguments: &[SymbolicTerm],
    ) -> Result<(), Fails> {
        match primitive.intrinsic(arguments.len()) {
            Intrinsic::Parts(letters) => {
                let (mut pair, mut indices) = (arguments[0].clone(), indices(letters));
                while let Some((_, Allocation::Pair(parts))) = self.state.deferred(&pair) {
                    pair = parts[indices.next().filter(|_| indices.len() > 0).ok_or(Fails)?].clone();
                }
                if indices.len() == 1 {
                    return self.test(&pair, &Test::Kind(!Variants::CONS));
                }
            }
            Intrinsic::OfObjects(_) if let Some(result) = self.of_no_object(primitive, arguments) => {
                return result.map_or(Ok(()), |_| Err(Fails));
            }
            _ => {}
        }
        let paths: Box<[Path]> = arguments.iter().map(|argument| self.path_to(argument)).collect();
        if let Some(known) = self.state.knowledge.result(primitive, &paths) {
            return known.map_or(Ok(()), |_| Err(Fails));
        }
        let side_exit = self.side_exit();
        self.state.knowledge.note_result(primitive, &paths, None);
        self.emit(Instruction::Undefined(primitive, paths, side_exit));
        Ok(())
    }

    /// What a primitive of objects gives, if its first argument is known to be none and the others are constants.
    fn of_no_object(&self, primitive: &Primitive, arguments: &[SymbolicTerm]) -> Option<Result<SymbolicTerm, Fails>> {
        let (first, others) = arguments.split_first()?;
        if matches!(first, SymbolicTerm::At(path) if Variants::OBJECT.are_among(self.state.knowledge.variants(path))) {
            return None;
        }
        let mut terms = vec![&Term::Nil];
        for other in others {
            let SymbolicTerm::At(Path::Constant(term)) = other else { return None };
            terms.push(term);
        }
        Some((primitive.apply)(&terms, &self.cx.limits).map(SymbolicTerm::constant).map_err(|_| Fails))
    }

    fn cons(&mut self, first: &SymbolicTerm, second: SymbolicTerm) -> SymbolicTerm {
        SymbolicTerm::Allocated(self.state.defer(Allocation::Pair([first.clone(), second])))
    }

    fn part_of(&mut self, pair: &SymbolicTerm, index: usize) -> Result<SymbolicTerm, Fails> {
        if let Some((_, Allocation::Pair(parts))) = self.state.deferred(pair) {
            return Ok(parts[index].clone());
        }
        let pair = self.path_to(pair);
        self.content(&pair, Some(index))
    }

    fn same(&mut self, a: &Path, b: &Path) -> SymbolicTerm {
        let variants = [a, b].map(|path| self.state.knowledge.variants(path));
        match (a, b) {
            (Path::Operand(a), Path::Operand(b)) if a == b => SymbolicTerm::constant(Term::True),
            _ if variants[0] & variants[1] == Variants::NONE => SymbolicTerm::At(Path::Constant(Term::False)),
            (_, Path::Constant(_)) if variants[1].are_among(Variants::SINGLE) => {
                SymbolicTerm::Is(a.clone(), variants[1])
            }
            (Path::Constant(a), Path::Constant(b @ (Term::Marker(_) | Term::Symbol(_) | Term::Closure(_)))) => {
                SymbolicTerm::At(Path::Constant(Term::boolean(a.same(b))))
            }
            _ => SymbolicTerm::At(self.result_of(Instruction::Same(a.clone(), b.clone()), Variants::BOOLEAN)),
        }
    }
}

/// The parts that the letters of `cadr` and its like take, in turn.
fn indices(letters: &str) -> impl ExactSizeIterator<Item = usize> {
    letters.bytes().rev().map(|letter| usize::from(letter == b'd'))
}

fn is_a_plain_atom(path: &Path) -> bool {
    matches!(path, Path::Constant(term) if Intrinsic::PLAIN_ATOMS.admit(term))
}
