//! All that a program has defined so far: its top-level names, its sugars and its libraries.

mod saved;

pub use saved::SavedWorld;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use elsa::FrozenVec;
use hashbrown::{HashMap, HashSet};

use super::Setup;
use super::include::Included;
use crate::language::{Home, Language, Specification, Sugar};
use crate::syntax::{Fault, Spanned};
use crate::term::{Code, Ident, Meaning, ModuleId, Modules, Origin, Pair, Span, SugarId, Symbol, Term, Top};

/// A language may gain sugars at the REPL, so those of a program are numbered apart.
const FIRST_DEFINED: SugarId = 1 << 24;

const FIRST_MADE_UP: u32 = 1 << 31;

#[derive(Default)]
pub struct World {
    pub modules: RefCell<Modules>,
    /// How many of the language's preludes have been run.
    pub preludes: Cell<usize>,
    /// Where each variant's prelude that has been run starts.
    pub variants: RefCell<HashSet<u32>>,
    /// The top-level forms in which no one has yet looked for assignments.
    pub unsearched: RefCell<Vec<Rc<Code>>>,
    pub assigned: RefCell<HashSet<Assigned>>,
    /// What `--load` has run, each with the language as it was then, from which a world like this can be made.
    pub loaded: RefCell<Vec<Loaded>>,
    /// Each library's exports, by its name as it is written.
    pub(super) libraries: RefCell<HashMap<String, Vec<(Symbol, Meaning)>>>,
    /// The datum of each quotation that has been reached, so that it is the same object every time.
    pub(super) quotations: RefCell<HashMap<*const Pair, (Term, Term)>>,
    /// Where each definition that a look has found was written, or the use that made it.
    pub(super) declared: RefCell<HashSet<Span>>,
    pub(super) included: RefCell<Included>,
    sugars: FrozenVec<Box<Sugar>>,
    specifications: RefCell<HashMap<SugarKey, Vec<(Term, SugarId)>>>,
    clock: Cell<u32>,
    made_up: Cell<u32>,
    repeats: Cell<u16>,
    module_count: Cell<ModuleId>,
}

/// A variable that the program assigns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Assigned {
    /// By where its binder starts.
    Bound(u32),
    /// The cell of a definition knows only its name.
    Defined(Symbol),
    Global(Symbol),
}

type Loaded = (Rc<Language>, Vec<Spanned<Term>>);
type SugarKey = (Ident, Home, u16);

impl World {
    pub(super) fn sugar(&self, id: SugarId) -> &Sugar {
        &self.sugars[id - FIRST_DEFINED]
    }

    /// Whether the definition at this place is in a body or at the top level, and not astray in an expression.
    pub fn is_declared(&self, span: Span) -> bool {
        self.declared.borrow().contains(&span)
    }

    /// Where a text of this length may start that is in no source. Definitions are known by place, so each has its own.
    pub fn place_for_made_up(&self, length: usize) -> u32 {
        FIRST_MADE_UP.saturating_add(self.made_up.replace(self.made_up.get().saturating_add(length as u32 + 1)))
    }

    /// Frees those places, once nothing that was read from them is in use.
    pub fn forget_made_up(&self) {
        self.made_up.set(0);
        self.declared.borrow_mut().retain(|span| span.start < FIRST_MADE_UP);
    }

    /// The sugars that have been defined at the top level, oldest first.
    pub fn top_level_sugars(&self) -> impl Iterator<Item = (SugarId, &Sugar)> {
        (FIRST_DEFINED..).zip(self.sugars.iter()).filter(|(_, sugar)| matches!(sugar.home, Home::Top(_)))
    }

    pub(super) fn new_top(&self, module: ModuleId, is_library: bool) -> Top {
        self.clock.update(|time| time + 1);
        Top { module, time: self.clock.get(), is_library }
    }

    pub(super) fn new_module(&self) -> Option<ModuleId> {
        self.module_count.set(self.module_count.get().checked_add(1)?);
        self.module_count.get().checked_add(Top::PROGRAM)
    }
}

impl Setup {
    /// The same syntax gives the same sugar, however often and by whomever it is met.
    pub(super) fn define_sugar(&self, name: Ident, syntax: &Term, home: Home, top: Top) -> Result<SugarId, Fault> {
        let (world, language) = (&*self.world, &*self.language);
        let mut specifications = world.specifications.borrow_mut();
        let namesakes = specifications.entry((name, home, syntax.digest())).or_default();
        if let Some((_, sugar)) = namesakes.iter().find(|(known, _)| known.same_syntax(syntax)) {
            return Ok(*sugar);
        }
        let new_repeat = &|| {
            let id = Some(u16::MAX - world.repeats.get()).filter(|&id| id > language.last_repeat)?;
            world.repeats.update(|count| count + 1);
            Some(id)
        };
        let (sugar, is_introduced, name) = (FIRST_DEFINED + world.sugars.len(), name.mark() != 0, name.symbol());
        world.sugars.push(Box::new(Sugar {
            name,
            clauses: Specification { language, name, sugar, syntax, new_repeat }.clauses()?,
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
