//! A hashtable's layout. All of it is in one object's fields, so whatever copies or traces objects needs no case for it.
//!
//! After a header come the slots, which are probed by open addressing, and then the entries in order of insertion.
//! The probing and the growth are those of CPython's sets, so that an unordered table lists its keys as they do.

use std::ops::{Deref, DerefMut};

use crate::term::Term;

/// The header's fields.
const COUNT: usize = 0;
/// How many slots are not empty, the vacated ones included.
const FILL: usize = 1;
const CAPACITY: usize = 2;
/// The position from which to look for a first key.
const START: usize = 3;
const IS_UNORDERED: usize = 4;
const HEADER: usize = 5;

/// An entry is a code, a key and a value. A deleted one has no code.
const ENTRY: usize = 3;
const EMPTY: Term = Term::False;
const VACATED: Term = Term::True;

const MIN_CAPACITY: usize = 8;
const LINEAR_PROBES: usize = 9;
/// A table with more keys doubles when it grows, and a smaller one quadruples.
const LARGE: usize = 50_000;

pub struct Slots<Fields>(pub Fields);

pub fn empty(is_unordered: bool) -> Vec<Term> {
    let header = [0, 0, MIN_CAPACITY, 0, is_unordered.into()].map(|number| Term::Int(number as i64));
    header.into_iter().chain([EMPTY; MIN_CAPACITY]).collect()
}

/// The slots that a key with this code may be in, in order and without end.
#[inline]
fn probes(code: i64, capacity: usize) -> impl Iterator<Item = usize> {
    let (mask, mut rest) = (capacity - 1, code as u64);
    let (mut run, mut offset) = (code as usize & mask, 0);
    std::iter::from_fn(move || {
        if offset > if run + LINEAR_PROBES <= mask { LINEAR_PROBES } else { 0 } {
            rest >>= 5;
            (run, offset) = ((run * 5 + 1).wrapping_add(rest as usize) & mask, 0);
        }
        offset += 1;
        Some(run + offset - 1)
    })
}

/// A *position* is a slot's number in an unordered table, and an entry's in an ordered one.
impl<Fields: Deref<Target = Vec<Term>>> Slots<Fields> {
    #[inline]
    fn number(&self, field: usize) -> Option<i64> {
        if let Term::Int(number) = self.0[field] { Some(number) } else { None }
    }

    #[inline]
    fn header(&self, field: usize) -> usize {
        self.number(field).unwrap_or(0) as usize
    }

    #[inline]
    fn is_empty(&self, slot: usize) -> bool {
        matches!(self.0[HEADER + slot], Term::False)
    }

    pub fn count(&self) -> usize {
        self.header(COUNT)
    }

    fn is_unordered(&self) -> bool {
        self.header(IS_UNORDERED) == 1
    }

    #[inline]
    fn field_of(&self, entry: usize) -> usize {
        HEADER + self.header(CAPACITY) + entry * ENTRY
    }

    fn entry_count(&self) -> usize {
        (self.0.len() - self.field_of(0)) / ENTRY
    }

    pub fn end(&self) -> usize {
        if self.is_unordered() { self.header(CAPACITY) } else { self.entry_count() }
    }

    #[inline]
    fn field_at(&self, position: usize) -> Option<usize> {
        let entry = if self.is_unordered() { self.number(HEADER + position)? as usize } else { position };
        Some(self.field_of(entry))
    }

    /// The code, key and value at a position that is less than `end`.
    #[inline]
    pub fn entry(&self, position: usize) -> Option<(i64, &Term, &Term)> {
        let field = self.field_at(position)?;
        Some((self.number(field)?, &self.0[field + 1], &self.0[field + 2]))
    }

    pub fn entries(&self) -> impl Iterator<Item = (i64, &Term, &Term)> {
        (0..self.end()).filter_map(|position| self.entry(position))
    }

    pub fn next(&self, from: usize) -> Option<usize> {
        let from = if self.is_unordered() { from } else { from.max(self.header(START)) };
        (from..self.end()).find(|&position| self.entry(position).is_some())
    }

    /// In an unordered table the search goes on from the last key that was taken, so taking all is linear.
    pub fn first(&self) -> Option<usize> {
        self.next(self.header(START) % self.end().max(1)).or_else(|| self.next(0))
    }

    /// The positions and keys of the entries with this code.
    #[inline]
    pub fn candidates(&self, code: i64) -> impl Iterator<Item = (usize, &Term)> {
        let filled = probes(code, self.header(CAPACITY)).take_while(|slot| !self.is_empty(*slot));
        filled.filter_map(move |slot| {
            let entry = self.number(HEADER + slot)? as usize;
            let field = self.field_of(entry);
            (self.number(field)? == code).then(|| (if self.is_unordered() { slot } else { entry }, &self.0[field + 1]))
        })
    }
}

