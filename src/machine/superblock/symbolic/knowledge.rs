//! What the guards so far have established about terms.

use super::SymbolicTerm;
use crate::language::primitive::Primitive;
use crate::rewrite::{Path, Test};
use crate::term::{Term, Variants};

/// A primitive, its arguments, and its result.
type KnownResult = (&'static Primitive, Box<[Path]>, Option<Path>);

#[derive(Clone, Default)]
pub struct Knowledge {
    /// A later entry for a path is narrower than an earlier one.
    variants: Vec<(Path, Variants)>,
    pub passed: Vec<(Path, Test)>,
    /// What cells hold, and the parts of mutable pairs, until something is changed.
    contents: Vec<(Path, Option<usize>, SymbolicTerm)>,
    /// What primitives that only read data have given, or `None` where they were undefined, until data is changed.
    results: Vec<KnownResult>,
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

    pub fn hold(&mut self, holder: &Path, part: Option<usize>, content: SymbolicTerm) {
        self.contents.push((holder.clone(), part, content));
    }

    pub fn content(&self, holder: &Path, part: Option<usize>) -> Option<SymbolicTerm> {
        self.contents
            .iter()
            .find(|(known, its, _)| known.same(holder) && *its == part)
            .map(|(.., content)| content.clone())
    }

    pub fn note_result(&mut self, primitive: &'static Primitive, arguments: &[Path], result: Option<Path>) {
        if primitive.only_reads() {
            self.results.push((primitive, arguments.into(), result));
        }
    }

    pub fn result(&self, primitive: &Primitive, arguments: &[Path]) -> Option<Option<Path>> {
        let are_same =
            |known: &[Path]| known.len() == arguments.len() && known.iter().zip(arguments).all(|(a, b)| a.same(b));
        let found = self.results.iter().find(|(its, known, _)| std::ptr::eq(*its, primitive) && are_same(known));
        found.map(|(.., result)| result.clone())
    }

    pub fn forget_cells(&mut self) {
        self.contents.retain(|(_, part, _)| part.is_some());
    }

    pub fn forget_data(&mut self) {
        self.contents.retain(|(_, part, _)| part.is_none());
        self.results.clear();
    }
}
