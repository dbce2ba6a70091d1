//! The tree of a nondeterministic run. A state that is reached again is not followed again.

use super::{Format, Steps};
use crate::trace::{Edge, StateNode, StateTree};

/// Deeper branches are drawn no further to the right.
const MAX_LEVELS: usize = 24;

/// A step of a tree, where it is drawn.
pub(super) struct DrawnStep<'t> {
    pub edge: Edge,
    pub node: &'t StateNode,
    pub is_new: bool,
    /// The branches before its first line, and before the others: three characters for each level.
    pub first: String,
    pub later: String,
}

impl DrawnStep<'_> {
    /// Why nothing follows, if it is not that the run has ended.
    pub fn remark(&self) -> Option<&'static str> {
        match self.node.ending {
            None if !self.is_new => Some("as above"),
            None if self.node.edges.is_empty() => {
                Some(if self.node.is_explored { "no outcome" } else { "not explored" })
            }
            _ => None,
        }
    }
}

/// The steps from top to bottom.
pub(super) fn rows(tree: &StateTree, levels: usize) -> impl Iterator<Item = DrawnStep<'_>> {
    let (mut seen, mut pending) = (vec![false; tree.nodes.len()], branches(tree, 0, "", levels));
    seen[0] = true;
    std::iter::from_fn(move || {
        let (edge, first, later) = pending.pop()?;
        let is_new = !std::mem::replace(&mut seen[edge.to], true);
        if is_new {
            pending.extend(branches(tree, edge.to, &later, levels));
        }
        Some(DrawnStep { node: &tree.nodes[edge.to], edge, is_new, first, later })
    })
}

impl Steps<'_> {
    pub(super) fn tree(&self, tree: &StateTree) -> String {
        let mut text = String::new();
        for row in rows(tree, MAX_LEVELS) {
            let DrawnStep { edge, node, first, later, .. } = &row;
            match (self.format, &node.shown) {
                (Format::Lines, Some(shown)) if row.is_new => text += &self.bare(shown),
                (Format::Lines, _) => {}
                (_, shown) => {
                    text += &self.step(edge.rule, shown.as_ref(), &edge.output, (first, later));
                    let branches = if shown.is_some() { format!("{later}  ") } else { first.clone() };
                    let remark = if let Some(Err(error)) = &node.ending { Some(&*error.message) } else { row.remark() };
                    text.extend(remark.map(|remark| self.aside(&branches, remark)));
                }
            }
        }
        text
    }
}

/// A node's edges, last first, each with what is drawn before its first line and before the others.
fn branches(tree: &StateTree, node: usize, drawn: &str, levels: usize) -> Vec<(Edge, String, String)> {
    let edges = tree.shown_edges(node);
    let is_straight = edges.len() == 1;
    let kept: String = drawn.chars().take(3 * levels).collect();
    let branch = |(from_last, edge)| match from_last {
        _ if is_straight => (edge, drawn.to_owned(), drawn.to_owned()),
        0 => (edge, format!("{kept}└─ "), format!("{kept}   ")),
        _ => (edge, format!("{kept}├─ "), format!("{kept}│  ")),
    };
    edges.into_iter().rev().enumerate().map(branch).collect()
}
