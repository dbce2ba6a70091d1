//! Dialects: layers of names over a language, each with its own sugars and preludes.

use super::{Language, Unit};
use crate::syntax::ReaderOptions;
use crate::syntax::declaration::Declaration;
use crate::term::{ModuleId, Symbol, Top};

/// The language itself is one too, with the module [`Top::BASE`].
pub struct Dialect {
    pub module: ModuleId,
    /// Itself and the dialects that it extends, in the order in which names are looked for. `BASE` is left out.
    pub lineage: Vec<ModuleId>,
    /// The names of its own sugars, as they are written.
    pub sugars: Vec<Symbol>,
    pub reader: ReaderOptions,
    /// The metafunction that turns a file's forms into those that are run.
    pub program: Option<usize>,
    /// The metafunction that makes an expression print its value, when its file is required.
    pub echo: Option<usize>,
}

impl Dialect {
    /// The dialects that some files make up, with no spellings yet.
    pub fn all_in(units: &[Unit]) -> Vec<Dialect> {
        // A dialect's own file is finished after those that it extends.
        let mut modules: Vec<ModuleId> = units.iter().filter(|unit| unit.is_dialect()).map(|one| one.module).collect();
        modules.reverse();
        let dialect = |module| {
            let mut reached = vec![module];
            let mut next = 0;
            while let Some(&known) = reached.get(next) {
                let parents = units.iter().filter(|unit| unit.module == known).flat_map(|unit| &unit.parents);
                parents.for_each(|parent| reached.extend((!reached.contains(parent)).then_some(parent)));
                next += 1;
            }
            let lineage = modules.iter().copied().filter(|other| reached.contains(other)).collect();
            Dialect { module, lineage, sugars: Vec::new(), reader: ReaderOptions::default(), program: None, echo: None }
        };
        [Top::BASE].into_iter().chain(modules.iter().copied()).map(dialect).collect()
    }

    /// Whether the declarations of a module's files apply to its programs.
    pub fn includes(&self, module: ModuleId) -> bool {
        module == Top::BASE || self.lineage.contains(&module)
    }
}

impl Unit {
    fn is_dialect(&self) -> bool {
        matches!(self.declarations.first(), Some((Declaration::Dialect(_), _)))
    }
}

impl Language {
    pub fn dialect(&self, module: ModuleId) -> &Dialect {
        self.dialects.iter().find(|dialect| dialect.module == module).unwrap_or(&self.dialects[0])
    }

    /// The dialect that the file with this identity belongs to, if it has been loaded.
    pub fn dialect_in(&self, identity: &std::path::Path) -> Option<&Dialect> {
        let unit = self.units.iter().find(|unit| unit.identity.as_deref() == Some(identity))?;
        Some(self.dialect(unit.module))
    }
}
