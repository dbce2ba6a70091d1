//! The shortest path to a state that fails. The search is breadth first, so it is the way that the state was found.

use super::{Fork, StateTree};
use crate::semantics::Wanted;
use crate::syntax::{Diagnostic, plural};
use crate::trace::walker::{AppliedRule, Walker};

/// Of a longer path, only so many of the last steps are spelled out.
const MAX_STEPS: usize = 100;

impl StateTree {
    /// Marks the path to the nearest failure, and takes it again from `first`, the first node's forks, to describe it.
    pub(super) fn find_shortest_path(&mut self, walker: &mut Walker, first: Start) -> Result<(), Diagnostic> {
        let Some(end) = self.nodes.iter().position(|node| matches!(node.ending, Some(Err(_)))) else { return Ok(()) };
        let mut path: Vec<usize> =
            std::iter::successors(Some(end), |&node| Some(self.nodes[node].found_by?.0)).collect();
        path.reverse();
        let is_drawn = |node: &usize| *node == 0 || *node == end || self.nodes[*node].shown.is_some();
        let drawn: Vec<usize> = path.iter().copied().filter(is_drawn).collect();
        drawn.windows(2).for_each(|pair| self.nodes[pair[0]].next_on_path = Some(pair[1]));

        let Start { text, mut forks } = first;
        let mut lines = vec![(String::new(), text)];
        walker.budget.left = u64::MAX;
        for (_, fork) in path.iter().filter_map(|&node| self.nodes[node].found_by) {
            walker.machine.resume(&forks[fork]);
            let rule = AppliedRule::next_in(&walker.machine).map_or(String::new(), |rule| format!("{rule} →"));
            walker.advance();
            lines.push((rule, text_of_state(walker)?));
            forks = walker.machine.fork();
        }
        self.failure = Some((end, described(lines)));
        Ok(())
    }
}

/// The first state of a tree.
pub(super) struct Start {
    text: String,
    forks: Vec<Fork>,
}

impl Start {
    pub fn of(walker: &mut Walker) -> Result<Start, Diagnostic> {
        Ok(Start { text: text_of_state(walker)?, forks: walker.machine.fork() })
    }
}

/// The whole term whatever the view, so that the path has no gaps, and the cells that it leads to.
fn text_of_state(walker: &mut Walker) -> Result<String, Diagnostic> {
    let cx = walker.machine.cx;
    walker.printer.forget_frames();
    let Some(state) = walker.printer.state(&walker.machine, Wanted::Any)? else { return Ok(String::new()) };
    let cells = walker.printer.cells_of(&state)?;
    let cells: Vec<String> = cells.iter().map(|(name, content)| format!("{name} = {}", cx.text(content))).collect();
    let term = cx.text(&state.term.whole());
    Ok(if cells.is_empty() { term } else { format!("{term}  where {}", cells.join(", ")) })
}

fn described(mut lines: Vec<(String, String)>) -> String {
    let steps = lines.len() - 1;
    if steps > MAX_STEPS {
        lines.splice(1..=steps - MAX_STEPS, [(String::new(), "⋯".to_owned())]);
    }
    let width = lines.iter().map(|(rule, _)| rule.chars().count()).max().unwrap_or(0);
    let lines = lines.iter().map(|(rule, state)| format!("\n{rule:>width$} {state}"));
    format!("the shortest path to it has {}:{}", plural(steps, "step"), lines.collect::<String>())
}
