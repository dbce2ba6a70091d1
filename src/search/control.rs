//! The search's loop: tasks, choices and suspensions.

use super::goal::GoalId;
use super::store::{Node, NodeKind, Solved, StoreMark, Unsolved};
use super::task::Task;
use super::{Search, SearchMode};
use crate::language::judgment::JudgmentKind;
use crate::syntax::Diagnostic;

struct Pending<'s> {
    task: Task<'s>,
    goal: GoalId,
    /// The number of the next task in its list, counting from 1.
    next: u32,
}

pub struct Suspension<'s> {
    pub task: Task<'s>,
    pub goal: GoalId,
    /// Unset until it is woken. It is in the store so that backtracking restores it.
    token: Node,
}

/// The lengths of all that grows during a search.
#[derive(Clone, Copy, Default)]
struct SearchMark {
    store: StoreMark,
    pending: usize,
    next: u32,
    suspensions: usize,
    goals: usize,
    environments: usize,
    hypotheses: usize,
    set_aside: usize,
    resumed: usize,
}

#[derive(Default)]
pub struct Agenda<'s> {
    pending: Vec<Pending<'s>>,
    next: u32,
    choices: Vec<(SearchMark, GoalId, Task<'s>)>,
    pub suspensions: Vec<Suspension<'s>>,
    /// How many of the goals that were set aside have been taken up.
    pub resumed: usize,
    start: SearchMark,
    work: usize,
    has_answered: bool,
    /// How often one branch may use rules that lead back to their own inputs, and whether that has stopped one.
    pub circles: (u32, bool),
}

pub struct DeadEnd<'s> {
    pub goal: GoalId,
    pub task: Task<'s>,
    pub stop: Unsolved,
    /// How many goals there were, and how many tasks had been done.
    progress: usize,
    work: usize,
}

impl Agenda<'_> {
    pub fn clear(&mut self) {
        self.pending.clear();
        self.choices.clear();
        self.suspensions.clear();
        (self.next, self.resumed, self.work, self.has_answered, self.circles) = (0, 0, 0, false, (0, false));
    }

    pub fn choices(&self) -> usize {
        self.choices.len()
    }
}

impl<'s> Search<'s> {
    pub(super) fn begin(&mut self, goal: GoalId, task: Task<'s>) {
        self.push(GoalId::QUESTION, Task::Finish);
        self.push(goal, task);
        self.agenda.start = self.checkpoint();
    }

    /// Finds the first derivation, or the next. Every one is found in the end, if the search does not meet its limit.
    pub fn next_answer(&mut self) -> Result<bool, Diagnostic> {
        let mut may_go_on = !std::mem::replace(&mut self.agenda.has_answered, true) || self.backtrack();
        loop {
            if may_go_on && self.run(usize::MAX)? {
                // One that needs fewer circles has been given already.
                if self.goals.iter().any(|goal| goal.circles == self.agenda.circles.0) {
                    return Ok(true);
                }
                may_go_on = self.backtrack();
            } else if self.agenda.circles.1 {
                (self.agenda.circles, self.failure, may_go_on) = ((self.agenda.circles.0 + 1, false), None, true);
                self.restart();
            } else {
                return Ok(false);
            }
        }
    }

    pub(super) fn restart(&mut self) {
        self.agenda.choices.clear();
        self.restore(self.agenda.start);
    }

