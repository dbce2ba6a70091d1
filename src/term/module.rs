//! Top-level scopes, which grow as a program's definitions are read.

use std::rc::Rc;

use hashbrown::HashMap;

use super::{Address, CellKind, Ident, StoreCell, SugarId, Symbol, Term};

pub type ModuleId = u16;

/// What an identifier stands for.
#[derive(Clone)]
pub enum Meaning {
    Local(Address),
    Global(Rc<StoreCell>),
    /// A sugar that the program defined.
    Sugar(SugarId),
    /// Nothing binds it. It may be a keyword, or one of the language's own sugars.
    Free(Symbol),
}

/// Where and when a top-level form was read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Top {
    pub module: ModuleId,
    /// Each top-level form has its own, and keeps the sugars that were in force then.
    pub time: u32,
    pub is_library: bool,
}

#[derive(Clone)]
pub(super) struct Entry {
    time: u32,
    pub(super) meaning: Meaning,
    is_imported: bool,
}

#[derive(Clone, Default)]
pub struct Modules {
    /// What each name has meant, oldest first.
    pub(super) histories: HashMap<(ModuleId, Symbol), Vec<Entry>>,
    /// Names that templates introduced, which only their own top-level form's expansions can mention.
    pub(super) introduced: HashMap<(u32, Ident), Meaning>,
    /// The first variable that the latest form to define one defined.
    latest: Option<(u32, Symbol)>,
    /// The variables that the newest top-level form defines again.
    pub redefined: Vec<Symbol>,
}

impl Top {
    /// The module of a language's prelude. Every other inherits from it.
    pub const BASE: ModuleId = 0;
    pub const PROGRAM: ModuleId = 1;
    pub const NONE: Top = Top { module: Top::BASE, time: u32::MAX, is_library: false };
}

impl Meaning {
    pub fn same(&self, other: &Meaning) -> bool {
        match (self, other) {
            (Meaning::Local(a), Meaning::Local(b)) => a == b,
            (Meaning::Global(a), Meaning::Global(b)) => Rc::ptr_eq(a, b),
            (Meaning::Sugar(a), Meaning::Sugar(b)) => a == b,
            (Meaning::Free(a), Meaning::Free(b)) => a == b,
            _ => false,
        }
    }
}

impl Modules {
    /// A sugar or a keyword keeps the meaning that it had at `time`. A variable may be defined later.
    pub fn find(&self, module: ModuleId, name: Symbol, time: u32, is_reserved: &impl Fn(Symbol) -> bool) -> Meaning {
        let history = self.histories.get(&(module, name)).map_or(&[][..], Vec::as_slice);
        let in_force = match history.iter().rfind(|entry| entry.time <= time) {
            Some(entry) => entry.meaning.clone(),
            None if module == Top::BASE => Meaning::Free(name),
            None => self.find(Top::BASE, name, u32::MAX, is_reserved),
        };
        match (&in_force, history.iter().rfind(|entry| matches!(entry.meaning, Meaning::Global(_)))) {
            (Meaning::Sugar(_), _) | (_, None) => in_force,
            (&Meaning::Free(keyword), _) if is_reserved(keyword) => in_force,
            (_, Some(latest)) => latest.meaning.clone(),
        }
    }

    pub fn find_introduced(&self, top: Top, name: Ident) -> Option<Meaning> {
        self.introduced.get(&(top.time, name)).cloned()
    }

    /// Defining a variable again keeps its cell. A new one starts with what the name held before.
    pub fn define_variable(&mut self, top: Top, name: Ident, before: &Meaning) {
        self.latest = self.latest.filter(|(time, _)| *time == top.time).or(Some((top.time, name.symbol())));
        let latest = self.histories.get(&(top.module, name.symbol())).and_then(|history| history.last());
        let is_own = name.mark() == 0 && latest.is_some_and(|entry| !entry.is_imported);
        if is_own && matches!(before, Meaning::Global(_)) {
            self.redefined.push(name.symbol());
        } else {
            let content = if let Meaning::Global(cell) = before { cell.get() } else { Term::Nil };
            self.define(top, name, Meaning::Global(StoreCell::new(name, CellKind::Global, content)), false);
        }
    }

    pub fn first_defined_at(&self, time: u32) -> Option<Symbol> {
        self.latest.filter(|latest| latest.0 == time).map(|(_, name)| name)
    }

    pub fn define(&mut self, top: Top, name: Ident, meaning: Meaning, is_imported: bool) {
        if name.mark() == 0 {
            let history = self.histories.entry((top.module, name.symbol())).or_default();
            history.push(Entry { time: top.time, meaning, is_imported });
        } else {
            self.introduced.insert((top.time, name), meaning);
        }
    }

    /// The names that a module defines or imports itself, in no order.
    pub fn names(&self, module: ModuleId) -> impl Iterator<Item = Symbol> {
        self.histories.keys().filter(move |(owner, _)| *owner == module).map(|&(_, name)| name)
    }
}
