//! What the guards so far have established about terms.

use super::SymbolicTerm;
use super::list::SharedList;
use crate::language::primitive::Primitive;
use crate::rewrite::{Path, Test};
use crate::term::{Term, Variants};

/// A primitive, its arguments, and its result.
type KnownResult = (&'static Primitive, Box<[Path]>, Option<Path>);

#[derive(Clone, Default)]
pub struct Knowledge {
    /// A later entry for a path is narrower than an earlier one.
    variants: SharedList<(Path, Variants)>,
    pub passed: SharedList<(Path, Test)>,
    /// What cells hold, and the first and second parts of mutable pairs, until something is changed.
    contents: [SharedList<(Path, SymbolicTerm)>; 3],
    /// What primitives that only read data have given, or `None` where they were undefined, until data is changed.
    results: SharedList<KnownResult>,
}

impl Knowledge {
    pub fn variants(&self, path: &Path) -> Variants {
        match path {
            Path::Constant(term) => term.variant(),
            _ => self
                .variants
                .iter()
                .find(|(known, _)| known.same(path))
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
        self.contents[part.map_or(0, |part| part + 1)].push((holder.clone(), content));
    }

    pub fn content(&self, holder: &Path, part: Option<usize>) -> Option<SymbolicTerm> {
        let mut known = self.contents[part.map_or(0, |part| part + 1)].iter();
        known.find(|(known, _)| known.same(holder)).map(|(_, content)| content.clone())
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
        self.contents[0] = SharedList::default();
    }

    pub fn forget_data(&mut self) {
        (self.contents[1], self.contents[2], self.results) = Default::default();
    }
}
