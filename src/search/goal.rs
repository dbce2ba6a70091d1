//! The instances of judgments that a derivation is made of.

use std::ops::{Index, IndexMut};

use super::Search;
use super::store::{Items, Node};
use crate::language::judgment::{InferenceRule, Judgment, JudgmentKind};
use crate::term::{Span, SugarId};

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub struct GoalId(u32);

/// An instance of a judgment that is to be proved.
#[derive(Clone)]
pub struct Goal<'s> {
    /// `None` for the question.
    pub judgment: Option<&'s Judgment>,
    pub arguments: Items,
    pub parent: GoalId,
    pub by: Justification<'s>,
    /// That of its subject. A term that a sugar or a rule made has the span of the form that it was made from.
    pub span: Span,
    /// The expansions and rules that have made its subject, since the last term that the user wrote.
    pub unfoldings: u32,
    /// The outermost use whose expansion it is about.
    pub within: Option<GoalId>,
    pub environment: u32,
    pub hypothesis: Option<u32>,
    /// How many suspensions there were when it was made.
    pub suspensions: u32,
    /// How many rules above it have led back to their own inputs.
    pub circles: u32,
    /// Whether its failure is no error, because it is under a metafunction or a negation.
    pub is_quiet: bool,
    /// If a rule is to be chosen at random: how large its derivation should be.
    pub budget: Option<i32>,
}

#[derive(Clone, Copy)]
pub enum Justification<'s> {
    /// The goal has no justification yet, or another goal stands for it.
    None,
    Rule(&'s InferenceRule),
    Sugar(SugarId),
    /// The environment gives the variable its type, or the two types are equal.
    Axiom(&'static str),
}

impl GoalId {
    pub const QUESTION: GoalId = GoalId(0);

    pub fn at(index: usize) -> GoalId {
        GoalId(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl<'s> Index<GoalId> for Search<'s> {
    type Output = Goal<'s>;

    fn index(&self, goal: GoalId) -> &Goal<'s> {
        &self.goals[goal.index()]
    }
}

impl IndexMut<GoalId> for Search<'_> {
    fn index_mut(&mut self, goal: GoalId) -> &mut Self::Output {
        &mut self.goals[goal.index()]
    }
}

impl<'s> Goal<'s> {
    pub fn question() -> Goal<'s> {
        Goal {
            judgment: None,
            arguments: Items::default(),
            parent: GoalId::QUESTION,
            by: Justification::None,
            span: Span::NONE,
            unfoldings: 0,
            within: None,
            environment: 0,
            hypothesis: None,
            suspensions: 0,
            circles: 0,
            is_quiet: false,
            budget: None,
        }
    }

    pub fn kind(&self) -> JudgmentKind {
        self.judgment.map_or(JudgmentKind::Declared, |judgment| judgment.kind)
    }

    pub fn rules(&self) -> &'s [InferenceRule] {
        self.judgment.map_or(&[], |judgment| &judgment.rules)
    }

    /// Whether only the first rule that matches is used.
    pub fn decides(&self) -> bool {
        self.kind() != JudgmentKind::Declared && self.budget.is_none()
    }
}

impl<'s> Search<'s> {
    pub(super) fn add_goal(&mut self, parent: GoalId, judgment: &'s Judgment, arguments: &[Node]) -> GoalId {
        let above = &self[parent];
        let first = (judgment.kind == JudgmentKind::Declared && parent == GoalId::QUESTION).then_some(0);
        let source = judgment.subject.or(first).and_then(|at| self.store.source(arguments[at]));
        let span = source.map_or(above.span, |(_, span)| span.or(above.span));
        let goal = Goal {
            judgment: Some(judgment),
            parent,
            by: Justification::None,
            span,
            unfoldings: if span == above.span && above.kind() == judgment.kind { above.unfoldings + 1 } else { 0 },
            suspensions: self.agenda.suspensions.len() as u32,
            is_quiet: above.is_quiet || judgment.kind == JudgmentKind::Function,
            ..*above
        };
        self.goals.push(Goal { arguments: self.store.gather(arguments), ..goal });
        GoalId::at(self.goals.len() - 1)
    }

    pub(super) fn arguments(&self, goal: GoalId) -> &[Node] {
        self.store.items(self[goal].arguments)
    }

    pub(super) fn inputs(&self, goal: GoalId) -> impl Iterator<Item = Node> {
        let positions = self[goal].judgment.into_iter().flat_map(Judgment::positions);
        positions.zip(self.arguments(goal)).filter(|((_, is_output), _)| !is_output).map(|(_, &node)| node)
    }

    /// The term that a goal is about.
    pub(super) fn subject(&self, goal: GoalId) -> Option<Node> {
        Some(self.arguments(goal)[self[goal].judgment?.subject?])
    }
}
