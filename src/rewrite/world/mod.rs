//! All that a program has defined so far: its top-level names, its sugars and its libraries.

mod autoloads;
mod files;
mod included;
mod linker;
mod procedures;
mod scans;
mod sugars;

pub(super) use autoloads::{LazyForm, LazyFormId};
pub(super) use files::ProgramFile;
pub(super) use linker::{DeclaredFile, InnerModule, OpenFile, WholeFile};
pub(super) use procedures::{
    HandledName, MacroProcedure, MacroUse, Observed, ProcedureRun, RunKey, SyntaxKind, TriedPattern, UseNode,
};
pub(super) use scans::ScanKey;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use crate::language::{Home, Language, Sugar};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Code, Ident, Modules, Pair, Scope, Span, StoreCell, SugarId, Symbol, Term, Top};
use autoloads::Autoloads;
use files::Files;
use included::Included;
use linker::Linker;
use procedures::{ProcedureHistory, Procedures};
use sugars::ProgramSugars;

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
    /// The datum of each quotation that has been reached, so that it is the same object every time.
    pub(super) quotations: RefCell<Quotations>,
    /// Where each definition that a scan has found was written, or the use that made it.
    pub(super) declared: RefCell<HashSet<Span>>,
    pub(super) included: RefCell<Included>,
    pub(super) scans: RefCell<scans::Scans>,
    pub(super) sugars: ProgramSugars,
    pub(super) files: RefCell<Files>,
    /// The source that `forms_around` read last, by its start.
    pub(super) read_again: RefCell<(u32, Vec<crate::syntax::Spanned<Term>>)>,
    pub(super) autoloads: RefCell<Autoloads>,
    /// While autoloaded forms are being run: those that are waiting, by each variable that they define.
    pub(super) unrun: RefCell<HashMap<*const StoreCell, Unrun>>,
    pub(super) linker: RefCell<Linker>,
    pub(super) procedures: RefCell<Procedures>,
    /// What code that is not traced has printed, and has remarked, since that was last delivered.
    pub early_output: RefCell<[String; 2]>,
    /// Grows whenever a name gets a new meaning in the middle of a run, after which no cached step can be trusted.
    pub epoch: Cell<u32>,
    made_up: Cell<u32>,
}

/// What had been defined at some time. The rest of a world only remembers answers, which never change.
pub struct SavedWorld {
    modules: Modules,
    linker: Linker,
    procedures: ProcedureHistory,
    unsearched: Vec<Rc<Code>>,
    assigned: HashSet<Assigned>,
    quotations: Quotations,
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
type Unrun = Rc<Cell<Option<Rc<Code>>>>;
type Quotations = HashMap<*const Pair, (Term, Term)>;

impl World {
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
        self.scans.take();
        self.declared.borrow_mut().retain(|span| span.start < FIRST_MADE_UP);
    }

    /// The sugars that have been defined at the top level, oldest first.
    pub fn top_level_sugars(&self) -> impl Iterator<Item = (SugarId, &Sugar)> {
        self.sugars.top_level().filter(|(sugar, _)| !self.procedures.borrow().derived.contains_key(sugar))
    }

    /// Whether a sugar has been defined outside the libraries.
    pub fn has_own_sugars(&self) -> bool {
        self.sugars.all().any(|sugar| !sugar.helper)
    }

    /// A specification lists clauses, or is `("CALLER" EXPRESSION)` for a procedure.
    pub(super) fn define_sugar(
        &self,
        language: &Language,
        name: Ident,
        (specification, span): (&Term, Span),
        home: Home,
        top: Top,
    ) -> Result<SugarId, Diagnostic> {
        let (Some(Term::Str(caller)), Some(cell)) = (specification.at(&[0]), specification.cells().nth(1)) else {
            return self.sugars.define(language, name, specification, home, top, true);
        };
        let sugar = self.sugars.define(language, name, specification, home, top, false)?;
        let mut procedures = self.procedures.borrow_mut();
        procedures.history.has_programs_own |= !top.is_in_language();
        procedures.defined.entry(sugar).or_insert_with(|| {
            // The variables around a local sugar do not exist yet when its procedure runs.
            let scope = Scope::of_top(top, cell.head.marks().greatest());
            let expression = Code::in_scope(cell.head.clone(), cell.span.or(span), scope);
            Rc::new(MacroProcedure { caller: Symbol::new(&caller.to_string()), expression })
        });
        Ok(sugar)
    }

    /// The ellipsis, the literals and the clauses of a sugar that the program defined by them.
    pub fn specification(&self, sugar: SugarId) -> Option<Term> {
        self.sugars.specification(sugar)
    }

    /// The datum of some quoted syntax, if the run has reached it.
    pub fn quotation(&self, syntax: &Rc<Pair>) -> Option<Term> {
        self.quotations.borrow().get(&Rc::as_ptr(syntax)).map(|(_, datum)| datum.clone())
    }

    /// Makes a saved world have those of the present quotations whose syntax and datum are to be kept.
    pub fn keep_quotations(&self, saved: &mut SavedWorld, is_kept: impl Fn(&Term, &Term) -> bool) {
        let all = self.quotations.borrow();
        let kept = all.iter().filter(|(_, (syntax, datum))| is_kept(syntax, datum));
        saved.quotations.extend(kept.map(|(address, quotation)| (*address, quotation.clone())));
    }

    pub fn save(&self) -> SavedWorld {
        SavedWorld {
            modules: self.modules.borrow().clone(),
            linker: self.linker.borrow().clone(),
            procedures: self.procedures.borrow().history.clone(),
            unsearched: self.unsearched.borrow().clone(),
            assigned: self.assigned.borrow().clone(),
            quotations: self.quotations.borrow().clone(),
        }
    }

    /// Restores what the names mean, and not what their cells hold.
    pub fn restore(&self, saved: &SavedWorld) {
        self.modules.replace(saved.modules.clone());
        self.scans.take();
        self.linker.replace(saved.linker.clone());
        self.procedures.borrow_mut().history = saved.procedures.clone();
        self.epoch.update(|epoch| epoch + 1);
        self.unsearched.replace(saved.unsearched.clone());
        self.assigned.replace(saved.assigned.clone());
        self.quotations.replace(saved.quotations.clone());
    }
}

impl SavedWorld {
    /// The terms that any program can reach.
    pub fn roots(&self) -> Vec<Term> {
        let data = self.quotations.values().map(|(_, datum)| datum.clone());
        self.modules
            .cells()
            .cloned()
            .map(Term::Cell)
            .chain(data)
            .chain(self.procedures.values.values().cloned())
            .collect()
    }
}
