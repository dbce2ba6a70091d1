//! The search run backwards: rules are chosen at random, and what they leave unknown is filled in from the grammar.
//!
//! The method is that of Burke Fetscher and others, *Making Random Judgments*.

use fastrand::Rng;
use smallvec::SmallVec;

use super::goal::{GoalId, Justification};
use super::store::{Maker, Node, Site, Solved, Stop};
use super::task::Task;
use super::{Mode, Search};
use crate::language::judgment::{AntecedentKind, InferenceRule, JudgmentKind};
use crate::language::{Builtin, ClassKind, Pattern, Production};
use crate::syntax::Diagnostic;
use crate::term::{Symbol, Term};

/// An attempt is given up after this many tasks for each unit of its size.
const PATIENCE: usize = 100;
/// How many rules deep a derivation may go once its budget is spent.
const OVERDRAFT: i32 = 4;
const LONGEST_RUN: usize = 3;

pub struct Random {
    pub rng: Rng,
    /// How many more forms may be filled in before only the simplest are.
    forms: i32,
}

impl<'s> Search<'s> {
    /// Makes one attempt at random values for a rule's metavariables, of which its premises hold.
    /// Where the first rule decides, an earlier rule than the one that was guessed may apply to them.
    pub fn generate(
        &mut self,
        rule: &'s InferenceRule,
        given: &[(usize, Term)],
        rng: &mut Rng,
        size: usize,
    ) -> Result<bool, Diagnostic> {
        self.start(rule, given);
        for (&slot, variable) in self.wanted.iter().zip(&rule.variables).filter(|(_, one)| one.ellipses.is_empty()) {
            self.store.value_of(slot, variable.class, true);
        }
        (self.mode, self.store.invents_binders) =
            (Mode::Backward(Random { rng: rng.fork(), forms: size as i32 / 2 }), true);
        self[GoalId::QUESTION].budget = Some(size as i32);
        let limit = std::mem::replace(&mut self.limit, PATIENCE * (size + 4));
        let outcome = self.next_answer();
        self.limit = limit;
        outcome
    }

    /// A rule's budget is shared among its premises about its own judgment.
    pub(super) fn budget_for(&self, parent: GoalId, goal: GoalId) -> Option<i32> {
        let budget = self[parent].budget?;
        match (self[parent].by, self[parent].kind(), self[goal].kind()) {
            (_, JudgmentKind::Typing, JudgmentKind::Subtyping) => None,
            (Justification::Rule(rule), ..) if self[parent].rules().as_ptr() == self[goal].rules().as_ptr() => {
                Some(if budget > 0 { (budget - 1) / self.branches(parent, rule).max(1) } else { budget - 1 })
            }
            _ => Some(budget.max(0)),
        }
    }

    fn branches(&self, goal: GoalId, rule: &InferenceRule) -> i32 {
        let judgments = &self.cx.language.judgments;
        let is_its_own = |kind| matches!(kind, AntecedentKind::Holds(at) if judgments[at].rules.as_ptr() == self[goal].rules().as_ptr());
        rule.premises.iter().filter(|one| is_its_own(one.kind)).map(|one| 1 + i32::from(one.is_repeated())).sum()
    }

    /// With budget left, rules that branch come first more often. With none, they come last.
    pub(super) fn guess_a_rule(&mut self, goal: GoalId) -> Solved {
        let (rules, budget) = (self[goal].rules(), self[goal].budget.unwrap_or(0));
        let is_open = self.inputs(goal).any(|input| self.store.as_unknown(input).is_some());
        let has_a_subject = self.subject(goal).is_some_and(|subject| self.store.as_unknown(subject).is_some());
        let may_apply = (0..rules.len()).filter(|&at| self.may_apply(goal, &rules[at]));
        let mut all: SmallVec<[(u16, i32); 16]> =
            may_apply.map(|at| (at as u16, self.branches(goal, &rules[at]))).collect();
        if self[goal].kind() == JudgmentKind::Typing && has_a_subject {
            all.extend((0..self.assumptions(goal).count()).map(|number| ((rules.len() + number) as u16, 0)));
        }
        if is_open
            && budget < -OVERDRAFT
            && (has_a_subject || self[goal].judgment.is_some_and(|one| one.subject.is_none()))
        {
            all.retain(|(_, branches)| *branches == 0 || (!has_a_subject && budget > -8 * OVERDRAFT));
        }
        let Mode::Backward(Random { rng, .. }) = &mut self.mode else { return Err(Stop::NoRule) };
        for (_, weight) in &mut all {
            *weight = match (*weight, budget) {
                _ if !has_a_subject => rng.i32(0..100),
                (branches, ..=0) => rng.i32(0..100) - 100 * branches,
                (0, 3..) => rng.i32(0..30),
                _ => rng.i32(0..100),
            };
        }
        all.sort_unstable_by_key(|&(_, weight)| weight);
        self.guess(goal, all.into_iter().map(|(at, _)| at).collect())
    }

