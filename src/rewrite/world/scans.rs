//! What the definition scan has found in bodies. A function's body is entered from each place that calls it.

use hashbrown::HashTable;

use crate::rewrite::Defined;
use crate::term::{Scope, Term, hash_of};

/// Past this many bodies, all are forgotten.
const MAX_BODIES: usize = 1 << 12;
/// A body's first forms tell it from nearly every other.
const HASHED_FORMS: usize = 4;

/// A body, and all else that its scan depends on.
pub struct ScanKey {
    pub body: Term,
    pub outside: Scope,
    /// How many times names had been given meanings, or 0 for the language's own code, which a program cannot change.
    pub changes: u32,
    pub budget: usize,
}

#[derive(Default)]
pub struct Scans(HashTable<(ScanKey, (Scope, Defined))>);

impl ScanKey {
    fn hash(&self) -> u64 {
        let digests =
            self.body.cells().take(HASHED_FORMS).fold(0, |all, cell| all << 16 | u64::from(cell.head.digest()));
        hash_of((digests, self.outside.identity(), self.changes))
    }

    /// The list around a body's forms is made at each call, and has that call's place.
    fn is(&self, other: &ScanKey) -> bool {
        let (mut a, mut b) = (&self.body, &other.body);
        while let (Term::Pair(x), Term::Pair(y), false) = (a, b, a.same(b)) {
            if !x.head.same_syntax(&y.head) {
                return false;
            }
            (a, b) = (&x.tail, &y.tail);
        }
        a.same(b)
            && (self.outside.identity(), self.changes, self.budget)
                == (other.outside.identity(), other.changes, other.budget)
    }
}

impl Scans {
    /// The scope inside the body, and what it defines.
    pub fn get(&self, key: &ScanKey) -> Option<(Scope, Defined)> {
        self.0.find(key.hash(), |(known, _)| known.is(key)).map(|(_, found)| found.clone())
    }

    pub fn insert(&mut self, key: ScanKey, found: (Scope, Defined)) {
        if self.0.len() >= MAX_BODIES {
            self.0.clear();
        }
        self.0.insert_unique(key.hash(), (key, found), |(key, _)| key.hash());
    }
}
