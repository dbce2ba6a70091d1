//! States of a run that it can be taken up from, and which of them are worth keeping.

use std::fmt;
use std::rc::Rc;

use super::place::RunPosition;
use crate::machine::Snapshot;
use crate::rewrite::SavedWorld;
use crate::term::{Code, Heap};

const MAX_CHECKPOINTS: usize = 48;
/// The terms that all checkpoints together may record, unless the fewest that will do record more.
const MAX_SIZE: usize = 4_000_000;
/// The start, one to come from, and the newest.
const MIN_CHECKPOINTS: usize = 3;
/// The bytes of output that are sure to be kept.
const KEPT_OUTPUT: usize = 1 << 14;

pub struct Checkpoint {
    pub place: RunPosition,
    /// The steps of all forms so far.
    pub total: u64,
    /// How many choices have been made.
    pub chosen: usize,
    pub output: RecentOutput,
    pub world: SavedWorld,
    pub heap: Heap,
    /// Unless the form has yet to be declared: its code, whether it is a definition, and how far it has come.
    pub inside: Option<(Rc<Code>, bool, Snapshot)>,
}

/// In the order of the run. The first is its start, and is always kept.
pub struct Checkpoints(Vec<Rc<Checkpoint>>);

impl Checkpoints {
    pub fn new(start: Checkpoint) -> Checkpoints {
        Checkpoints(vec![Rc::new(start)])
    }

    /// The last that is early enough, or else the start.
    pub fn last(&self, is_early_enough: impl Fn(&Checkpoint) -> bool) -> Rc<Checkpoint> {
        self.0[self.0.partition_point(|one| is_early_enough(one)).saturating_sub(1)].clone()
    }

    /// Forgets all others but the start.
    pub fn keep(&mut self, is_early_enough: impl Fn(&Checkpoint) -> bool) {
        self.0.truncate(self.0.partition_point(|one| is_early_enough(one)).max(1));
    }

    /// Makes room by thinning out the others, so that the gaps between them grow with their distance from this one.
    pub fn add(&mut self, new: Checkpoint) {
        let (place, total) = (new.place, new.total);
        match self.0.binary_search_by_key(&place, |one| one.place) {
            Ok(index) => self.0[index] = Rc::new(new),
            Err(index) => self.0.insert(index, Rc::new(new)),
        }
        while self.0.len() > MAX_CHECKPOINTS || (self.0.len() > MIN_CHECKPOINTS && self.size() > MAX_SIZE) {
            let all = &self.0;
            let worth = |index: usize| {
                let gap = all.get(index + 1).map_or(2 * all[index].total, |next| next.total) - all[index - 1].total;
                gap as f64 / (all[index].total.abs_diff(total) + 1) as f64
            };
            let others = (1..all.len()).filter(|&index| all[index].place != place);
            let Some(least) = others.min_by(|&a, &b| worth(a).total_cmp(&worth(b))) else { return };
            self.0.remove(least);
        }
    }

    pub fn size(&self) -> usize {
        self.0.iter().map(|one| one.heap.size).sum()
    }
}

/// The last of what has been printed.
#[derive(Clone, Default)]
pub struct RecentOutput {
    text: String,
    is_cut: bool,
}

impl RecentOutput {
    pub fn push(&mut self, text: &str) {
        self.text += text;
        if self.text.len() > 2 * KEPT_OUTPUT {
            self.text = self.text[self.text.floor_char_boundary(self.text.len() - KEPT_OUTPUT - 4)..].to_owned();
            self.is_cut = true;
        }
    }
}

impl fmt::Display for RecentOutput {
    /// The same, whatever pieces it came in.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let start = self.text.ceil_char_boundary(self.text.len().saturating_sub(KEPT_OUTPUT));
        write!(out, "{}{}", if self.is_cut || start > 0 { "…" } else { "" }, &self.text[start..])
    }
}
