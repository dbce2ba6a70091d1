//! Why a question has no answer: the failure that came furthest, and the goals that led to it.

use super::Search;
use super::control::{DeadEnd, Suspension};
use super::goal::{GoalId, Justification};
use super::mismatch::MAX_PARTS;
use super::store::{Constraint, Node, Solved, Speller, Unsolved, call_of, name_unknowns};
use super::task::{Forking, Task};
use crate::language::Variable;
use crate::language::judgment::{InferenceRule, JudgmentKind};
use crate::syntax::{Diagnostic, Severity};
use crate::term::{Symbol, Term};

/// How many of the goals that led to a failure are named.
const SHOWN: usize = 8;

impl<'s> Search<'s> {
    /// Why the question has no answer. `next_answer` must have found none.
    pub fn why_not(&mut self) -> Result<Diagnostic, Diagnostic> {
        self.why_not_with(&[])
    }

    /// After `start` with a rule that has these metavariables. Those that are still unknown keep their names.
    pub fn why_not_with(&mut self, variables: &[Variable]) -> Result<Diagnostic, Diagnostic> {
        let Some(DeadEnd { goal, task, stop, .. }) = self.revisit_failure()? else {
            return Ok(Diagnostic::new(Severity::Failed, "there is no derivation"));
        };
        let task = if let Task::Default(number) = task { self.agenda.suspensions[number].task.clone() } else { task };
        if let Some(error) = self.type_error(goal, &task, &stop) {
            return Ok(error);
        }
        let is_its_own =
            matches!(task, Task::Prove | Task::Try(_) | Task::Refute(..) | Task::Refuted(_) | Task::Answer(..));
        let is_a_call = self[goal].kind() == JudgmentKind::Function;
        let is_external = self[goal].kind() == JudgmentKind::External;
        let mut speller = Speller::new(MAX_PARTS);
        speller.primes = true;
        for (variable, &node) in variables.iter().zip(&self.wanted) {
            speller.unknowns.entry(self.store.flattened(node)).or_insert(Term::symbol(variable.name));
        }
        let (failed, verdict) = match (&task, &stop) {
            (Task::Solve(constraint), _) => (self.claim(&mut speller, constraint), None),
            (&Task::Branch(Forking { test: Some(test), .. }), _) => {
                (self.instance(&mut speller, test), Some("holds, and no rule goes on from that"))
            }
            (Task::Branch(_), _) => (self.instance(&mut speller, goal), Some("is concluded by no rule")),
            (Task::Refuted(_), _) if is_external => (self.instance(&mut speller, goal), Some("holds")),
            _ if is_external => (self.instance(&mut speller, goal), None),
            (Task::Refuted(_), _) => (self.instance(&mut speller, goal), Some("has a derivation, and must have none")),
            _ if is_its_own && !is_a_call => (self.instance(&mut speller, goal), Some("is concluded by no rule")),
            _ if is_its_own => (self.instance(&mut speller, goal), Some("is undefined")),
            _ => (self.instance(&mut speller, goal), Some("has sequences whose lengths differ")),
        };
        let verdict = match (stop, &task) {
            (Unsolved::Undetermined, _) => "depends on something that nothing determines",
            (Unsolved::Circular, _) => "would need a term that contains itself",
            (_, Task::Solve(Constraint::Call(..))) => "is undefined",
            _ => verdict.unwrap_or("does not hold"),
        };
        let above = std::iter::successors(Some(if is_its_own { self[goal].parent } else { goal }), |&one| {
            Some(self[one].parent)
        });
        let above: Vec<GoalId> =
            above.take_while(|&one| one != GoalId::QUESTION).filter(|&one| self.is_visible(one)).collect();
        let mut terms = vec![failed];
        terms.extend(above.iter().take(SHOWN).map(|&one| self.instance(&mut speller, one)));
        let texts: Vec<String> =
            name_unknowns(&Term::list(terms)).cells().map(|cell| self.text_of(&cell.head)).collect();
        let error = Diagnostic::new(Severity::Failed, format!("no derivation: `{}` {verdict}", texts[0]));
        let error = error.at(self[goal].span, "the search came furthest here");
        let needs =
            above.iter().zip(&texts[1..]).map(|(&one, text)| format!("needed by {} for `{text}`", self.reason(one)));
        let more = (above.len() > SHOWN).then(|| format!("and so on, for {} more", above.len() - SHOWN));
        Ok(needs.chain(more).fold(error, Diagnostic::note))
    }

    /// Whether a goal is outside every sugar's expansion, or is about what the user wrote.
    fn is_visible(&self, goal: GoalId) -> bool {
        let parent = self[goal].parent;
        self[goal].within.is_none() || self[goal].span != self[parent].span
    }

