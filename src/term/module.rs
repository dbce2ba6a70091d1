//! Top-level scopes, which grow as a program's definitions are read.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::top::FIRST_DIALECT;
use super::{Address, CellKind, Ident, ModuleId, Scope, StoreCell, SugarId, Symbol, Term, Top};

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

#[derive(Clone)]
pub(super) struct NameEntry {
    time: u32,
    pub(super) meaning: Meaning,
    is_imported: bool,
    /// The time of the form that made it, which stays when `time` is moved back.
    form: u32,
}

/// How many of the latest names that were looked up are remembered.
const RECENT: usize = 256;

/// What a name meant in a scope, after so many changes.
type Lookup = (Scope, Ident, u32, Meaning);

#[derive(Clone, Default)]
pub struct Modules {
    /// What each name has meant, oldest first.
    pub(super) histories: HashMap<(ModuleId, Symbol), Vec<NameEntry>>,
    /// Names that templates introduced, which only their own top-level form's expansions can mention.
    pub(super) introduced: HashMap<(u32, Ident), Meaning>,
    /// How many times names have been given meanings.
    pub changes: u32,
    /// The variables that the newest top-level form defines again.
    pub redefined: Vec<Symbol>,
    /// Each library's exports, by its name as it is written.
    pub libraries: HashMap<String, Vec<(Symbol, Meaning)>>,
    /// The modules whose names each has too, nearest first. All have those of `BASE` after them.
    parents: HashMap<ModuleId, Rc<[ModuleId]>>,
    /// The keywords and the unbound names that some other name stands for.
    pub aliased: HashSet<Symbol>,
    clock: u32,
    count: ModuleId,
    recent: RefCell<Vec<Option<Lookup>>>,
}