impl<Fields: DerefMut<Target = Vec<Term>>> Slots<Fields> {
    fn store(&mut self, field: usize, number: usize) {
        self.0[field] = Term::Int(number as i64);
    }

    pub fn replace(&mut self, position: usize, value: Term) {
        if let Some(field) = self.field_at(position) {
            self.0[field + 2] = value;
        }
    }

    /// Adds a key that it lacks.
    pub fn add(&mut self, code: i64, key: Term, value: Term) {
        if self.entry_count() > self.header(CAPACITY) {
            self.close_gaps();
        }
        self.place(code, key, value);
        if self.header(FILL) * 5 >= (self.header(CAPACITY) - 1) * 3 {
            self.resize(self.count() * if self.count() > LARGE { 2 } else { 4 });
        }
    }

    fn place(&mut self, code: i64, key: Term, value: Term) {
        let mut vacated = None;
        let empty = probes(code, self.header(CAPACITY)).find(|&slot| {
            if !self.is_empty(slot) && self.number(HEADER + slot).is_none() {
                vacated = Some(slot);
            }
            self.is_empty(slot)
        });
        let Some(slot) = vacated.or(empty) else { return };
        self.store(HEADER + slot, self.entry_count());
        self.store(COUNT, self.count() + 1);
        self.store(FILL, self.header(FILL) + usize::from(vacated.is_none()));
        self.0.extend([Term::Int(code), key, value]);
    }

    pub fn delete(&mut self, position: usize) {
        let Some((field, (code, ..))) = self.field_at(position).zip(self.entry(position)) else { return };
        let entry = (field - self.field_of(0)) / ENTRY;
        let holds_it = |slot: &usize| self.number(HEADER + slot) == Some(entry as i64);
        let Some(slot) = probes(code, self.header(CAPACITY)).find(holds_it) else { return };
        self.0[HEADER + slot] = VACATED;
        self.0[field..field + ENTRY].fill(EMPTY);
        self.store(COUNT, self.count() - 1);
        while self.entry_count() > 0 && self.number(self.0.len() - ENTRY).is_none() {
            let length = self.0.len() - ENTRY;
            self.0.truncate(length);
        }
        if !self.is_unordered() {
            self.store(START, self.next(0).unwrap_or(0));
        }
    }

    pub fn delete_first(&mut self) {
        let Some(position) = self.first() else { return };
        self.delete(position);
        if self.is_unordered() {
            self.store(START, position + 1);
        }
    }

    /// Drops the deleted entries, and leaves every key in its slot.
    fn close_gaps(&mut self) {
        let start = self.field_of(0);
        let (old, mut moved_to) = (self.0.split_off(start), Vec::new());
        for entry in old.chunks(ENTRY) {
            moved_to.push(self.entry_count());
            if matches!(entry[0], Term::Int(_)) {
                self.0.extend_from_slice(entry);
            }
        }
        for slot in HEADER..start {
            if let Some(entry) = self.number(slot) {
                self.store(slot, moved_to[entry as usize]);
            }
        }
        if !self.is_unordered() {
            self.store(START, 0);
        }
    }

    /// Gives it more slots than `least`.
    fn resize(&mut self, least: usize) {
        let (old, capacity) = (std::mem::take(&mut *self.0), (least + 1).next_power_of_two().max(MIN_CAPACITY));
        let old = Slots(&old);
        *self.0 = empty(old.is_unordered());
        self.0.resize(HEADER + capacity, EMPTY);
        self.store(CAPACITY, capacity);
        self.store(START, if old.is_unordered() { old.header(START) } else { 0 });
        old.entries().for_each(|(code, key, value)| self.place(code, key.clone(), value.clone()));
    }

    /// Drops the vacated slots, if they are many.
    pub fn tidy(&mut self) {
        if self.header(FILL) - self.count() > (self.header(CAPACITY) - 1) / 4 {
            self.resize(self.count() * if self.count() > LARGE { 2 } else { 4 });
        }
    }

    /// Adds another table's entries. `find` gives a key's position here, if it has one.
    pub fn merge(&mut self, other: &Slots<&Vec<Term>>, find: impl Fn(&Self, i64, &Term) -> Option<usize>) {
        if other.count() > 0 && (self.header(FILL) + other.count()) * 5 >= (self.header(CAPACITY) - 1) * 3 {
            self.resize((self.count() + other.count()) * 2);
        }
        let is_like = |field| self.header(field) == other.header(field);
        if self.header(FILL) == 0 && is_like(CAPACITY) && is_like(IS_UNORDERED) && other.header(FILL) == other.count() {
            self.0.clone_from(other.0);
            return self.store(START, 0);
        }
        for (code, key, value) in other.entries() {
            match find(self, code, key) {
                Some(position) => self.replace(position, value.clone()),
                None => self.add(code, key.clone(), value.clone()),
            }
        }
    }
}
