//! The search run backwards: rules are chosen at random, and what they leave unknown is filled in from the grammar.
//!
//! The method is that of Burke Fetscher and others, *Making Random Judgments*.

use std::ops::RangeFrom;

use smallvec::SmallVec;

use super::goal::{GoalId, Justification};
use super::rng::Rng;
use super::store::{Maker, Node, NodeKind, Row, Site, Solved, Unsolved};
use super::task::Task;
use super::{Search, SearchMode};
use crate::language::judgment::{AntecedentKind, InferenceRule, JudgmentKind};
use crate::language::{Builtin, ClassKind, Language, Pattern, Production, stem};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;
use crate::term::{Symbol, Term};

/// An attempt is given up after this many tasks for each unit of its size.
const PATIENCE: usize = 100;
/// How many rules deep a derivation may go once its budget is spent.
const OVERDRAFT: i32 = 4;
const LONGEST_RUN: usize = 3;
/// The weight of a rule that is seldom wanted.
const RARE: f32 = 0.05;
/// How much more a variable weighs than a constant, and the rules for a value that is demanded than the others.
const VARIABLE: f32 = 2.0;
const DEMANDED: f32 = 1.5;

pub struct RandomChoices {
    pub rng: Rng,
    /// How many more forms may be filled in before only the simplest are.
    forms: i32,
    /// The numbers of the spellings that no variable has been given.
    names: RangeFrom<usize>,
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
            (SearchMode::Backward(RandomChoices { rng: rng.fork(), forms: size as i32 / 2, names: 0.. }), true);
        self[GoalId::QUESTION].budget = Some(size as i32);
        let limit = std::mem::replace(&mut self.limit, PATIENCE * (size + 4));
        let outcome = self.next_answer();
        self.limit = limit;
        outcome
    }

    /// A rule's budget is shared, unevenly, among its premises about its own judgment.
    pub(super) fn budget_for(&mut self, parent: GoalId, goal: GoalId) -> Option<i32> {
        let budget = self[parent].budget?;
        let branches = match (self[parent].by, self[parent].kind(), self[goal].kind()) {
            (_, JudgmentKind::Typing, JudgmentKind::Subtyping) => return None,
            (Justification::Rule(rule), ..) if self.is_recursive(goal) => self.branches(parent, rule),
            _ => return Some(budget.max(0)),
        };
        Some(match &mut self.mode {
            SearchMode::Backward(RandomChoices { rng, .. }) if budget > 0 && branches > 1 => {
                rng.i32(0..=2 * (budget - 1) / branches)
            }
            _ => budget - 1,
        })
    }

    fn is_recursive(&self, goal: GoalId) -> bool {
        self[self[goal].parent].rules().as_ptr() == self[goal].rules().as_ptr()
    }

    fn branches(&self, goal: GoalId, rule: &InferenceRule) -> i32 {
        let (judgments, own) = (&self.cx.language.judgments, self[goal].rules().as_ptr());
        let is_its_own = |kind| matches!(kind, AntecedentKind::Holds(at) if judgments[at].rules.as_ptr() == own);
        rule.premises.iter().filter(|one| is_its_own(one.kind)).map(|one| 1 + i32::from(one.is_repeated())).sum()
    }

    /// Tries the rules that may apply in a random order, in which a heavier one tends to come sooner.
    pub(super) fn guess_a_rule(&mut self, goal: GoalId) -> Solved {
        let (rules, budget) = (self[goal].rules(), self[goal].budget.unwrap_or(0));
        let is_open = self.inputs(goal).any(|input| self.store.as_unknown(input).is_some());
        let subject = self.subject(goal).filter(|&subject| self.store.as_unknown(subject).is_some());
        let is_deep = is_open && budget < -OVERDRAFT && (subject.is_some() || self.subject(goal).is_none());
        let may_end = |rule| self.branches(goal, rule) == 0 || (subject.is_none() && budget > -8 * OVERDRAFT);
        let may_apply = |&(_, rule): &(u16, _)| self.may_apply(goal, rule) && (!is_deep || may_end(rule));
        let mut all: SmallVec<[(u16, f32); 16]> = (0..).zip(rules).filter(may_apply).map(|(at, _)| (at, 1.0)).collect();
        if subject.is_some() {
            self.weigh(goal, &mut all);
        }
        let SearchMode::Backward(RandomChoices { rng, .. }) = &mut self.mode else { return Err(Unsolved::NoRule) };
        // Sorting by these keys is weighted sampling without replacement, as Efraimidis and Spirakis showed.
        all.iter_mut().for_each(|(_, weight)| *weight = rng.f32().ln() / *weight);
        all.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        self.guess(goal, all.into_iter().map(|(at, _)| at).collect())
    }

    /// Weighs the rules for a goal whose term is yet to be chosen, and adds its assumptions.
    ///
    /// A value shows nothing of evaluation by itself. But where the output is demanded, it makes a redex of the form
    /// around it, so the rules for values then weigh more than all the others together.
    fn weigh(&self, goal: GoalId, all: &mut SmallVec<[(u16, f32); 16]>) {
        let (language, rules, budget) = (&*self.cx.language, self[goal].rules(), self[goal].budget.unwrap_or(0));
        let Some((judgment, subject)) = self[goal].judgment.and_then(|one| Some((one, one.subject?))) else { return };
        let form = |at: u16| &rules[usize::from(at)].conclusion[subject];
        let for_values: SmallVec<[bool; 16]> = all.iter().map(|&(at, _)| makes_values(language, form(at))).collect();
        let mut positions = judgment.positions().zip(self.arguments(goal));
        let is_demanded = positions.any(|((_, is_output), &node)| is_output && self.store.as_unknown(node).is_none());
        let values = for_values.iter().filter(|&&is_one| is_one).count();
        let of_a_value = match (self.is_recursive(goal), is_demanded) {
            (false, _) => RARE,
            (true, false) => 1.0,
            (true, true) => DEMANDED * (all.len() - values).max(1) as f32 / values.max(1) as f32,
        };
        let of_a_leaf = match budget {
            ..=0 => 1.0,
            1..=2 => 0.5,
            _ => 2.0 * RARE,
        };
        let of_a_variable = VARIABLE * of_a_leaf * of_a_value.max(1.0);
        for ((at, weight), is_for_values) in all.iter_mut().zip(for_values) {
            let by_kind = if is_for_values { of_a_value } else { 1.0 };
            *weight = match self.branches(goal, &rules[usize::from(*at)]) {
                0 if is_a_variable(language, form(*at)) => of_a_variable,
                0 => by_kind * of_a_leaf,
                _ if budget > 0 => by_kind,
                _ if is_for_values && is_demanded => RARE * by_kind,
                _ if is_for_values => RARE * RARE,
                branches => RARE.powi(branches + 1),
            };
        }
        if judgment.kind == JudgmentKind::Typing {
            all.extend((rules.len() as u16..).zip(self.assumptions(goal)).map(|(at, _)| (at, of_a_variable)));
        }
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
        let assumption = self.assumptions(goal).nth(at - rules.len()).ok_or(Unsolved::NoRule)?;
        self.store.unify(self.store.elements(assumption)[0], self.arguments(goal)[0])?;
        self.is_assumed(goal).map(drop)
    }

    /// Gives a length to each of these that is an ellipsis with none, if the search runs backwards.
    pub(super) fn choose_lengths(&mut self, goal: GoalId, patterns: &'s [Pattern], site: Site) -> Solved {
        let longest = if self[goal].budget.is_some_and(|budget| budget > 0) { LONGEST_RUN } else { 1 };
        let SearchMode::Backward(RandomChoices { rng, .. }) = &mut self.mode else { return Ok(()) };
        for (pattern, repeat) in patterns.iter().filter_map(|pattern| Some((pattern, pattern.as_repeat()?))) {
            if self.store.length(pattern, site)?.is_none() {
                self.store.set_length(repeat, site, rng.usize(..=longest))?;
            }
        }
        Ok(())
    }

    /// A type with `_` in it is made by the grammar, which says what `_` may be.
    pub(super) fn production_for(&self, row: Row) -> Option<&'s Production> {
        let (language, SearchMode::Backward(_)) = (&*self.cx.language, &self.mode) else { return None };
        let is_blank = |part: &Pattern| part.unrepeated().as_var().is_some_and(|var| var.class == Language::ANY);
        let head = row.items.first()?.as_name().filter(|_| row.items.iter().any(is_blank))?;
        let mut productions = language.types.classes.iter().flat_map(|&class| &language.class(class).productions);
        productions.find(|one| one.pattern.head() == Some(head) && !one.pattern.children().any(is_blank))
    }

    /// The unknowns in what is wanted, or else those that something waits for.
    pub(super) fn unfilled(&self) -> Vec<Node> {
        let mut terms = self.wanted.clone();
        self.waiting(0).for_each(|(_, suspension)| self.terms_of(suspension, &mut terms));
        let mut unknowns = self.store.unknowns_in(&terms);
        unknowns.retain(|&one| self.store.as_unknown(one).is_some_and(|one| one.class != Language::ANY));
        unknowns
    }

    pub(super) fn fill(&mut self, node: Node) -> Solved {
        let (language, Some(unknown)) = (&*self.cx.language, self.store.as_unknown(node)) else { return Ok(()) };
        let class = language.class(unknown.class);
        let in_scope = self.variables_for(node, &class.productions);
        let SearchMode::Backward(RandomChoices { rng, forms, names }) = &mut self.mode else { return Ok(()) };
        let value = match class.kind {
            ClassKind::Builtin(Builtin::Variable) if !language.bindings.is_empty() => {
                let spelling = names.map(spelling).find(|&name| !self.store.is_a_word(name)).ok_or(Unsolved::NoRule)?;
                self.store.variable(spelling, Maker::User)
            }
            ClassKind::Builtin(builtin) => self.store.atom(&atom(builtin, rng).ok_or(Unsolved::NoRule)?),
            ClassKind::Declared(_) if !in_scope.is_empty() && rng.bool() => in_scope[rng.usize(..in_scope.len())],
            ClassKind::Declared(_) => {
                let cost = |one: &Production| match &one.pattern {
                    // It would be unbound.
                    pattern if is_a_variable(language, pattern) && !language.bindings.is_empty() => 1000,
                    pattern if pattern.as_list().is_some() && (*forms <= 0 || rng.bool()) => {
                        100 * one.variables + rng.usize(..100)
                    }
                    _ => rng.usize(..100),
                };
                let costs = class.productions.iter().zip(class.productions.iter().map(cost));
                let (production, _) = costs.min_by_key(|&(_, cost)| cost).ok_or(Unsolved::NoRule)?;
                *forms -= i32::from(production.pattern.as_list().is_some());
                let site = self.store.new_site(production.variables);
                self.store.build(&production.pattern, site)?
            }
        };
        self.store.unify(node, value)
    }

    /// The variables that are bound wherever an unknown occurs, and were made for a metavariable among the productions.
    fn variables_for(&self, unknown: Node, productions: &[Production]) -> Vec<Node> {
        let mut patterns = productions.iter().map(|production| &production.pattern);
        let Some(own) = patterns.find(|pattern| is_a_variable(&self.cx.language, pattern)).and_then(Pattern::as_var)
        else {
            return Vec::new();
        };
        let mut bound = self.store.bound_around(unknown, &self.wanted);
        bound.retain(|&one| matches!(self.store.kind(one), NodeKind::Variable(name, _) if name.symbol().text() == stem(own.name.text())));
        bound
    }
}

/// Whether a form is a constant, or has the head of some values.
fn makes_values(language: &Language, form: &Pattern) -> bool {
    let Some(head) = form.head() else { return form.as_list().is_none() && !is_a_variable(language, form) };
    language.classes_of(Role::Values).any(|class| !language.form(Some(head)).productions[usize::from(class)].is_empty())
}

fn is_a_variable(language: &Language, pattern: &Pattern) -> bool {
    pattern.as_var().is_some_and(|var| language.is_builtin(var.class, &[Builtin::Variable]))
}

/// Variables that nothing binds must be spelled apart.
fn spelling(number: usize) -> Symbol {
    ["y", "z", "u", "w"].get(number).map_or_else(|| Symbol::new(&format!("y{number}")), |name| Symbol::new(name))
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