    /// Puts the search back as it was at its furthest failure, by running it again.
    pub(super) fn revisit_failure(&mut self) -> Result<Option<DeadEnd<'s>>, Diagnostic> {
        if let Some(work) = self.failure.take().map(|failure| failure.work) {
            (self.agenda.work, self.agenda.circles) = (0, (0, false));
            self.restart();
            while !self.run(work)? && self.agenda.work < work && self.agenda.circles.1 {
                (self.agenda.circles, self.failure) = ((self.agenda.circles.0 + 1, false), None);
                self.restart();
            }
        }
        Ok(self.failure.take())
    }

    /// Stops at a failure once this many tasks have been done.
    fn run(&mut self, last: usize) -> Result<bool, Diagnostic> {
        while let Some((goal, task)) = self.pop() {
            self.agenda.work += 1;
            if self.agenda.work > self.limit || self.store.size() > self.cx.limits.size {
                return if matches!(self.mode, SearchMode::Backward(_)) { Ok(false) } else { Err(self.too_long(goal)) };
            }
            self.cx.limits.signal.poll()?;
            match self.perform(goal, &task) {
                Ok(()) => {}
                Err(Unsolved::Waits) => self.suspend(goal, task),
                Err(Unsolved::Error(error)) => return Err(*error),
                Err(stop) => {
                    self.store.awaited.clear();
                    self.note_failure(goal, task, stop);
                    if self.agenda.work >= last || !self.backtrack() {
                        return Ok(false);
                    }
                }
            }
            self.schedule(goal);
        }
        Ok(true)
    }

    fn perform(&mut self, goal: GoalId, task: &Task<'s>) -> Solved {
        match *task {
            Task::Prove => self.prove(goal),
            Task::Try(first) => self.try_rules(goal, first),
            Task::Guess(ref rules) => self.guess(goal, rules.clone()),
            Task::Branch(forking) => self.branch(goal, forking),
            Task::Commit(choice) => self.commit(goal, choice),
            Task::Premises(rule, index, site) => {
                if index + 1 < rule.premises.len() {
                    self.push(goal, Task::Premises(rule, index + 1, site));
                }
                rule.premises.get(index).into_iter().for_each(|one| self.push(goal, Task::Premise(one, 0, site)));
                Ok(())
            }
            Task::Premise(premise, turn, site) => self.premise(goal, premise, turn, site),
            Task::Conclude(rule, site) => self.conclude(goal, rule, site),
            Task::Solve(ref constraint) => self.solve(goal, constraint),
            Task::Resume => {
                self.resume();
                Ok(())
            }
            Task::Refute(premise, site) => self.refute(goal, premise, site),
            Task::Refuted(choice) => {
                self.cut(choice);
                Err(Unsolved::Differs)
            }
            Task::Answer(ref answers, first) => self.answer(goal, answers, first),
            Task::Default(suspension) => self.default(suspension),
            Task::Fill(unknown) => self.fill(unknown),
            Task::Finish => {
                self.finish();
                Ok(())
            }
            Task::Nothing => Ok(()),
        }
    }

    pub(super) fn push(&mut self, goal: GoalId, task: Task<'s>) {
        self.agenda.pending.push(Pending { task, goal, next: self.agenda.next });
        self.agenda.next = self.agenda.pending.len() as u32;
    }

    /// A task that some choice may come back to stays where it is.
    fn pop(&mut self) -> Option<(GoalId, Task<'s>)> {
        let agenda = &mut self.agenda;
        let index = (agenda.next as usize).checked_sub(1)?;
        let kept = agenda.choices.last().map_or(agenda.start.pending, |(checkpoint, ..)| checkpoint.pending);
        agenda.next = agenda.pending[index].next;
        if index < kept {
            return Some((agenda.pending[index].goal, agenda.pending[index].task.clone()));
        }
        agenda.pending.truncate(index + 1);
        agenda.pending.pop().map(|one| (one.goal, one.task))
    }

    /// The constraints that a task has made come next, in order, after the tasks that it has woken.
    fn schedule(&mut self, goal: GoalId) {
        while let Some(constraint) = self.store.deferred.pop() {
            self.push(goal, Task::Solve(constraint));
        }
        self.store.woken.sort_unstable();
        while let Some(number) = self.store.woken.pop() {
            if let Some((goal, task)) = self.wake(number as usize) {
                self.push(goal, task);
            }
        }
    }

    pub(super) fn suspend(&mut self, goal: GoalId, task: Task<'s>) {
        self.store.watch_awaited(self.agenda.suspensions.len() as u32);
        self.agenda.suspensions.push(Suspension { task, goal, token: self.store.add(NodeKind::Unset) });
    }

    pub(super) fn is_waiting(&self, suspension: &Suspension) -> bool {
        matches!(self.store.kind(suspension.token), NodeKind::Unset)
    }

    /// The suspensions from this one on that have not been woken, with their numbers.
    pub(super) fn waiting(&self, first: usize) -> impl Iterator<Item = (usize, &Suspension<'s>)> {
        (first..).zip(&self.agenda.suspensions[first..]).filter(|(_, one)| self.is_waiting(one))
    }

    pub(super) fn wake(&mut self, number: usize) -> Option<(GoalId, Task<'s>)> {
        let suspension = self.agenda.suspensions.get(number).filter(|one| self.is_waiting(one))?;
        let (token, woken) = (suspension.token, (suspension.goal, suspension.task.clone()));
        let spent = self.store.list(&[]);
        self.store.link(token, spent);
        Some(woken)
    }

    fn checkpoint(&mut self) -> SearchMark {
        SearchMark {
            store: self.store.mark(),
            pending: self.agenda.pending.len(),
            next: self.agenda.next,
            suspensions: self.agenda.suspensions.len(),
            goals: self.goals.len(),
            environments: self.environments.len(),
            hypotheses: self.hypotheses.len(),
            set_aside: self.set_aside.len(),
            resumed: self.agenda.resumed,
        }
    }

    fn restore(&mut self, checkpoint: SearchMark) {
        self.store.undo(checkpoint.store);
        self.cut(self.agenda.choices.len());
        self.agenda.pending.truncate(checkpoint.pending);
        self.agenda.suspensions.truncate(checkpoint.suspensions);
        (self.agenda.next, self.agenda.resumed) = (checkpoint.next, checkpoint.resumed);
        self.goals.truncate(checkpoint.goals);
        self.environments.truncate(checkpoint.environments);
        self.hypotheses.truncate(checkpoint.hypotheses);
        self.set_aside.truncate(checkpoint.set_aside);
    }

    /// If what comes next fails, this task is done in its place.
    pub(super) fn or_else(&mut self, goal: GoalId, task: Task<'s>) {
        let checkpoint = self.checkpoint();
        self.agenda.choices.push((checkpoint, goal, task));
    }

    /// Drops the later choices, as Prolog's cut does, and keeps this many.
    pub(super) fn cut(&mut self, choices: usize) {
        self.agenda.choices.truncate(choices);
        self.store
            .protect(self.agenda.choices.last().map_or(self.agenda.start.store, |(checkpoint, ..)| checkpoint.store));
    }

    fn backtrack(&mut self) -> bool {
        let Some((checkpoint, goal, task)) = self.agenda.choices.pop() else { return false };
        self.restore(checkpoint);
        self.push(goal, task);
        true
    }

    /// Returns to a choice, and takes neither way.
    pub(super) fn abandon(&mut self, choice: usize) {
        let checkpoint = self.agenda.choices[choice].0;
        self.agenda.choices.truncate(choice);
        self.restore(checkpoint);
    }

    /// The unknowns from before a choice that have been solved since, and whether anything has had to wait.
    pub(super) fn assumed_since(&self, choice: usize) -> (Vec<Node>, bool) {
        let checkpoint = &self.agenda.choices[choice].0;
        (self.store.learnt_since(checkpoint.store).collect(), self.waiting(checkpoint.suspensions).next().is_some())
    }

    fn note_failure(&mut self, goal: GoalId, task: Task<'s>, stop: Unsolved) {
        let (failed, progress) = (&self.goals[goal.index()], self.goals.len());
        let is_news = match (&task, &stop) {
            _ if matches!(self.mode, SearchMode::Backward(_)) => false,
            (Task::Refuted(_), _) | (_, Unsolved::NoRule | Unsolved::Undetermined) => {
                !self.goals[failed.parent.index()].is_quiet
            }
            (Task::Try(_) | Task::Prove, Unsolved::Differs | Unsolved::Circular) if self.has_another_rule(goal) => {
                false
            }
            _ => !failed.is_quiet,
        };
        // A goal that decides has no other derivation, so its failure stands whatever came before.
        let is_furthest = |earlier: &DeadEnd| {
            progress > earlier.progress
                || (progress == earlier.progress && !matches!(task, Task::Try(_) | Task::Prove))
                || matches!(failed.kind(), JudgmentKind::Typing | JudgmentKind::Subtyping)
        };
        if is_news && self.failure.as_ref().is_none_or(is_furthest) {
            self.failure = Some(DeadEnd { goal, task, stop, progress, work: self.agenda.work });
        }
    }

    fn has_another_rule(&self, goal: GoalId) -> bool {
        matches!(self.agenda.choices.last(), Some((_, own, Task::Try(_))) if *own == goal)
    }
}
