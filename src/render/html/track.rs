//! A second run of the program, in the mixed view or the core view, and which of its steps each step of the story
//! stands for. Runs agree on how many steps lie between two terms, and on the order of a rule's results.

use std::mem::replace;

use super::story::{PageStep, Story};
use super::terms::{FocusedTerm, TermTable};
use crate::language::View;
use crate::rewrite::GlobalContext;
use crate::term::Span;
use crate::trace::{AppliedRule, Distance, Event, Shown, StateTree};

pub struct Track {
    view: View,
    stops: Vec<TrackNode>,
    /// For each top-level form, a stop before its first term.
    roots: Vec<usize>,
    /// How far into its form the last stop is.
    last: Distance,
    /// Why it does not go as far as the story, if it does not.
    pub shortfall: Option<String>,
}

#[derive(Default)]
struct TrackNode {
    state: Option<FocusedTerm>,
    /// Where its redex was written.
    span: Span,
    hops: Vec<Hop>,
}

struct Hop {
    rule: Option<AppliedRule>,
    to: usize,
    steps: u64,
    choice: Option<usize>,
}

#[derive(Clone, Copy)]
struct Cursor {
    stop: usize,
    /// By how many steps it is ahead of the story. A definition's first term need not be the same in each view.
    lead: u64,
}

/// The steps that lead from one term of the story to the next.
#[derive(Clone, Default)]
pub(super) struct Passage {
    /// Each with its rule and the term that it gives.
    pub steps: Vec<(Option<AppliedRule>, FocusedTerm)>,
    /// If they stop short, how many are missing.
    pub missing: Option<u64>,
}

impl Track {
    pub fn new(view: View) -> Track {
        Track { view, stops: Vec::new(), roots: Vec::new(), last: Distance::default(), shortfall: None }
    }

    pub fn begin_form(&mut self) {
        self.roots.push(self.stops.len());
        self.stops.push(TrackNode::default());
        self.last = Distance::default();
    }

    pub fn record(&mut self, terms: &mut TermTable, cx: &GlobalContext, event: &Event) {
        match *event {
            Event::Term { rule, shown } => {
                self.extend(rule, Distance::to(shown), TrackNode::at(terms, cx, Some(shown)))
            }
            Event::Tree(tree) => self.tree(terms, cx, tree),
            _ => {}
        }
    }

    fn extend(&mut self, rule: Option<AppliedRule>, gone: Distance, stop: TrackNode) {
        let distance = gone - replace(&mut self.last, gone);
        let to = self.stops.len();
        let hop = Hop { rule, to, steps: self.steps_in(distance), choice: None };
        self.stops[to - 1].hops.push(hop);
        self.stops.push(stop);
    }

    fn tree(&mut self, terms: &mut TermTable, cx: &GlobalContext, tree: &StateTree) {
        if tree.start.mixed > self.last.mixed {
            self.extend(None, tree.start, TrackNode::default());
        }
        let root = self.stops.len() - 1;
        self.stops.extend(tree.nodes[1..].iter().map(|node| TrackNode::at(terms, cx, node.shown.as_ref())));
        for (index, node) in tree.nodes.iter().enumerate() {
            let hops = node.edges.iter().map(|edge| Hop {
                rule: edge.rule,
                to: root + edge.to,
                steps: self.steps_in(edge.distance),
                choice: edge.choices.first().copied(),
            });
            self.stops[root + index].hops = hops.collect();
        }
    }

    fn steps_in(&self, distance: Distance) -> u64 {
        if self.view == View::Core { distance.core } else { distance.mixed }
    }

    /// Whether it goes as far as the story's last entry.
    pub fn covers(&self, story: &Story) -> bool {
        self.passages(&story.entries).last().is_none_or(|last| last.missing.is_none())
    }

    /// The passage to each entry. Only a track that has not begun may be given entries from the middle of a story.
    pub(super) fn passages(&self, entries: &[PageStep]) -> Vec<Passage> {
        let mut cursors: Vec<Option<Cursor>> = Vec::new();
        let passage = |(index, entry): (usize, &PageStep)| {
            let start = match entry.from {
                Some(from) if !entry.starts => cursors.get(from).copied().flatten(),
                _ => self.roots.get(entry.form).filter(|_| entry.state.is_some()).map(|&stop| Cursor { stop, lead: 0 }),
            };
            let mut hops = Vec::new();
            let mut cursor = start.and_then(|start| self.follow(start, entry, &mut hops));
            // The core is past a sugar that has yet to expand, and must not go on to the reads that follow it.
            let will_expand = entries
                .get(index + 1)
                .is_some_and(|next| next.from == Some(index) && self.steps_in(next.distance) < next.distance.mixed);
            if let Some(Cursor { stop, .. }) = cursor.as_mut().filter(|_| entry.state.is_some()) {
                if entry.distance.mixed == 0 && !entry.starts && self.read_until(stop, entry.lit, &mut hops) {
                    hops.extend(self.read_at(*stop).inspect(|read| *stop = read.to));
                }
                if !will_expand {
                    self.read_until(stop, entry.next, &mut hops);
                }
            }
            cursors.push(cursor);
            let left = self.steps_in(entry.distance).saturating_sub(hops.iter().map(|hop| hop.steps).sum());
            Passage {
                steps: hops.iter().filter_map(|hop| Some((hop.rule, self.stops[hop.to].state?))).collect(),
                missing: cursor.is_none_or(|cursor| cursor.lead > 0).then_some(left),
            }
        };
        entries.iter().enumerate().map(passage).collect()
    }

    fn follow<'t>(&'t self, start: Cursor, entry: &PageStep, taken: &mut Vec<&'t Hop>) -> Option<Cursor> {
        let Cursor { mut stop, lead: mut gone } = start;
        let (wanted, mut choices) = (self.steps_in(entry.distance), entry.choices.iter());
        while gone < wanted || choices.len() > 0 || (entry.state.is_some() && self.stops[stop].state.is_none()) {
            let hops = &self.stops[stop].hops;
            let hop = match hops.first() {
                // The step that raises an error gives no term.
                None if entry.state.is_none() && self.shortfall.is_none() => break,
                Some(only @ Hop { choice: None, .. }) => only,
                _ => hops.get(*choices.next()?)?,
            };
            (stop, gone) = (hop.to, gone + hop.steps);
            taken.push(hop);
            // Only a circle of hops that take no step could be so long.
            if taken.len() as u64 > wanted + self.stops.len() as u64 {
                return None;
            }
        }
        Some(Cursor { stop, lead: gone.saturating_sub(wanted) })
    }

    /// Reading a variable changes a term and is no step, so a count of steps leaves a choice of terms. This goes on
    /// to the one whose redex was written at `span`, if there is one.
    fn read_until<'t>(&'t self, stop: &mut usize, span: Span, taken: &mut Vec<&'t Hop>) -> bool {
        let (mut at, mut reads) = (*stop, Vec::new());
        while self.stops[at].span != span {
            let Some(read) = self.read_at(at) else { return false };
            reads.push(read);
            at = read.to;
        }
        *stop = at;
        taken.extend(reads);
        true
    }

    fn read_at(&self, stop: usize) -> Option<&Hop> {
        self.stops[stop].hops.first().filter(|hop| hop.steps == 0 && hop.choice.is_none() && hop.to > stop)
    }
}

impl TrackNode {
    fn at(terms: &mut TermTable, cx: &GlobalContext, shown: Option<&Shown>) -> TrackNode {
        let span = shown.map_or(Span::NONE, |shown| shown.span);
        TrackNode { state: shown.map(|shown| terms.state(cx, &shown.term)), span, hops: Vec::new() }
    }
}
