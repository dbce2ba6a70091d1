//! The sugars that a program defines.

use std::cell::{Cell, RefCell};

use elsa::FrozenVec;
use hashbrown::HashMap;

use crate::language::{Clause, Home, Language, Specification, Sugar};
use crate::syntax::Diagnostic;
use crate::term::{Ident, Origin, SugarId, Term, Top};

/// A language may gain sugars at the REPL, so those of a program are numbered apart.
const FIRST: SugarId = 1 << 24;

/// A sugar's name, its home, and the digest of its specification.
type SugarKey = (Ident, Home, u16);

#[derive(Default)]
pub struct ProgramSugars {
    all: FrozenVec<Box<Sugar>>,
    specifications: RefCell<HashMap<SugarKey, Vec<(Term, SugarId)>>>,
    /// How many ellipses they have. Their ids count down from the top, and the language's count up.
    repeats: Cell<u16>,
}

impl ProgramSugars {
    pub fn get(&self, id: SugarId) -> &Sugar {
        &self.all[id - FIRST]
    }

    /// Oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Sugar> {
        (0..self.all.len()).map(|index| &self.all[index])
    }

    /// What `define` was given for a sugar.
    pub fn specification(&self, id: SugarId) -> Option<Term> {
        let all = self.specifications.borrow();
        all.values().flatten().find(|(_, sugar)| *sugar == id).map(|(syntax, _)| syntax.clone())
    }

    /// Those defined at the top level, oldest first.
    pub fn top_level(&self) -> impl Iterator<Item = (SugarId, &Sugar)> {
        (FIRST..).zip(self.all.iter()).filter(|(_, sugar)| matches!(sugar.home, Home::Top(_)))
    }

    /// A sugar like `original`, with only this clause.
    pub fn derive(&self, original: SugarId, clause: Option<Clause>) -> SugarId {
        self.all.push(Box::new(Sugar { clauses: clause.into_iter().collect(), ..*self.get(original) }));
        FIRST + self.all.len() - 1
    }

    pub fn all(&self) -> impl Iterator<Item = &Sugar> {
        self.all.iter()
    }

    /// The same syntax gives the same sugar, however often and by whomever it is met.
    pub fn define(
        &self,
        language: &Language,
        name: Ident,
        syntax: &Term,
        home: Home,
        top: Top,
        has_clauses: bool,
    ) -> Result<SugarId, Diagnostic> {
        let mut specifications = self.specifications.borrow_mut();
        let namesakes = specifications.entry((name, home, syntax.digest())).or_default();
        if let Some((_, sugar)) = namesakes.iter().find(|(known, _)| known.same_syntax(syntax)) {
            return Ok(*sugar);
        }
        let new_repeat = &|| {
            let id = Some(u16::MAX - self.repeats.get()).filter(|&id| id > language.last_repeat)?;
            self.repeats.update(|count| count + 1);
            Some(id)
        };
        let (sugar, is_introduced, name) = (FIRST + self.all.len(), name.mark() != 0, name.symbol());
        self.all.push(Box::new(Sugar {
            name,
            clauses: if has_clauses {
                Specification { language, name, sugar, syntax, new_repeat }.clauses()?
            } else {
                Vec::new()
            },
            helper: top.is_library || is_introduced,
            heads_forms: true,
            has_value_patterns: false,
            origin: Origin::of(name, top.is_library),
            home,
        }));
        namesakes.push((syntax.clone(), sugar));
        Ok(sugar)
    }
}
