//! A tree as a flat list of the steps that are shown, depth first.

use std::ops::{Add, Sub};

use super::{Edge, StateNode, StateTree};
use crate::machine::Machine;
use crate::syntax::Diagnostic;
use crate::trace::Shown;

/// A number of steps of the mixed relation, and how many of those are the core's.
#[derive(Clone, Copy, Default)]
pub struct Distance {
    pub mixed: u64,
    pub core: u64,
}

pub struct TreeRow<'t> {
    /// The branch that this goes on from, unless it goes on from the last term before the tree.
    pub from: Option<usize>,
    pub edge: Edge,
    /// An error may be reached with no term to show.
    pub shown: Option<&'t Shown>,
    /// Why no branch goes on from this one.
    pub leaf: Option<Leaf<'t>>,
}

pub enum Leaf<'t> {
    Value(Option<&'t str>),
    Diagnostic(&'t Diagnostic),
    /// This earlier branch reached the same state.
    Repeats(usize),
    NoOutcome,
    Unexplored,
}

impl StateTree {
    /// `last` is how far into its form the last term before the tree was. The first edges are measured from there.
    pub fn outline(&self, last: Distance) -> Vec<TreeRow<'_>> {
        let (mut branches, mut first_to) = (Vec::new(), vec![None; self.nodes.len()]);
        let measured = |edge: Edge| (None, Edge { distance: self.start - last + edge.distance, ..edge });
        let mut pending: Vec<_> = self.shown_edges(0).into_iter().rev().map(measured).collect();
        while let Some((from, edge)) = pending.pop() {
            let (node, index) = (&self.nodes[edge.to], branches.len());
            let leaf = match (&node.ending, *first_to[edge.to].get_or_insert(index)) {
                (Some(Ok(value)), _) => Some(Leaf::Value(value.as_deref())),
                (Some(Err(error)), _) => Some(Leaf::Diagnostic(error)),
                (None, first) if first != index => Some(Leaf::Repeats(first)),
                (None, _) => {
                    let edges = self.shown_edges(edge.to);
                    let leaf = edges.is_empty().then(|| self.dead_end(node));
                    pending.extend(edges.into_iter().rev().map(|edge| (Some(index), edge)));
                    leaf
                }
            };
            branches.push(TreeRow { from, edge, shown: node.shown.as_ref(), leaf });
        }
        branches
    }

    fn dead_end(&self, node: &StateNode) -> Leaf<'_> {
        let may_go_on = !node.is_explored || (self.limit.is_some() && !node.edges.is_empty());
        if may_go_on { Leaf::Unexplored } else { Leaf::NoOutcome }
    }
}

impl Distance {
    pub(super) fn run_by(machine: &Machine) -> Distance {
        Distance { mixed: machine.steps, core: machine.core_steps() }
    }

    /// From the start of the term's top-level form. It means nothing within a tree.
    pub fn to(shown: &Shown) -> Distance {
        Distance { mixed: shown.steps, core: shown.core_steps }
    }
}

impl Add for Distance {
    type Output = Distance;

    fn add(self, other: Distance) -> Distance {
        Distance { mixed: self.mixed + other.mixed, core: self.core + other.core }
    }
}

impl Sub for Distance {
    type Output = Distance;

    fn sub(self, other: Distance) -> Distance {
        Distance { mixed: self.mixed.saturating_sub(other.mixed), core: self.core.saturating_sub(other.core) }
    }
}