    /// A number past the rules is that of an assumption.
    pub(super) fn guess(&mut self, goal: GoalId, mut choices: SmallVec<[u16; 12]>) -> Solved {
        let (rules, Some(at)) = (self[goal].rules(), choices.pop().map(usize::from)) else {
            return self.without_a_rule(goal);
        };
        if !choices.is_empty() {
            self.or_else(goal, Task::Guess(choices));
        }
        if let Some(rule) = rules.get(at) {
            return self.apply(goal, rule);
        }
        let assumption = self.assumptions(goal).nth(at - rules.len()).ok_or(Stop::NoRule)?;
        self.store.unify(self.store.elements(assumption)[0], self.arguments(goal)[0])?;
        self.is_assumed(goal).map(drop)
    }

    /// Gives a length to each of these that is an ellipsis with none, if the search runs backwards.
    pub(super) fn choose_lengths(&mut self, goal: GoalId, patterns: &'s [Pattern], site: Site) -> Solved {
        let longest = if self[goal].budget.is_some_and(|budget| budget > 0) { LONGEST_RUN } else { 1 };
        let Mode::Backward(Random { rng, .. }) = &mut self.mode else { return Ok(()) };
        for (pattern, repeat) in patterns.iter().filter_map(|pattern| Some((pattern, pattern.as_repeat()?))) {
            if self.store.length(pattern, site)?.is_none() {
                self.store.set_length(repeat, site, rng.usize(..=longest))?;
            }
        }
        Ok(())
    }

    /// The unknowns in what is wanted, or else those that something waits for.
    pub(super) fn unfilled(&self) -> Vec<Node> {
        let mut terms = self.wanted.clone();
        self.waiting(0).for_each(|(_, suspension)| self.terms_of(suspension, &mut terms));
        let mut unknowns = self.store.unknowns_in(&terms);
        unknowns
            .retain(|&one| self.store.as_unknown(one).is_some_and(|one| one.class != crate::language::Language::ANY));
        unknowns
    }

    pub(super) fn fill(&mut self, node: Node) -> Solved {
        let (language, Some(unknown)) = (&*self.cx.language, self.store.as_unknown(node)) else { return Ok(()) };
        let Mode::Backward(Random { rng, forms }) = &mut self.mode else { return Ok(()) };
        let class = language.class(unknown.class);
        let value = match class.kind {
            ClassKind::Builtin(Builtin::Variable) if !language.bindings.is_empty() => {
                self.store.variable(Symbol::new("x"), Maker::User)
            }
            ClassKind::Builtin(builtin) => self.store.atom(&atom(builtin, rng).ok_or(Stop::NoRule)?),
            ClassKind::Declared(_) => {
                // A variable would be unbound, in a language that binds them.
                let is_free = |one: &Production| {
                    one.pattern.as_var().is_some_and(|var| language.is_builtin(var.class, &[Builtin::Variable]))
                };
                let cost = |one: &Production| match &one.pattern {
                    _ if is_free(one) && !language.bindings.is_empty() => 1000,
                    pattern if pattern.as_list().is_some() && (*forms <= 0 || rng.bool()) => {
                        100 * pattern.vars().count() + rng.usize(..100)
                    }
                    _ => rng.usize(..100),
                };
                let costs: SmallVec<[usize; 16]> = class.productions.iter().map(cost).collect();
                let (production, _) =
                    class.productions.iter().zip(costs).min_by_key(|&(_, cost)| cost).ok_or(Stop::NoRule)?;
                *forms -= i32::from(production.pattern.as_list().is_some());
                let site = self.store.new_site(production.variables);
                self.store.build(&production.pattern, site)?
            }
        };
        self.store.unify(node, value)
    }
}

fn atom(builtin: Builtin, rng: &mut Rng) -> Option<Term> {
    Some(match builtin {
        Builtin::Variable => Term::name(["x", "y", "z"][rng.usize(..3)]),
        Builtin::Symbol => Term::name(["a", "b", "c"][rng.usize(..3)]),
        Builtin::Natural | Builtin::Any | Builtin::Syntax => Term::Int(rng.i64(0..4)),
        Builtin::Integer | Builtin::Number => Term::Int(rng.i64(-1..4)),
        Builtin::Boolean => Term::boolean(rng.bool()),
        Builtin::String => Term::string(["", "a"][rng.usize(..2)]),
        Builtin::Character => Term::character('a'),
        _ => return None,
    })
}
