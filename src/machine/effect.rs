//! What a step does besides replacing its redex.

use super::{Machine, Pause};
use crate::rewrite::{Effect, Path};
use crate::term::Term;

impl Machine<'_> {
    /// Gives the error that ends the run, if one is raised.
    pub(super) fn perform(&mut self, effects: &[Effect]) -> Option<Pause> {
        for effect in effects {
            let read =
                |paths: &[Path]| paths.iter().map(|path| path.get(&self.registers()).clone()).collect::<Vec<_>>();
            match effect {
                Effect::Set { cell, content } => {
                    let Term::Cell(cell) = cell.get(&self.registers()).clone() else {
                        unreachable!("a rule checks its cell")
                    };
                    let content = content.get(&self.registers()).clone();
                    if let Some(journal) = &mut self.journal {
                        journal.note(&cell);
                    }
                    if let Some(assigned) = &mut self.assigned {
                        assigned.push(cell.clone());
                    }
                    // Only assignment can close a cycle.
                    let may_close_a_cycle = !content.is_literal();
                    cell.set(content);
                    if may_close_a_cycle {
                        self.collector.watch(&cell);
                    }
                }
                Effect::Print(paths) => {
                    let mut terms = read(paths);
                    self.printed.append(&mut terms);
                }
                Effect::Error(paths) => {
                    let culprit =
                        self.culprit.as_ref().filter(|(step, ..)| step + 1 == self.steps).map(|(.., span)| *span);
                    return Some(Pause::Raised(read(paths), self.span().or(culprit.unwrap_or_default())));
                }
            }
        }
        None
    }
}
