//! What is known partway along a route, and the checks that it spares.

use super::compose::Composer;
use super::forecast::Held;
use super::instruction::Instruction;
use crate::primitive::{Essence, Primitive};
use crate::rewrite::{Operation, Path, Test};
use crate::term::{Term, Variants};

#[derive(Clone, Default)]
pub struct Knowledge {
    /// The last for a path is the narrowest.
    variants: Vec<(Path, Variants)>,
    passed: Vec<(Path, Test)>,
    /// What cells hold, and the parts of mutable pairs, until something is changed.
    contents: Vec<(Path, Option<usize>, Held)>,
}

impl Knowledge {
    pub fn variants(&self, path: &Path) -> Variants {
        match path {
            Path::Constant(term) => term.variant(),
            _ => self
                .variants
                .iter()
                .rfind(|(known, _)| known.same(path))
                .map_or(Variants::ALL, |&(_, variants)| variants),
        }
    }

    pub fn narrow(&mut self, path: &Path, variants: Variants) {
        self.variants.push((path.clone(), self.variants(path) & variants));
    }

    pub fn pass(&mut self, path: &Path, test: Test) {
        // A string's characters may change.
        if !matches!(test, Test::Same(Term::Str(_), _)) {
            self.passed.push((path.clone(), test));
        }
    }

    pub fn hold(&mut self, holder: &Path, part: Option<usize>, content: Held) {
        self.contents.push((holder.clone(), part, content));
    }

    fn content(&self, holder: &Path, part: Option<usize>) -> Option<Held> {
        self.contents
            .iter()
            .find(|(known, its, _)| known.same(holder) && *its == part)
            .map(|(.., content)| content.clone())
    }

    pub fn forget_cells(&mut self) {
        self.contents.retain(|(_, part, _)| part.is_some());
    }

    pub fn forget_data(&mut self) {
        self.contents.retain(|(_, part, _)| part.is_none());
    }
}

/// A check that is certain to fail.
pub struct Fails;

impl Composer<'_> {
    pub fn test(&mut self, term: &Held, test: &Test) -> Result<(), Fails> {
        let (sure, maybe) = test.variants(&self.setup.language);
        match term {
            Held::Is(path, variants) => {
                let passes = |truth| test.holds(&Term::boolean(truth), &self.setup.language);
                self.require(path, variants.only_if(passes(true)) | (!*variants).only_if(passes(false)))
            }
            Held::Cell(_) if Variants::CELL.are_among(sure) => Ok(()),
            Held::At(Path::Constant(term)) => test.holds(term, &self.setup.language).then_some(()).ok_or(Fails),
            _ => {
                let path = self.path_to(term);
                self.test_at(&path, test, sure, maybe)
            }
        }
    }

    fn test_at(&mut self, path: &Path, test: &Test, sure: Variants, maybe: Variants) -> Result<(), Fails> {
        let knowledge = &self.forecast.knowledge;
        // Unless the term may be of a variant that needs a closer look, its variant decides.
        if knowledge.variants(path) & maybe == Variants::NONE {
            return self.require(path, sure);
        }
        let mut verdicts = knowledge.passed.iter().filter(|(known, _)| known.same(path));
        if let Some(verdict) = verdicts.find_map(|(_, known)| known.decides(test, &self.setup.language)) {
            return verdict.then_some(()).ok_or(Fails);
        }
        let mut turning = self.turning();
        turning.forecast.knowledge.narrow(path, !sure);
        self.emit(Instruction::Test(path.clone(), sure, test.clone(), turning));
        self.forecast.knowledge.narrow(path, sure | maybe);
        self.forecast.knowledge.pass(path, test.clone());
        Ok(())
    }

    fn require(&mut self, path: &Path, variants: Variants) -> Result<(), Fails> {
        let possible = self.forecast.knowledge.variants(path);
        if possible & variants == Variants::NONE {
            return Err(Fails);
        }
        if possible.are_among(variants) {
            return Ok(());
        }
        // A cell is nearly always read next, and reading it is test enough.
        if variants == Variants::CELL {
            return self.content(path, None).map(drop);
        }
        let mut turning = self.turning();
        turning.forecast.knowledge.narrow(path, !variants);
        self.emit(Instruction::Require(path.clone(), variants, turning));
        self.forecast.knowledge.narrow(path, variants);
        Ok(())
    }

    /// What a cell holds, or a part of a mutable pair.
    fn content(&mut self, holder: &Path, part: Option<usize>) -> Result<Held, Fails> {
        let variant = part.map_or(Variants::CELL, |_| Variants::CONS);
        if let Some(content) = self.forecast.knowledge.content(holder, part) {
            return Ok(content);
        }
        match holder {
            _ if !variant.are_among(self.forecast.knowledge.variants(holder)) => return Err(Fails),
            Path::Constant(Term::Cell(cell)) if let Some(function) = self.routes.globals.assume(cell) => {
                return Ok(Held::At(Path::Constant(function)));
            }
            _ => {}
        }
        let mut turning = self.turning();
        turning.forecast.knowledge.narrow(holder, !variant);
        let instruction = match part {
            None => Instruction::Get(holder.clone(), turning),
            Some(index) => Instruction::Part(holder.clone(), index, turning),
        };
        let content = Held::At(self.result_of(instruction, Variants::ALL));
        self.forecast.knowledge.narrow(holder, variant);
        self.forecast.knowledge.hold(holder, part, content.clone());
        Ok(content)
    }

    pub fn call(&mut self, primitive: &'static Primitive, arguments: &[Held]) -> Result<Held, Fails> {
        let essence = primitive.essence(arguments.len());
        match (essence, arguments) {
            (Essence::Get, &[Held::Cell(index)]) if let (cell, None) = &self.forecast.cells[index] => {
                return Ok(cell.content.clone());
            }
            (Essence::Is(Variants::FALSE), [Held::Is(path, variants)]) => {
                return Ok(Held::Is(path.clone(), !*variants));
            }
            _ => {}
        }
        let paths: Box<[Path]> = arguments.iter().map(|argument| self.path_to(argument)).collect();
        let (instruction, variants) = match essence {
            Essence::Is(variants) => return Ok(Held::Is(paths[0].clone(), variants)),
            Essence::Get => return self.content(&paths[0], None),
            Essence::Part(index) => return self.content(&paths[0], Some(index)),
            Essence::OnIntegers(operation) => {
                let both = [paths[0].clone(), paths[1].clone()];
                (Instruction::OnIntegers(operation, both, primitive, self.turning()), operation.gives())
            }
            Essence::Gives(variants) => {
                (Instruction::Let(Operation::Primitive(primitive, paths), self.turning()), variants)
            }
        };
        Ok(Held::At(self.result_of(instruction, variants)))
    }
}
