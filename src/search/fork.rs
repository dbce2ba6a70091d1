//! Rules that begin alike, as the two for `if` do. What they share is proved once, and only then is one of them chosen.
//! Otherwise a condition within a condition would take twice as long at each level.

use super::Search;
use super::goal::{GoalId, Justification};
use super::store::{Node, Solved, Unsolved};
use super::task::{Forking, Task};
use crate::language::Pattern;
use crate::language::judgment::{AntecedentKind, InferenceRule, SharedPrefix};

impl<'s> Search<'s> {
    pub(super) fn begin_fork(&mut self, goal: GoalId, fork: &'s SharedPrefix, first: usize) -> Solved {
        let rule = &self[goal].rules()[first];
        let site = self.store.new_site(rule.variables.len());
        self[goal].by = Justification::Rule(rule);
        self.match_conclusion(goal, rule, site, false)?;
        self.push(goal, Task::Branch(Forking { fork, rule: first, site, test: None }));
        rule.premises[..fork.premises]
            .iter()
            .rev()
            .for_each(|premise| self.push(goal, Task::Premise(premise, 0, site)));
        Ok(())
    }

    pub(super) fn branch(&mut self, goal: GoalId, forking: Forking<'s>) -> Solved {
        let (Forking { fork, site, test, .. }, rules) = (forking, self[goal].rules());
        if fork.has_a_test && test.is_none() {
            let test = self.test_goal(goal, &rules[forking.rule].premises[fork.premises], site)?;
            self.push(goal, Task::Branch(Forking { test: Some(test), ..forking }));
            self.push(test, Task::Prove);
            return Ok(());
        }
        let mut candidates = (forking.rule..fork.rules.end).filter(|&at| {
            let passes = |test| {
                self.outputs_of_the_test(&rules[at], fork, test)
                    .all(|(pattern, node)| self.store.may_match(pattern, node))
            };
            self.may_apply(goal, &rules[at]) && test.is_none_or(passes)
        });
        let (at, next) = (candidates.next().ok_or(Unsolved::NoRule)?, candidates.next());
        if let Some(rule) = next {
            self.or_else(goal, Task::Branch(Forking { rule, ..forking }));
        }
        let (rule, own) = (&rules[at], self.store.new_site(rules[at].variables.len()));
        self[goal].by = Justification::Rule(rule);
        for (index, variable) in rule.variables[..fork.variables].iter().enumerate() {
            let value = self.store.value_of(site.variable(index), variable.class, true);
            self.store.link(own.variable(index), value);
        }
        let outputs: smallvec::SmallVec<[_; 2]> =
            test.into_iter().flat_map(|test| self.outputs_of_the_test(rule, fork, test)).collect();
        outputs.into_iter().try_for_each(|(pattern, node)| self.store.match_pattern(pattern, node, own))?;
        self.continue_with(goal, rule, own, fork.premises + usize::from(fork.has_a_test))
    }

    /// A rule's pattern for each output of the test, and that output.
    fn outputs_of_the_test(
        &self,
        rule: &'s InferenceRule,
        fork: &SharedPrefix,
        test: GoalId,
    ) -> impl Iterator<Item = (&'s Pattern, Node)> {
        let premise = &rule.premises[fork.premises];
        let judgment =
            if let AntecedentKind::Holds(index) = premise.kind { self.cx.language.judgments.get(index) } else { None };
        let positions = judgment.into_iter().flat_map(|judgment| judgment.positions());
        let all = premise.arguments().iter().zip(self.arguments(test).iter().copied());
        all.zip(positions).filter(|(_, (_, is_output))| *is_output).map(|(output, _)| output)
    }
}