fn place_among_recent(scope: &Scope, name: Ident) -> usize {
    (scope.identity() / 8 * 7 + usize::from(name.digest()) + name.mark() as usize * 31) % RECENT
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
    /// Starts a top-level form.
    pub fn new_top(&mut self, module: ModuleId, is_library: bool) -> Top {
        self.redefined.clear();
        self.clock += 1;
        Top { module, time: self.clock, is_library }
    }

    pub fn new_module(&mut self) -> Option<ModuleId> {
        self.count = Some(self.count + 1).filter(|&count| count < FIRST_DIALECT - Top::PROGRAM)?;
        Some(self.count + Top::PROGRAM)
    }

    /// The time of the latest top-level form.
    pub fn time(&self) -> u32 {
        self.clock
    }

    pub fn parents(&self, module: ModuleId) -> &[ModuleId] {
        self.parents.get(&module).map_or(&[], |parents| parents)
    }

    pub fn set_parents(&mut self, module: ModuleId, parents: impl IntoIterator<Item = ModuleId>) {
        self.changes += 1;
        self.parents.insert(module, parents.into_iter().filter(|&parent| parent != module).collect());
    }

    /// A module, and all in which its names are looked for, in order.
    pub fn search_order(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        let base = (module != Top::BASE).then_some(Top::BASE);
        [module].into_iter().chain(self.parents(module).iter().copied()).chain(base)
    }

    /// What a module itself has last defined or imported under a name.
    pub fn own(&self, module: ModuleId, name: Symbol) -> Option<&Meaning> {
        self.histories.get(&(module, name))?.last().map(|entry| &entry.meaning)
    }

    /// What a name would mean in a module that did not define it.
    pub fn inherited(&self, module: ModuleId, name: Symbol) -> Meaning {
        self.search_order(module)
            .skip(1)
            .find_map(|parent| self.own(parent, name))
            .cloned()
            .unwrap_or(Meaning::Free(name))
    }

    /// A sugar or a keyword keeps the meaning that it had at `time`. A variable may be defined later.
    pub fn find(&self, module: ModuleId, name: Symbol, time: u32, is_reserved: &impl Fn(Symbol) -> bool) -> Meaning {
        let history = self.histories.get(&(module, name)).map_or(&[][..], Vec::as_slice);
        let own = history.iter().rfind(|entry| entry.time <= time);
        let in_force = own.map_or_else(|| self.inherited(module, name), |entry| entry.meaning.clone());
        match (&in_force, history.iter().rfind(|entry| matches!(entry.meaning, Meaning::Global(_)))) {
            (_, None) => in_force,
            // The macros of a library or a dialect give way to the program's own variable, as their procedures do.
            (Meaning::Sugar(_), _) if own.is_some() => in_force,
            (&Meaning::Free(keyword), _) if is_reserved(keyword) && (keyword == name || own.is_some()) => in_force,
            (_, Some(latest)) => latest.meaning.clone(),
        }
    }

    /// What a name has lately been found to mean in a scope. A matcher asks about one name many times.
    #[inline]
    pub fn recall(&self, scope: &Scope, name: Ident) -> Option<Meaning> {
        let recent = self.recent.borrow();
        let (its_scope, its_name, changes, meaning) = recent.get(place_among_recent(scope, name))?.as_ref()?;
        ((its_scope.identity(), *its_name, *changes) == (scope.identity(), name, self.changes)).then(|| meaning.clone())
    }

    pub fn remember(&self, scope: &Scope, name: Ident, meaning: &Meaning) {
        let mut recent = self.recent.borrow_mut();
        recent.resize_with(RECENT, || None);
        recent[place_among_recent(scope, name)] = Some((scope.clone(), name, self.changes, meaning.clone()));
    }

    /// Makes what a module has last defined under a name count from an earlier time.
    pub fn backdate(&mut self, module: ModuleId, name: Symbol, time: u32) {
        if let Some(entry) = self.histories.get_mut(&(module, name)).and_then(|history| history.last_mut()) {
            entry.time = entry.time.min(time);
            self.changes += 1;
        }
    }

    pub fn find_introduced(&self, top: Top, name: Ident) -> Option<Meaning> {
        self.introduced.get(&(top.time, name)).cloned()
    }

    /// Defining a variable again keeps its cell. A new one starts with what the name held before.
    pub fn define_variable(&mut self, top: Top, name: Ident, before: &Meaning) {
        let latest = self.histories.get(&(top.module, name.symbol())).and_then(|history| history.last());
        let is_own = name.mark() == 0 && latest.is_some_and(|entry| !entry.is_imported);
        if is_own && matches!(before, Meaning::Global(_)) {
            self.redefined.push(name.symbol());
        } else {
            let content = if let Meaning::Global(cell) = before { cell.get() } else { Term::Nil };
            self.define(top, name, Meaning::Global(StoreCell::new(name, CellKind::Global, content)), false);
        }
    }

    pub fn define(&mut self, top: Top, name: Ident, meaning: Meaning, is_imported: bool) {
        self.changes += 1;
        self.aliased.extend(if let Meaning::Free(target) = meaning { Some(target) } else { None });
        if name.mark() == 0 {
            let history = self.histories.entry((top.module, name.symbol())).or_default();
            history.push(NameEntry { time: top.time, meaning, is_imported, form: top.time });
        } else {
            self.introduced.insert((top.time, name), meaning);
        }
    }

    /// The names that a module defines itself, in the order of the forms that first did.
    pub fn defined(&self, module: ModuleId) -> Vec<Symbol> {
        let own = self
            .histories
            .iter()
            .filter(|((owner, _), history)| *owner == module && history.last().is_some_and(|entry| !entry.is_imported));
        let mut names: Vec<_> = own.map(|(&(_, name), history)| (history[0].form, name)).collect();
        names.sort_unstable_by_key(|&(form, name)| (form, name.text()));
        names.into_iter().map(|(_, name)| name).collect()
    }

    /// All the names of the top-level form that defined something, in no order.
    pub fn defined_with(&self, meaning: &Meaning) -> Vec<Symbol> {
        let all = self.histories.iter().flat_map(|(&(_, name), history)| history.iter().map(move |one| (name, one)));
        let all = all.filter(|(_, entry)| !entry.is_imported);
        let form = all.clone().find(|(_, entry)| entry.meaning.same(meaning)).map(|(_, entry)| entry.form);
        all.filter(|(_, entry)| Some(entry.form) == form).map(|(name, _)| name).collect()
    }

    /// What the top-level form of this time has defined or imported, and whether each is imported, in no order.
    pub fn made_by(&self, form: u32) -> Vec<(Meaning, bool)> {
        let entries = self.histories.values().flatten().filter(|entry| entry.form == form);
        let introduced = self.introduced.iter().filter(|((time, _), _)| *time == form);
        let named = entries.map(|entry| (entry.meaning.clone(), entry.is_imported));
        named.chain(introduced.map(|(_, meaning)| (meaning.clone(), false))).collect()
    }

    /// The names that a module defines or imports itself, in no order.
    pub fn names(&self, module: ModuleId) -> impl Iterator<Item = Symbol> {
        self.histories.keys().filter(move |(owner, _)| *owner == module).map(|&(_, name)| name)
    }
}
