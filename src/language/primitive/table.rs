//! Persistent hash tables.
//!
//! A table is ordinary data: a trie that takes four bits of a key's code at each level. It is the empty list, a list of
//! the `(key . value)` pairs that share one code, or a vector of sixteen tables and their total count. Its shape depends
//! only on its keys' codes, so `equal?` compares tables, but for the order of keys that share a code.

use super::argument::{expected, list, symbol};
use super::equality::{equal, eqv};
use super::hash::{CODE_BITS, Sameness};
use super::{Computed, Primitive, Refusal, pure};
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[
    pure("table-ref", 4..=4, |all, _| Ok(TableKey::of(all, None)?.find(all[0])?.unwrap_or_else(|| all[3].clone()))),
    pure("table-set", 4..=4, |all, _| TableKey::of(all, Some(count(all[0])?))?.put(all[0], Some(all[3]), 0)),
    pure("table-remove", 3..=3, |all, _| TableKey::of(all, None)?.put(all[0], None, 0)),
    pure("table-count", 1..=1, |all, _| count(all[0]).map(Term::Int)),
    pure("table->list", 1..=1, |all, _| {
        let mut entries = Vec::new();
        gather(all[0], 0, &mut entries)?;
        Ok(Term::data_list(entries, Term::Empty))
    }),
];

const LEVEL_BITS: u32 = 4;
const WIDTH: usize = 1 << LEVEL_BITS;

struct TableKey<'t> {
    term: &'t Term,
    sameness: Sameness,
    code: u64,
}

impl<'t> TableKey<'t> {
    /// For the arguments `table key sameness`. `salt` is as for [`Sameness::code`].
    fn of(all: &[&'t Term], salt: Option<i64>) -> Result<TableKey<'t>, Refusal> {
        let sameness = match symbol(all, 2)?.text() {
            "equal" => Sameness::Equal,
            "eqv" | "eq" => Sameness::Eqv,
            _ => return Err(expected(2, &"equal, eqv or eq")),
        };
        Ok(TableKey { term: all[1], sameness, code: sameness.code(all[1], salt) })
    }

    fn is(&self, other: &Term) -> bool {
        if self.sameness == Sameness::Equal { equal(self.term, other) } else { eqv(self.term, other) }
    }

    fn find(&self, table: &Term) -> Result<Option<Term>, Refusal> {
        let (mut table, mut shift) = (table.clone(), 0);
        while let Some(inner) = with_slots(&table, shift, |slots| slots[slot(self.code, shift)].clone())? {
            (table, shift) = (inner, shift + LEVEL_BITS);
        }
        Ok(bucket(&table)?.into_iter().find(|(key, _)| self.is(key)).map(|(_, value)| value))
    }

    /// The table with this key given a value, or left out.
    fn put(&self, table: &Term, value: Option<&Term>, shift: u32) -> Computed {
        let mut slots = match with_slots(table, shift, <[Term]>::to_vec)? {
            Some(slots) => slots,
            None => {
                let entries = bucket(table)?;
                let code = entries.first().map_or(self.code, |(key, _)| self.sameness.code(key, None));
                if code >> shift == self.code >> shift {
                    return Ok(self.put_in_bucket(entries, value));
                }
                let mut slots = vec![Term::Empty; WIDTH];
                slots[slot(code, shift)] = table.clone();
                slots
            }
        };
        let at = slot(self.code, shift);
        let inner = self.put(&slots[at], value, shift + LEVEL_BITS)?;
        let total = count(table)?.wrapping_sub(count(&slots[at])?).wrapping_add(count(&inner)?);
        slots[at] = inner;
        let mut filled = slots.iter().filter(|slot| !matches!(slot, Term::Empty));
        if let (Some(only @ Term::Cons(_)), None) = (filled.next(), filled.next()) {
            return Ok(only.clone());
        }
        slots.push(Term::Int(total));
        Ok(Term::vector(slots))
    }

    fn put_in_bucket(&self, mut entries: Vec<(Term, Term)>, value: Option<&Term>) -> Term {
        match (entries.iter().position(|(key, _)| self.is(key)), value) {
            (Some(at), Some(value)) => entries[at].1 = value.clone(),
            (Some(at), None) => drop(entries.remove(at)),
            (None, value) => entries.extend(value.map(|value| (self.term.clone(), value.clone()))),
        }
        Term::data_list(entries.into_iter().map(|(key, value)| Term::data_pair(key, value)), Term::Empty)
    }
}

fn slot(code: u64, shift: u32) -> usize {
    (code >> shift) as usize % WIDTH
}

fn not_a_table() -> Refusal {
    expected(0, &"a table")
}

/// Reads the tables that a branch holds. Gives `None` for a bucket.
fn with_slots<T>(table: &Term, shift: u32, read: impl FnOnce(&[Term]) -> T) -> Result<Option<T>, Refusal> {
    let Term::Object(branch) = table else { return Ok(None) };
    let fields = branch.fields.borrow();
    if fields.len() == WIDTH + 1 && shift < CODE_BITS { Ok(Some(read(&fields[..WIDTH]))) } else { Err(not_a_table()) }
}

fn bucket(table: &Term) -> Result<Vec<(Term, Term)>, Refusal> {
    let parts = |entry: &Term| if let Term::Cons(pair) = entry { Some((pair.first(), pair.second())) } else { None };
    list(&[table], 0).ok().and_then(|entries| entries.iter().map(parts).collect()).ok_or_else(not_a_table)
}

fn count(table: &Term) -> Result<i64, Refusal> {
    match table {
        Term::Object(branch) if let Some(Term::Int(total)) = branch.fields.borrow().get(WIDTH) => Ok(*total),
        _ => Ok(bucket(table)?.len() as i64),
    }
}

/// A branch's own buckets come before its inner branches.
fn gather(table: &Term, shift: u32, entries: &mut Vec<Term>) -> Result<(), Refusal> {
    let Some(mut slots) = with_slots(table, shift, <[Term]>::to_vec)? else {
        entries.extend(bucket(table)?.into_iter().map(|(key, value)| Term::data_pair(key, value)));
        return Ok(());
    };
    slots.sort_by_key(|slot| matches!(slot, Term::Object(_)));
    slots.iter().try_for_each(|slot| gather(slot, shift + LEVEL_BITS, entries))
}
