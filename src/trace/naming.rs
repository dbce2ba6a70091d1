//! Names for what has none of its own in a term: cells of the store, objects, and free fresh variables.

use std::any::Any;
use std::rc::{Rc, Weak};

use hashbrown::HashMap;

use super::named::StateKey;
use crate::language::Language;
use crate::term::Symbol;

/// Two things that exist at once never share a name, and each keeps its name for as long as it exists.
#[derive(Clone, Default)]
pub struct Naming {
    /// A weak reference keeps the address from being used again. A thing with none always exists.
    names: HashMap<StateKey, (Option<Weak<dyn Any>>, Symbol)>,
    owners: HashMap<Symbol, StateKey>,
    last_suffix: HashMap<Symbol, usize>,
    /// In a language of statements: by an object's address, the variable that it was last named after.
    pub owners_of_objects: HashMap<usize, Symbol>,
    /// If set, keeps alive all that is named.
    held: Option<Vec<Rc<dyn Any>>>,
    /// If set, every name is made from this one.
    stem: Option<Symbol>,
}

impl Naming {
    /// One that never uses a name twice, so that its names do not depend on when anything is freed.
    pub fn without_reuse() -> Naming {
        Naming { held: Some(Vec::new()), ..Naming::default() }
    }

    /// One whose names tell only the order in which things were named, and which no program can write.
    pub fn anonymous() -> Naming {
        Naming { stem: Some(Symbol::new("⟨⟩")), ..Naming::default() }
    }

    pub fn find(&self, key: StateKey) -> Option<Symbol> {
        self.names.get(&key).map(|&(_, name)| name)
    }

    pub fn name<T: Any>(
        &mut self,
        language: &Language,
        object: &Rc<T>,
        wanted: Symbol,
        is_reserved: impl Fn(Symbol) -> bool,
    ) -> Symbol {
        let key = (Rc::as_ptr(object).addr(), None, None);
        self.find(key).unwrap_or_else(|| self.add(language, key, Some(object.clone()), wanted, is_reserved))
    }

    /// Frees a name, if what has it is one that `is_done` with it.
    pub fn release(&mut self, name: Symbol, is_done: impl FnOnce(Rc<dyn Any>) -> bool) {
        let Some(&owner) = self.owners.get(&name) else { return };
        if self.names[&owner].0.as_ref().and_then(Weak::upgrade).is_some_and(is_done) {
            self.owners.remove(&name);
            self.names.remove(&owner);
        }
    }

    /// Names a thing that has no name yet, and exists for as long as `holder` does.
    pub fn add(
        &mut self,
        language: &Language,
        key: StateKey,
        holder: Option<Rc<dyn Any>>,
        wanted: Symbol,
        is_reserved: impl Fn(Symbol) -> bool,
    ) -> Symbol {
        let exists = |owner: &StateKey| self.names[owner].0.as_ref().is_none_or(|holder| holder.strong_count() > 0);
        let wanted = self.stem.unwrap_or(wanted);
        let mut name = wanted;
        while is_reserved(name) || self.owners.get(&name).is_some_and(exists) {
            let suffix = self.last_suffix.entry(wanted).or_default();
            *suffix += 1;
            name = renamed(language, wanted, *suffix);
        }
        if let Some(dead) = self.owners.insert(name, key) {
            self.names.remove(&dead);
        }
        self.names.insert(key, (holder.as_ref().map(Rc::downgrade), name));
        self.held.iter_mut().for_each(|held| held.extend(holder.clone()));
        name
    }
}

pub fn numbered(name: Symbol, number: usize) -> Symbol {
    Symbol::new(&format!("{name}_{number}"))
}

/// `numbered`, unless the language's names cannot be written so: then `x1`, or else `xa`.
pub fn renamed(language: &Language, name: Symbol, number: usize) -> Symbol {
    let (usual, digits) = (numbered(name, number), number.to_string());
    let Some(syntax) = &language.syntax else { return usual };
    let letters: String = digits.bytes().map(|digit| char::from(b'a' + (digit - b'0' + 9) % 10)).collect();
    let mut all = [usual.to_string(), format!("{name}{digits}"), format!("{name}{letters}")].into_iter();
    all.find(|text| syntax.is_a_name(text)).map_or(usual, |text| Symbol::new(&text))
}

/// A text without the numbers that `numbered` adds.
pub fn unnumbered(text: &str) -> String {
    let mut pieces = text.split('_');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |all, piece| all + piece.trim_start_matches(|c: char| c.is_ascii_digit()))
}