    pub(super) fn reason(&self, goal: GoalId) -> &'static str {
        match self[goal].by {
            Justification::Rule(rule) => rule.name.text(),
            Justification::Sugar(sugar) => self.cx.sugar(sugar).name.text(),
            Justification::Axiom(name) => name,
            Justification::None => "",
        }
    }

    pub(super) fn instance(&mut self, speller: &mut Speller, goal: GoalId) -> Term {
        speller.room = speller.room.max(MAX_PARTS);
        let mut arguments: Vec<Term> =
            self.arguments(goal).to_vec().iter().map(|&one| speller.spell(&mut self.store, one)).collect();
        match self[goal].judgment {
            Some(judgment) if judgment.kind == JudgmentKind::Function => {
                call_of(judgment.rules[0].name, arguments.remove(0))
            }
            judgment => judgment.map(|judgment| judgment.instance(arguments)).unwrap_or_default(),
        }
    }

    /// A constraint, as a premise would say it.
    pub(super) fn claim(&mut self, speller: &mut Speller, constraint: &Constraint<'s>) -> Term {
        let (language, store) = (&*self.cx.language, &mut self.store);
        let mut spell = |node| speller.spell(store, node);
        let (left, sign, right) = match *constraint {
            Constraint::Equal(found, expected) => (spell(found), "=", spell(expected)),
            Constraint::Unequal(a, b) => (spell(a), "≠", spell(b)),
            Constraint::NotFalse(_, condition, site) => return speller.pattern(store, condition, site),
            Constraint::Member(node, class) => (spell(node), "∈", Term::symbol(language.class(class).name)),
            Constraint::Absent(variable, within) => (spell(variable), "∉", spell(within)),
            Constraint::Fits(found, row, site, _) => (spell(found), "=", speller.row(store, row, site)),
            Constraint::Decomposes(whole, pattern, site, _) => {
                (spell(whole), "=", speller.pattern(store, pattern, site))
            }
            Constraint::Call(call, arguments, _) => return call_of(call.name, spell(arguments)),
            Constraint::Substitute { body, pairs, .. } => {
                let arguments = [&[body], store.items(pairs)].concat();
                let arguments = store.list(&arguments);
                return call_of(Symbol::new("subst"), speller.spell(store, arguments));
            }
            Constraint::Instance { scheme, .. } => {
                return call_of(Symbol::new("instantiate"), Term::list([spell(scheme)]));
            }
        };
        Term::list([left, Term::name(sign), right])
    }

    /// Adds the terms that a suspension would constrain.
    pub(super) fn terms_of(&self, suspension: &Suspension, terms: &mut Vec<Node>) {
        match suspension.task {
            Task::Solve(Constraint::Equal(a, b) | Constraint::Unequal(a, b) | Constraint::Call(_, a, b)) => {
                terms.extend([a, b])
            }
            Task::Solve(Constraint::Instance { scheme, result }) => terms.extend([scheme, result]),
            Task::Solve(Constraint::Substitute { body, pairs, result }) => {
                terms.extend([body, result].iter().chain(self.store.items(pairs)));
            }
            Task::Solve(Constraint::Fits(found, row, site, _)) => {
                let variables = row.items.iter().chain(row.tail).flat_map(|part| part.vars());
                terms.extend(variables.map(|var| site.variable(var.index)).chain([found]));
            }
            Task::Solve(Constraint::Decomposes(whole, ..)) => terms.push(whole),
            Task::Prove | Task::Refute(..) => terms.extend(self.arguments(suspension.goal)),
            _ => {}
        }
    }

    pub(super) fn too_long(&self, goal: GoalId) -> Diagnostic {
        let what = if self[goal].kind() == JudgmentKind::Typing {
            "the proof of a type"
        } else {
            "the search for a derivation"
        };
        let error = Diagnostic::limit(format!("{what} has more than {} parts", self.limit), "--max-size");
        error.at(self[goal].span, "while checking this")
    }

    /// Rules that decide cannot backtrack out of a loop, so their depth has a limit of its own.
    pub(super) fn allow_unfolding(&self, goal: GoalId, rule: &InferenceRule) -> Solved {
        let (levels, name) = (self[goal].unfoldings, rule.name);
        let message = match self[goal].kind() {
            _ if (levels as usize) < self.cx.limits.expansion_depth => return Ok(()),
            JudgmentKind::Subtyping => format!("the subtype rules have not ended after {levels} levels"),
            JudgmentKind::Function => format!("the calls of `{name}` have not ended after {levels} levels"),
            _ => format!("the type rule `{name}` has not ended after {levels} levels"),
        };
        Err(Diagnostic::limit(message, "--max-expansion-depth").at(self[goal].span, "while checking this").into())
    }
}
