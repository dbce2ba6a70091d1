//! What had been defined at some time, so that later definitions can be taken back.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::{Assigned, World};
use crate::term::{Code, Meaning, ModuleId, Modules, Pair, Symbol, Term};

/// The rest of a world only remembers answers, which are the same whenever they are asked for.
pub struct SavedWorld {
    modules: Modules,
    unsearched: Vec<Rc<Code>>,
    assigned: HashSet<Assigned>,
    libraries: HashMap<String, Vec<(Symbol, Meaning)>>,
    quotations: HashMap<*const Pair, (Term, Term)>,
    clock: u32,
    module_count: ModuleId,
}

impl World {
    pub fn save(&self) -> SavedWorld {
        SavedWorld {
            modules: self.modules.borrow().clone(),
            unsearched: self.unsearched.borrow().clone(),
            assigned: self.assigned.borrow().clone(),
            libraries: self.libraries.borrow().clone(),
            quotations: self.quotations.borrow().clone(),
            clock: self.clock.get(),
            module_count: self.module_count.get(),
        }
    }

    /// Restores what the names mean, and not what their cells hold.
    pub fn restore(&self, saved: &SavedWorld) {
        self.modules.replace(saved.modules.clone());
        self.unsearched.replace(saved.unsearched.clone());
        self.assigned.replace(saved.assigned.clone());
        self.libraries.replace(saved.libraries.clone());
        self.quotations.replace(saved.quotations.clone());
        self.clock.set(saved.clock);
        self.module_count.set(saved.module_count);
    }
}

impl SavedWorld {
    /// The terms that any program can reach.
    pub fn roots(&self) -> Vec<Term> {
        let data = self.quotations.values().map(|(_, datum)| datum.clone());
        self.modules.cells().cloned().map(Term::Cell).chain(data).collect()
    }
}
