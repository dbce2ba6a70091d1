//! How a rule is chosen for a goal, and applied to it.

use super::goal::{GoalId, Justification};
use super::store::{Constraint, Node, NodeKind, Site, Solved, UnknownRole, Unsolved};
use super::task::Task;
use super::{Search, SearchMode};
use crate::language::Language;
use crate::language::judgment::{InferenceRule, Judgment, JudgmentKind};

impl<'s> Search<'s> {
    pub(super) fn prove(&mut self, goal: GoalId) -> Solved {
        let kind = self[goal].kind();
        if kind == JudgmentKind::External {
            return self.ask_outside(goal);
        }
        // A subject that a call gives was not known when the goal was made.
        let span = self.subject(goal).and_then(|subject| self.store.source(subject)).map(|(_, span)| *span);
        if let Some(span) = span.filter(|span| span.or(self[goal].span) != self[goal].span) {
            (self[goal].span, self[goal].unfoldings) = (span, 0);
        }
        if kind == JudgmentKind::Typing && self.sets_aside(goal) {
            return Ok(());
        }
        if self.subject(goal).is_some_and(|subject| self.store.as_use(subject).is_some()) {
            return self.unfold(goal);
        }
        if kind == JudgmentKind::Typing && self.is_assumed(goal)? {
            return Ok(());
        }
        if self[goal].budget.is_some() {
            return self.guess_a_rule(goal);
        }
        match (kind, self.arguments(goal)) {
            (JudgmentKind::Subtyping, &[lower, upper]) if self.store.root(lower) == self.store.root(upper) => {
                return self.without_a_rule(goal);
            }
            (JudgmentKind::Declared | JudgmentKind::Typing, _) => self.await_inputs(goal)?,
            _ => {}
        }
        self.try_rules(goal, 0)
    }

    /// Rules would enumerate an input that is wholly unknown, if they look into it. Only a type is left for them to find.
    fn await_inputs(&mut self, goal: GoalId) -> Solved {
        let Some(judgment) = self[goal].judgment else { return Ok(()) };
        let is_sample = matches!(self.mode, SearchMode::Sample(_));
        for (at, ((var, is_output), &node)) in judgment.positions().zip(self.arguments(goal)).enumerate() {
            let looks_into_it = |rule: &InferenceRule| {
                rule.conclusion[at].as_var().is_none_or(|own| own.class != var.class) && self.may_apply(goal, rule)
            };
            if !is_output
                && self.store.as_unknown(node).is_some()
                && (is_sample || !self.cx.language.types.classes.contains(&var.class))
                && (judgment.subject == Some(at) || !is_sample || judgment.rules.iter().any(looks_into_it))
            {
                return self.store.wait_for(node);
            }
        }
        if is_sample && self.repeats_an_ancestor(goal) { Err(Unsolved::Waits) } else { Ok(()) }
    }

    pub(super) fn may_apply(&self, goal: GoalId, rule: &InferenceRule) -> bool {
        let compared =
            if self[goal].decides() && self[goal].kind() != JudgmentKind::Subtyping { 1 } else { usize::MAX };
        let mut pairs = rule.conclusion.iter().zip(self.arguments(goal)).take(compared);
        pairs.all(|(pattern, &node)| self.store.may_match(pattern, node))
    }

    pub(super) fn try_rules(&mut self, goal: GoalId, first: usize) -> Solved {
        let rules = self[goal].rules();
        // A free variable has a type only by a rule that names it.
        let is_named = self[goal].kind() == JudgmentKind::Typing && self.is_a_variable(self.arguments(goal)[0]);
        let may_apply = |&at: &usize| {
            self.may_apply(goal, &rules[at]) && !(is_named && rules[at].conclusion[0].as_name().is_none())
        };
        let Some(at) = (first..rules.len()).find(may_apply) else { return self.without_a_rule(goal) };
        let forks = self[goal]
            .judgment
            .filter(|_| matches!(self.mode, SearchMode::Forward))
            .map_or(&[][..], |judgment| &judgment.forks);
        let fork = forks
            .iter()
            .find(|fork| fork.rules.contains(&at) && (at + 1..fork.rules.end).any(|other| may_apply(&other)));
        let later = fork.map_or(at + 1, |fork| fork.rules.end);
        let next = if self[goal].decides() { Some(later) } else { (later..rules.len()).find(may_apply) };
        if let Some(next) = next {
            self.or_else(goal, Task::Try(next));
        }
        match fork {
            Some(fork) => self.begin_fork(goal, fork, at),
            None if self[goal].decides() => self.decide_by(goal, &rules[at]),
            None => self.apply(goal, &rules[at]),
        }
    }

    pub(super) fn without_a_rule(&mut self, goal: GoalId) -> Solved {
        let (JudgmentKind::Subtyping, &[lower, upper]) = (self[goal].kind(), self.arguments(goal)) else {
            return Err(Unsolved::NoRule);
        };
        self[goal].by = Justification::Axiom("equal");
        self.push(goal, Task::Solve(Constraint::Equal(lower, upper)));
        Ok(())
    }

