//! Hash-consing of scopes and code, so that equal code shares one inline cache.

use std::cell::{Cell, RefCell};
use std::hash::{BuildHasher, Hash};
use std::rc::{Rc, Weak};
use std::sync::LazyLock;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::scope::Rib;
use super::{Code, Ident, Scope, SugarId};

/// How many pieces of code with one hash are compared with a new one.
const MAX_COMPARED: usize = 8;

pub fn hash_of(key: impl Hash) -> u64 {
    static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);
    HASHER.hash_one(key)
}

/// A set that does not keep its members alive.
pub struct WeakSet<T> {
    entries: HashTable<(u64, Weak<T>)>,
    purge_at: usize,
}

impl<T> Default for WeakSet<T> {
    fn default() -> Self {
        WeakSet { entries: HashTable::new(), purge_at: 256 }
    }
}

impl<T> WeakSet<T> {
    pub fn intern(&mut self, hash: u64, is_it: impl Fn(&T) -> bool, make: impl FnOnce() -> Rc<T>) -> Rc<T> {
        let same_hash = self.entries.iter_hash(hash).filter(|entry| entry.0 == hash);
        if let Some(found) = same_hash.filter_map(|entry| entry.1.upgrade()).find(|member| is_it(member)) {
            return found;
        }
        let made = make();
        let entry = (hash, Rc::downgrade(&made));
        if let Some(dead) = self.entries.find_mut(hash, |old| old.0 == hash && old.1.strong_count() == 0) {
            *dead = entry;
            return made;
        }
        if self.entries.len() >= self.purge_at {
            self.purge();
        }
        self.entries.insert_unique(hash, entry, |entry| entry.0);
        made
    }

    /// Forgets the members that are gone.
    pub fn purge(&mut self) {
        self.entries.retain(|entry| entry.1.strong_count() > 0);
        self.purge_at = 2 * self.entries.len() + 256;
        self.entries.shrink_to(2 * self.purge_at, |entry| entry.0);
    }

    pub fn members(&self) -> impl Iterator<Item = Rc<T>> {
        self.entries.iter().filter_map(|entry| entry.1.upgrade())
    }
}

#[derive(Default)]
pub struct Interner {
    scopes: RefCell<WeakSet<Rib>>,
    codes: RefCell<WeakSet<Code>>,
}

impl Interner {
    pub fn scope(&self, parent: &Scope, names: &[Ident]) -> Scope {
        self.scope_with_sugars(parent, names, &[])
    }

    pub fn scope_with_sugars(&self, parent: &Scope, names: &[Ident], sugars: &[Option<SugarId>]) -> Scope {
        let sugars = if sugars.iter().any(Option::is_some) { sugars } else { &[] };
        let is_it =
            |rib: &Rib| rib.parent.identity() == parent.identity() && *rib.names == *names && *rib.sugars == *sugars;
        let make = || parent.extend_with_sugars(names, sugars).0.expect("an extended scope has a frame");
        Scope(Some(self.scopes.borrow_mut().intern(hash_of((parent.identity(), names)), is_it, make)))
    }

    pub fn code(&self, code: Code) -> Rc<Code> {
        let cells = code.syntax.cells().take(4).map(|cell| cell.head.digest());
        let digests = cells.fold(u64::from(code.syntax.digest()), |all, one| all << 12 ^ u64::from(one));
        let hash = hash_of((digests, code.scope.identity(), code.span));
        // The expansions of a macro that doubles its argument all have one digest. Missing a match only loses sharing.
        let compared = Cell::new(0);
        let is_it = |known: &Code| {
            compared.replace(compared.get() + 1) < MAX_COMPARED
                && (known.scope.identity(), known.span) == (code.scope.identity(), code.span)
                && known.syntax.same_syntax(&code.syntax)
        };
        self.codes.borrow_mut().intern(hash, is_it, || Rc::new(code.clone()))
    }
}
