//! What stays the same throughout a run or an analysis.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashSet;

use super::World;
use crate::language::{Clause, Home, Language, Sugar};
use crate::syntax::{Limits, ReadFile, Sources};
use crate::term::{Address, Ident, Interner, Meaning, Origin, Scope, SugarId, Symbol, Term, Top};

pub struct Setup {
    pub language: Rc<Language>,
    /// What has been defined so far. It outlives the setup, in the REPL.
    pub world: Rc<World>,
    /// The language's sources, and the program's.
    pub sources: Sources,
    pub read_file: ReadFile,
    pub limits: Limits,
    /// The sugars and library procedures whose forms count as the user's.
    pub opened: Vec<Symbol>,
    pub interner: Interner,
    /// If set, gathers the clauses of metafunctions and helpers that have applied, though they take no step.
    pub applied: Option<RefCell<HashSet<*const Clause>>>,
}

impl Setup {
    pub fn new(language: Rc<Language>, limits: Limits) -> Setup {
        Setup {
            sources: language.sources.clone(),
            language,
            world: Rc::default(),
            read_file: |_| Err("no files can be read here".to_owned()),
            limits,
            opened: Vec::new(),
            interner: Interner::default(),
            applied: None,
        }
    }

    /// The same language and definitions, under other limits.
    pub fn with_limits(&self, limits: Limits) -> Setup {
        let (world, sources, opened) = (self.world.clone(), self.sources.clone(), self.opened.clone());
        Setup { world, sources, opened, read_file: self.read_file, ..Setup::new(self.language.clone(), limits) }
    }

    pub fn sugar(&self, id: SugarId) -> &Sugar {
        self.language.sugars.get(id).unwrap_or_else(|| self.world.sugar(id))
    }

    /// Who made a form, unless it counts as the user's.
    pub fn maker(&self, origin: Origin) -> Option<Symbol> {
        origin.maker().filter(|maker| !self.opened.contains(maker))
    }

    /// The scope that a top-level form of the program would have now.
    pub fn program_scope(&self) -> Scope {
        let top = Top { module: Top::PROGRAM, ..Top::NONE };
        if self.language.has_definitions() { Scope::of_top(top, 0) } else { Scope::default() }
    }

    /// A scope in which a top-level sugar's name means that sugar.
    pub fn scope_of_sugar(&self, sugar: SugarId) -> Scope {
        if let Home::Top(top) = self.sugar(sugar).home {
            Scope::of_top(Top { time: u32::MAX, ..top }, 0)
        } else {
            Scope::default()
        }
    }

    /// A marked name that nothing binds loses its newest mark, and is looked for where its sugar was defined.
    pub fn meaning(&self, scope: &Scope, mut name: Ident) -> Meaning {
        if !self.language.has_definitions() {
            return scope.find(name).map_or(Meaning::Free(name.symbol()), Meaning::Local);
        }
        let (mut local, mut top, modules) = (Some(scope), scope.top(), self.world.modules.borrow());
        loop {
            if let Some((inner, address)) = local.and_then(|inner| Some((inner, inner.find(name)?))) {
                let up = address.up + scope.depth() - inner.depth();
                return inner.sugar_at(address).map_or(Meaning::Local(Address { up, ..address }), Meaning::Sugar);
            }
            if let Some(meaning) = (name.mark() != 0).then(|| modules.find_introduced(top, name)).flatten() {
                return meaning;
            }
            let Some((original, sugar)) = name.original() else { break };
            name = original;
            match self.sugar(sugar).home {
                Home::Body { outside } => {
                    let around = local.and_then(|inner| inner.around(sugar));
                    local = around.map(|body| body.at_depth(body.depth() - u32::from(outside))).or(local);
                }
                Home::Top(home) => (local, top) = (None, home),
                Home::Language => {}
            }
        }
        let module = if name.mark() == 0 { top.module } else { Top::BASE };
        modules.find(module, name.symbol(), scope.top().time, &|name| self.language.is_reserved(name))
    }

    /// The sugar that something is the name of.
    pub fn sugar_meant(&self, meaning: &Meaning) -> Option<SugarId> {
        match meaning {
            Meaning::Sugar(sugar) => Some(*sugar),
            Meaning::Free(name) => self.language.sugar_named.get(name).copied(),
            Meaning::Local(_) | Meaning::Global(_) => None,
        }
    }

    /// Whether a form is headed by a helper's name that a template put there.
    pub fn is_a_generated_helper(&self, form: &Term, scope: &Scope) -> bool {
        let Some(&Term::Name(head)) = form.at(&[0]) else { return false };
        head.mark() != 0 && self.sugar_meant(&self.meaning(scope, head)).is_some_and(|sugar| self.sugar(sugar).helper)
    }

    pub fn is_syntactic(&self, meaning: &Meaning) -> bool {
        matches!(meaning, Meaning::Sugar(_))
            || matches!(meaning, &Meaning::Free(name) if self.language.is_reserved(name))
    }

    /// The names that the user could write in a scope, for suggestions and completion.
    pub fn visible_names(&self, scope: &Scope, mark: u32) -> Vec<&'static str> {
        let modules = self.world.modules.borrow();
        let local = scope.frames().flatten().filter(|bound| bound.mark() == mark).map(|bound| bound.symbol());
        let defined = local.chain(modules.names(scope.top().module)).chain(modules.names(Top::BASE));
        defined.map(Symbol::text).chain(self.language.reserved_names()).collect()
    }
}
