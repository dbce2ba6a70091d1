//! Names for what has none of its own in a term: cells of the store, and free fresh variables.

use std::any::Any;
use std::rc::{Rc, Weak};

use hashbrown::HashMap;

use crate::term::Symbol;

/// Two things that exist at once never share a name, and each keeps its name for as long as it exists.
#[derive(Clone, Default)]
pub struct Naming {
    /// A weak reference keeps the address from being used again.
    names: HashMap<usize, (Weak<dyn Any>, Symbol)>,
    owners: HashMap<Symbol, usize>,
    last_suffix: HashMap<Symbol, usize>,
    /// If set, keeps alive all that is named.
    held: Option<Vec<Rc<dyn Any>>>,
}

impl Naming {
    /// One that never uses a name twice, so that its names do not depend on when anything is freed.
    pub fn without_reuse() -> Naming {
        Naming { held: Some(Vec::new()), ..Naming::default() }
    }

    pub fn name<T: Any>(&mut self, object: &Rc<T>, wanted: Symbol, is_reserved: impl Fn(Symbol) -> bool) -> Symbol {
        let address = Rc::as_ptr(object).addr();
        if let Some(&(_, name)) = self.names.get(&address) {
            return name;
        }
        let mut name = wanted;
        while is_reserved(name) || self.owners.get(&name).is_some_and(|owner| self.names[owner].0.strong_count() > 0) {
            let suffix = self.last_suffix.entry(wanted).or_default();
            *suffix += 1;
            name = numbered(wanted, *suffix);
        }
        if let Some(dead) = self.owners.insert(name, address) {
            self.names.remove(&dead);
        }
        self.names.insert(address, (Rc::downgrade(object) as Weak<dyn Any>, name));
        self.held.iter_mut().for_each(|held| held.push(object.clone()));
        name
    }
}

pub fn numbered(name: Symbol, number: usize) -> Symbol {
    Symbol::new(&format!("{name}_{number}"))
}

/// A text without the numbers that `numbered` adds.
pub fn unnumbered(text: &str) -> String {
    let mut pieces = text.split('_');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |all, piece| all + piece.trim_start_matches(|c: char| c.is_ascii_digit()))
}
