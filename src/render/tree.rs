//! The tree of a nondeterministic run. A state that is reached again is not followed again.

use super::{Format, Steps};
use crate::trace::{Edge, Tree};

/// Deeper branches are drawn no further to the right.
const MAX_LEVELS: usize = 24;

impl Steps<'_> {
    pub(super) fn tree(&self, tree: &Tree) -> String {
        let (mut text, mut seen) = (String::new(), vec![false; tree.nodes.len()]);
        seen[0] = true;
        let mut pending = branches(tree, 0, "");
        while let Some((edge, first, later)) = pending.pop() {
            let (node, is_new) = (&tree.nodes[edge.to], !std::mem::replace(&mut seen[edge.to], true));
            match (self.format, &node.shown) {
                (Format::Lines, Some(shown)) if is_new => text += &format!("{}\n", shown.term),
                (Format::Lines, _) => {}
                (_, shown) => {
                    text += &self.step(edge.rule, shown.as_ref(), &edge.output, (&first, &later));
                    let branches = if shown.is_some() { later.clone() + "  " } else { first };
                    match &node.ending {
                        Some(Err(fault)) => text += &self.aside(&branches, &fault.message),
                        None if !is_new => text += &self.aside(&branches, "as above"),
                        None if node.edges.is_empty() => {
                            text += &self.aside(&branches, if node.is_explored { "no outcome" } else { "not explored" })
                        }
                        _ => {}
                    }
                }
            }
            if is_new {
                pending.extend(branches(tree, edge.to, &later));
            }
        }
        text
    }
}

/// A node's edges, last first, each with what is drawn before its first line and before the others.
fn branches(tree: &Tree, node: usize, drawn: &str) -> Vec<(Edge, String, String)> {
    let edges = tree.shown_edges(node);
    let is_straight = edges.len() == 1;
    let kept: String = drawn.chars().take(3 * MAX_LEVELS).collect();
    let branch = |(from_last, edge)| match from_last {
        _ if is_straight => (edge, drawn.to_owned(), drawn.to_owned()),
        0 => (edge, format!("{kept}└─ "), format!("{kept}   ")),
        _ => (edge, format!("{kept}├─ "), format!("{kept}│  ")),
    };
    edges.into_iter().rev().enumerate().map(branch).collect()
}
