//! The end of a search: what still waits is settled by a default, or is a failure.

use super::control::Suspension;
use super::goal::GoalId;
use super::store::{Constraint, Solved, Unsolved};
use super::task::Task;
use super::{Search, SearchMode};
use crate::language::judgment::JudgmentKind;

impl Search<'_> {
    /// A subtyping with a lower bound goes before one without.
    pub(super) fn finish(&mut self) {
        let urgency = |(_, one): &(usize, &Suspension)| match (&one.task, &self.goals[one.goal.index()]) {
            (Task::Prove, goal) if goal.kind() == JudgmentKind::Subtyping => {
                Some(u8::from(self.store.as_unknown(self.store.item(goal.arguments, 0)).is_some()))
            }
            (&Task::Solve(Constraint::Substitute { body, result, .. }), _)
                if !self.store.is_same_atom(body, result) =>
            {
                Some(2)
            }
            (Task::Solve(Constraint::Substitute { .. } | Constraint::Unequal(..)), _) => None,
            (Task::Solve(Constraint::Member(..) | Constraint::Absent(..)), _) => None,
            _ => Some(3),
        };
        let least = self.waiting(0).filter_map(|one| urgency(&one)).min();
        let batch = self.waiting(0).filter(|one| least.is_some() && urgency(one) == least);
        let mut tasks: Vec<_> = batch.map(|(number, one)| (one.goal, Task::Default(number))).collect();
        match self.mode {
            SearchMode::Sample(_) => return,
            SearchMode::Backward(_) if least.is_none_or(|least| least == 3) => {
                let unknowns = self.unfilled();
                if !unknowns.is_empty() {
                    tasks = unknowns.into_iter().map(|unknown| (GoalId::QUESTION, Task::Fill(unknown))).collect();
                }
            }
            _ => {}
        }
        if !tasks.is_empty() {
            self.push(GoalId::QUESTION, Task::Finish);
            tasks.into_iter().rev().for_each(|(goal, task)| self.push(goal, task));
        }
    }

    /// An unknown that only has bounds is taken to be one, and one that is substituted into not to have the variable.
    pub(super) fn default(&mut self, number: usize) -> Solved {
        let suspension = &self.agenda.suspensions[number];
        let goal = suspension.goal;
        match suspension.task {
            _ if !self.is_waiting(suspension) => Ok(()),
            Task::Prove if self.goals[goal.index()].kind() == JudgmentKind::Subtyping => {
                self.wake(number);
                self.without_a_rule(goal)
            }
            Task::Solve(Constraint::Substitute { body, result, .. }) => self.store.unify(body, result),
            _ => Err(Unsolved::Undetermined),
        }
    }
}
