//! Rolling the store back.

use super::{Node, NodeEntry, NodeKind, Store};
use crate::term;

#[derive(Clone, Copy, Default)]
pub struct StoreMark {
    entries: usize,
    items: usize,
    trail: usize,
    atoms: usize,
    uses: usize,
    sources: usize,
    watches: usize,
    variables: u32,
    last_mark: term::Mark,
}

impl Store<'_> {
    /// `undo`, which also lets the names that were made since be used again.
    pub fn clear(&mut self, mark: StoreMark) {
        self.undo(mark);
        self.arguments.clear();
        self.opened.clear();
        (self.barrier, self.variables, self.last_mark) = (mark.entries, mark.variables, mark.last_mark);
    }

    pub fn size(&self) -> usize {
        self.entries.len()
    }

    /// A state that `undo` can return to, for as long as it or a later one is protected.
    pub fn mark(&mut self) -> StoreMark {
        self.barrier = self.entries.len();
        StoreMark {
            entries: self.entries.len(),
            items: self.items.len(),
            trail: self.trail.len(),
            atoms: self.atoms.len(),
            uses: self.uses.len(),
            sources: self.sources.len(),
            watches: self.watches.len(),
            variables: self.variables,
            last_mark: self.last_mark,
        }
    }

    pub fn protect(&mut self, mark: StoreMark) {
        self.barrier = mark.entries;
    }

    pub fn undo(&mut self, mark: StoreMark) {
        for (node, entry) in self.trail.drain(mark.trail..).rev() {
            if (node.0 as usize) < mark.entries {
                self.entries[node.0 as usize] = entry;
            }
        }
        self.entries.truncate(mark.entries);
        self.items.truncate(mark.items);
        self.atoms.truncate(mark.atoms);
        self.uses.truncate(mark.uses);
        self.sources.truncate(mark.sources);
        self.watches.truncate(mark.watches);
        self.woken.clear();
        self.deferred.clear();
    }

    /// The unknowns from before a mark that have been solved or narrowed since.
    pub fn learnt_since(&self, mark: StoreMark) -> impl Iterator<Item = Node> {
        let has_changed = move |(node, old): &&(Node, NodeEntry)| match (old.kind, self.entry(*node).kind) {
            (NodeKind::Unknown(old), NodeKind::Unknown(new)) => old.class != new.class,
            (old, _) => matches!(old, NodeKind::Unknown(_)),
        };
        let older = self.trail[mark.trail..].iter().filter(move |(node, _)| (node.0 as usize) < mark.entries);
        older.filter(has_changed).map(|&(node, _)| node)
    }
}
