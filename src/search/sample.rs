//! A sugar's rules: the search run on a use whose arguments are unknown. What still waits at its end are the premises.

use hashbrown::HashMap;

use super::goal::{GoalId, Justification};
use super::store::{Constraint, Node, Speller, UnknownRole, call_of};
use super::task::Task;
use super::{Search, SearchMode};
use crate::language::judgment::{Judgment, JudgmentKind};
use crate::language::{Builtin, Callee, InferenceCall, Var};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Span, SugarId, Symbol, Term};

/// A clause has at most this many rules, and their search this many tasks.
const MAX_RULES: usize = 24;
const MAX_TASKS: usize = 1_000_000;

pub struct Sample<'a> {
    pub form: &'a Spanned<Term>,
    /// The use's metavariables, each known by its span wherever an expansion takes it.
    pub leaves: &'a [(Span, Var)],
    /// The sugars whose uses within the expansion are premises, where the user could have written them.
    pub kept: &'a [SugarId],
}

/// A premise or a conclusion. Its unknowns are spelled as marked names.
pub struct SampleFormula {
    pub kind: FormulaKind,
    /// What it assumes besides the conclusion's environment: `(x t)` for a variable, and `(X)` for an abstract type.
    pub assumptions: Vec<Term>,
    pub sides: Vec<Term>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FormulaKind {
    /// `Γ ⊢ e : t`
    Has,
    /// `t1 <: t2`
    Below,
    /// `t1 = t2`
    Equal,
    /// `t3 = {open t1 t2}`
    Opens,
    /// `X ∉ t`
    Absent,
    /// Its sides, one after another: an instance of a declared judgment, or a side condition.
    Holds,
}

impl<'s> Search<'s> {
    /// The number of the clause that expands a use.
    pub fn clause_for(&mut self, form: &Spanned<Term>) -> Result<Option<usize>, Diagnostic> {
        let node = self.import(form, self.cx.language.main_terms());
        let used = self.store.as_use(node).cloned();
        used.map(|used| Ok(self.store.expansion_of(&used)?.1)).transpose()
    }

    /// Each rule is its premises, and then its conclusion. `expanded` gathers the uses that were expanded on the way.
    pub fn sample_rules(
        &mut self,
        judgment: &'s Judgment,
        sample: &Sample,
        expanded: &mut Vec<(SugarId, Term)>,
    ) -> Result<Vec<Vec<SampleFormula>>, Diagnostic> {
        self.reset();
        let (language, mut unknowns, mut named) = (&*self.cx.language, HashMap::new(), Vec::new());
        for (span, var) in sample.leaves.iter().filter(|(_, var)| !language.is_builtin(var.class, &[Builtin::Variable]))
        {
            let fresh = self.store.unknown(var.class, UnknownRole::Argument);
            let unknown = if var.name.text() == "_" { fresh } else { *unknowns.entry(var.name).or_insert(fresh) };
            self.store.arguments.insert(*span, unknown);
            named.extend((unknown == fresh).then_some((*var, unknown)));
        }
        let mut arguments = Vec::new();
        for (at, (var, is_output)) in judgment.positions().enumerate() {
            let unknown =
                self.store.unknown(var.class, if is_output { UnknownRole::Plain } else { UnknownRole::Argument });
            let is_the_use = judgment.subject == Some(at);
            let is_named = !is_the_use && !is_output && sample.leaves.iter().all(|(_, leaf)| leaf.name != var.name);
            named.extend(is_named.then_some((*var, unknown)));
            arguments.push(if is_the_use { self.import(sample.form, var.class) } else { unknown });
        }
        (self.mode, self.store.expanded) = (SearchMode::Sample(sample.kept.to_vec()), Some(Vec::new()));
        let goal = self.add_goal(GoalId::QUESTION, judgment, &arguments);
        self.begin(goal, Task::Prove);
        self.limit = self.limit.min(MAX_TASKS);
        let rules = self.each_rule(goal, sample, &named);
        expanded.extend(self.store.expanded.take().unwrap_or_default());
        rules
    }

