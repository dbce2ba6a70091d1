//! Nondeterminism: setting a state aside, store and all, and taking it up again.

use std::rc::Rc;

use hashbrown::HashSet;

use super::cache::CacheEntry;
use super::extent::DynamicExtents;
use super::interleaving::Interleavings;
use super::{Focus, Machine};
use crate::term::{Context, Term};

/// The cells and the data that have changed since the first fork, each with what it held before.
#[derive(Default)]
pub(super) struct Journal {
    known: HashSet<usize>,
    originals: Vec<(Term, Vec<Term>)>,
}

impl Journal {
    pub fn note(&mut self, holder: &Term) {
        if holder.identity().is_some_and(|address| self.known.insert(address)) {
            self.originals.push((holder.clone(), holder.contents()));
        }
    }
}

/// The machine before a step with several results, and one of them.
pub struct Fork {
    state: Rc<SuspendedMachine>,
    choice: usize,
}

struct SuspendedMachine {
    focus: Focus,
    rest: Context,
    operands: Vec<Term>,
    entry: Rc<CacheEntry>,
    interleavings: Interleavings,
    extents: DynamicExtents,
    /// What the first so many cells of the journal held.
    contents: Vec<Vec<Term>>,
}

impl Machine<'_> {
    /// One fork for each result of the step that the machine has paused before.
    pub fn fork(&mut self) -> Vec<Fork> {
        let Some((entry, _)) = self.ready.clone() else { return Vec::new() };
        let choices = self.results();
        self.capture();
        let contents =
            self.journal.get_or_insert_default().originals.iter().map(|(holder, _)| holder.contents()).collect();
        let state = Rc::new(SuspendedMachine {
            focus: self.focus.clone(),
            rest: self.rest.clone(),
            operands: self.operands.clone(),
            entry,
            interleavings: self.interleavings.clone(),
            extents: self.extents.clone(),
            contents,
        });
        (0..choices).map(|choice| Fork { state: state.clone(), choice }).collect()
    }

    /// The count of steps goes on, so that a limit on them bounds the whole search.
    pub fn resume(&mut self, Fork { state, choice }: &Fork) {
        for (index, (holder, original)) in self.journal.iter().flat_map(|journal| &journal.originals).enumerate() {
            holder.restore(state.contents.get(index).unwrap_or(original));
        }
        self.frames.clear();
        self.extents = state.extents.clone();
        (self.focus, self.rest, self.operands) = (state.focus.clone(), state.rest.clone(), state.operands.clone());
        (self.ready, self.culprit) = (Some((state.entry.clone(), None)), None);
        self.interleavings = state.interleavings.clone();
        self.choose(*choice);
    }
}