    /// Matches the inputs of a rule's conclusion, or its outputs.
    pub(super) fn match_conclusion(
        &mut self,
        goal: GoalId,
        rule: &'s InferenceRule,
        site: Site,
        outputs: bool,
    ) -> Solved {
        let positions = self[goal].judgment.into_iter().flat_map(Judgment::positions).enumerate();
        for (at, (var, _)) in positions.filter(|(_, (_, is_output))| *is_output == outputs) {
            self.store.match_argument(&rule.conclusion[at], self.arguments(goal)[at], var.class, site)?;
        }
        Ok(())
    }

    pub(super) fn apply(&mut self, goal: GoalId, rule: &'s InferenceRule) -> Solved {
        let site = self.store.new_site(rule.variables.len());
        self[goal].by = Justification::Rule(rule);
        self.match_conclusion(goal, rule, site, false)?;
        self.continue_with(goal, rule, site, 0)
    }

    /// Unifies the conclusion's outputs with the goal's, and goes on from this premise. The conclusion's calls, and its
    /// lists that are yet unknown, come last.
    pub(super) fn continue_with(
        &mut self,
        goal: GoalId,
        rule: &'s InferenceRule,
        site: Site,
        premise: usize,
    ) -> Solved {
        self.match_conclusion(goal, rule, site, true)?;
        for at in (0..self.store.deferred.len()).rev() {
            let is_late = match self.store.deferred[at] {
                Constraint::Fits(list, ..) | Constraint::Decomposes(list, ..) => self.store.as_unknown(list).is_some(),
                ref other => matches!(other, Constraint::Call(..)),
            };
            if is_late {
                let constraint = self.store.deferred.remove(at);
                if self[goal].budget.is_some() {
                    self.guess_the_body(&constraint)?;
                }
                self.push(goal, Task::Solve(constraint));
            }
        }
        if premise < rule.premises.len() {
            self.push(goal, Task::Premises(rule, premise, site));
        }
        Ok(())
    }

    /// A type rule is chosen by its inputs. A metafunction's clause is chosen only once it has given a result.
    fn decide_by(&mut self, goal: GoalId, rule: &'s InferenceRule) -> Solved {
        let (choice, mut site) = (self.agenda.choices() - 1, self.store.new_site(rule.variables.len()));
        self[goal].by = Justification::Rule(rule);
        self.match_conclusion(goal, rule, site, false)?;
        if self.is_blocked(goal, choice) {
            return Ok(());
        }
        self.allow_unfolding(goal, rule)?;
        let (kind, is_matched) = (self[goal].kind(), self.store.deferred.is_empty());
        if kind == JudgmentKind::Function {
            let (result, wanted) = (self.store.unknown(Language::ANY, UnknownRole::Plain), self.arguments(goal)[1]);
            self.push(self[goal].parent, Task::Solve(Constraint::Equal(result, wanted)));
            self.push(goal, Task::Commit(choice));
            self.store.link(site.variable(rule.variables.len() - 1), result);
        } else {
            site.agreeing = Some(rule.matched as u16);
        }
        if kind != JudgmentKind::Subtyping {
            self.push(goal, Task::Conclude(rule, site));
        }
        self.push(goal, Task::Premises(rule, 0, site));
        match kind {
            JudgmentKind::Function => {}
            _ if is_matched => self.commit(goal, choice)?,
            _ => self.push(goal, Task::Commit(choice)),
        }
        if kind == JudgmentKind::Typing { self.check_annotations(goal, rule, site) } else { Ok(()) }
    }

    pub(super) fn commit(&mut self, goal: GoalId, choice: usize) -> Solved {
        if !self.is_blocked(goal, choice) && !self.is_a_case(goal, choice) {
            self.cut(choice);
            self.note_applied(goal);
        }
        Ok(())
    }

    /// If a rule has matched only by assuming something of an unknown, it is taken back and the goal waits.
    fn is_blocked(&mut self, goal: GoalId, choice: usize) -> bool {
        let (assumed, has_waited) = self.assumed_since(choice);
        if (assumed.is_empty() && !has_waited) || self.is_a_case(goal, choice) {
            return false;
        }
        self.abandon(choice);
        self.store.awaited =
            if has_waited { self.store.unknowns_in(&self.inputs(goal).collect::<Vec<_>>()) } else { assumed };
        self.suspend(goal, Task::Prove);
        true
    }

    /// A sample use has a rule for each type rule that its arguments could choose.
    fn is_a_case(&self, goal: GoalId, choice: usize) -> bool {
        matches!(self.mode, SearchMode::Sample(_)) && self[goal].kind() == JudgmentKind::Typing && {
            let (assumed, has_waited) = self.assumed_since(choice);
            has_waited || !assumed.is_empty()
        }
    }

    pub(super) fn conclude(&mut self, goal: GoalId, rule: &'s InferenceRule, site: Site) -> Solved {
        let found = self.store.build(&rule.conclusion[1], site)?;
        if self[goal].kind() == JudgmentKind::Function {
            return self.store.unify(found, site.variable(rule.variables.len() - 1));
        }
        self.push(goal, Task::Solve(Constraint::Equal(found, self.arguments(goal)[1])));
        self.define(goal, rule, site)
    }

    pub(super) fn is_a_variable(&self, node: Node) -> bool {
        match self.store.kind(node) {
            NodeKind::Name(name) => !self.cx.language.is_reserved(name.symbol()),
            kind => matches!(kind, NodeKind::Variable(..)),
        }
    }
}