    fn each_rule(
        &mut self,
        goal: GoalId,
        sample: &Sample,
        named: &[(Var, Node)],
    ) -> Result<Vec<Vec<SampleFormula>>, Diagnostic> {
        let mut rules = Vec::new();
        while self.next_answer()? {
            if rules.len() == MAX_RULES {
                return Err(Diagnostic::invalid(format!("it would have more than {MAX_RULES}")));
            }
            rules.push(self.written_out(goal, sample, named)?);
        }
        if rules.is_empty() { Err(self.why_not()?) } else { Ok(rules) }
    }

    /// Whether a goal is about the same form as one that it is a premise of, so that its rules would go on for ever.
    pub(super) fn repeats_an_ancestor(&self, goal: GoalId) -> bool {
        let above = std::iter::successors(Some(self[goal].parent), |&one| Some(self[one].parent));
        let is_same = |a: Node, b: Node| {
            let (these, those) = (self.store.elements(a), self.store.elements(b));
            self.store.is_same_atom(a, b)
                || (!these.is_empty()
                    && these.len() == those.len()
                    && these.iter().zip(those).all(|(&a, &b)| self.store.is_same_atom(a, b)))
        };
        above.take_while(|&one| one != GoalId::QUESTION).any(|one| {
            matches!(self[one].by, Justification::Rule(_))
                && self[one].rules().as_ptr() == self[goal].rules().as_ptr()
                && self.subject(one).zip(self.subject(goal)).is_some_and(|(a, b)| is_same(a, b))
        })
    }

    fn written_out(
        &mut self,
        goal: GoalId,
        sample: &Sample,
        named: &[(Var, Node)],
    ) -> Result<Vec<SampleFormula>, Diagnostic> {
        let (language, mut speller) = (&*self.cx.language, Speller::new(self.cx.limits.size));
        speller.primes = true;
        // A metavariable lends its name to the unknown for it, unless more has been learnt.
        let mut constrained = Vec::new();
        for &(var, given) in named {
            let (name, root) = (Term::symbol(var.name), self.store.root(given));
            let is_as_it_was = self.store.as_unknown(root).is_some_and(|unknown| unknown.class == var.class);
            let is_a_type =
                !language.is_term_class(var.class) && sample.leaves.iter().any(|(_, leaf)| leaf.name == var.name);
            if !(is_as_it_was && speller.unknowns.entry(root).or_insert(name.clone()).same(&name)) && is_a_type {
                constrained.push((name, given));
            }
        }
        let waiting: Vec<_> = self.waiting(0).map(|(_, one)| (one.goal, one.task.clone())).collect();
        if waiting.iter().any(|(_, task)| matches!(task, Task::Premise(..))) {
            return Err(Diagnostic::invalid("how many premises it has depends on its arguments"));
        }
        let conditions = self.conditions(&mut speller, &waiting);
        let mut goals = self.premises_of_the_use();
        let written = |one: GoalId| self.environments[self[one].environment as usize].written.0;
        goals.sort_by_key(|&one| (written(one), self[one].span == sample.form.1));
        let (below, others): (Vec<_>, Vec<_>) = (waiting.iter().filter(|(one, task)| {
            matches!(task, Task::Prove | Task::Refute(..)) && self[*one].kind() != JudgmentKind::Function
        }))
        .partition(|&&(one, _)| self[one].kind() == JudgmentKind::Subtyping);
        let mut rule: Vec<_> = goals.into_iter().map(|one| self.statement(&mut speller, one)).collect();
        for &(one, ref task) in others.into_iter().chain(below) {
            rule.push(match task {
                Task::Refute(..) => holds(call_of(Symbol::new("not"), Term::list([self.instance(&mut speller, one)]))),
                _ => self.statement(&mut speller, one),
            });
        }
        for (name, given) in &constrained {
            rule.push(plain(FormulaKind::Equal, vec![name.clone(), speller.spell(&mut self.store, *given)]));
        }
        rule.extend(conditions);
        let mut conclusion = self.statement(&mut speller, goal);
        let used = sample.form.0.replacing(sample.form.1, &mut |part, span| {
            let Some((_, leaf)) = sample.leaves.iter().find(|(own, _)| *own == span) else {
                return part.as_symbol().map(Term::symbol);
            };
            let given = self.store.arguments.get(&span).copied().filter(|_| language.is_term_class(leaf.class));
            Some(given.map_or(Term::symbol(leaf.name), |given| speller.spell(&mut self.store, given)))
        });
        let place = self[goal].judgment.and_then(|judgment| {
            judgment.filled(0.., |_| usize::MAX).into_iter().position(|at| Some(at) == judgment.subject)
        });
        conclusion.sides[place.unwrap_or(0)] = used;
        rule.push(conclusion);
        if speller.is_cut_short() { Err(self.cx.limits.too_large("the rule")) } else { Ok(rule) }
    }

    /// A call whose result nothing else has named is written in that result's place.
    fn conditions(&mut self, speller: &mut Speller, waiting: &[(GoalId, Task<'s>)]) -> Vec<SampleFormula> {
        let mut conditions = Vec::new();
        for (goal, task) in waiting {
            let (claim, result) = match *task {
                Task::Solve(Constraint::Call(call, arguments, result))
                    if matches!(call.callee, Callee::Inference(InferenceCall::Open)) =>
                {
                    let sides = [self.store.elements(arguments), &[result]].concat();
                    conditions.push(plain(
                        FormulaKind::Opens,
                        sides.into_iter().map(|one| speller.spell(&mut self.store, one)).collect(),
                    ));
                    continue;
                }
                Task::Solve(
                    ref call @ (Constraint::Call(.., result)
                    | Constraint::Substitute { result, .. }
                    | Constraint::Instance { result, .. }),
                ) => (self.claim(speller, call), result),
                Task::Prove if self[*goal].kind() == JudgmentKind::Function => {
                    (self.instance(speller, *goal), self.arguments(*goal)[1])
                }
                Task::Solve(ref constraint) => {
                    let claim = self.claim(speller, constraint);
                    let sides = || [0, 2].map(|at| claim.at(&[at]).cloned().unwrap_or_default()).to_vec();
                    conditions.push(match constraint {
                        Constraint::NotFalse(..) => holds(claim),
                        Constraint::Fits(..) => plain(FormulaKind::Equal, sides()),
                        Constraint::Absent(..) => plain(FormulaKind::Absent, sides()),
                        _ => plain(FormulaKind::Holds, claim.cells().map(|cell| cell.head.clone()).collect()),
                    });
                    continue;
                }
                _ => continue,
            };
            let root = self.store.root(result);
            // Each instance of a scheme is its own, so one that is used twice needs a name.
            let is_an_instance = matches!(task, Task::Solve(Constraint::Instance { .. }));
            if self.store.as_unknown(root).is_some() && !speller.unknowns.contains_key(&root) && !is_an_instance {
                speller.unknowns.insert(root, claim);
            } else {
                conditions.push(plain(FormulaKind::Equal, vec![speller.spell(&mut self.store, result), claim]));
            }
        }
        conditions
    }

    fn statement(&mut self, speller: &mut Speller, goal: GoalId) -> SampleFormula {
        let kind = match self[goal].kind() {
            JudgmentKind::Typing => FormulaKind::Has,
            JudgmentKind::Subtyping => FormulaKind::Below,
            _ => {
                let instance = self.instance(speller, goal);
                return plain(FormulaKind::Holds, instance.cells().map(|cell| cell.head.clone()).collect());
            }
        };
        // No argument can mention a template's own variable.
        let is_shown = |one: &Node| !matches!(self.store.elements(*one), &[name, _] if self.is_templates(name));
        let local = if kind == FormulaKind::Has { self.local_assumptions(goal) } else { 0 };
        let assumed: Vec<Node> = self.assumptions(goal).take(local).filter(is_shown).collect();
        let arguments = self.arguments(goal).to_vec();
        let mut spell = |node| speller.spell(&mut self.store, node);
        SampleFormula {
            kind,
            assumptions: assumed.into_iter().rev().map(&mut spell).collect(),
            sides: arguments.into_iter().map(spell).collect(),
        }
    }
}

fn plain(kind: FormulaKind, sides: Vec<Term>) -> SampleFormula {
    SampleFormula { kind, assumptions: Vec::new(), sides }
}

fn holds(condition: Term) -> SampleFormula {
    plain(FormulaKind::Holds, vec![condition])
}
