//! Proving that a term has a type: by the core's rule for a core form, and by the derived rule for a sugar's use.

use std::rc::Rc;

use hashbrown::HashMap;

use super::condition::Conditions;
use super::derivation::Derivation;
use super::environment::{Assumption, Assumptions, Environment};
use super::mismatch::Blame;
use super::recursion::Hypothesis;
use super::sample::Schematic;
use super::spelling::Speller;
use super::store::{Store, Type};
use crate::analysis::{Roles, misfit, unbound};
use crate::rewrite::Setup;
use crate::syntax::{Fault, Spanned};
use crate::term::{Mark, Span, SugarId, Term};

pub fn require_type_rules(setup: &Setup) -> Result<(), Fault> {
    if !setup.language.types.rules.is_empty() {
        return Ok(());
    }
    Err(Fault::invalid(format!("`{}` has no type rules", setup.language.name))
        .note("a language declares them with `types` and `type`, as the built-in `typed` does"))
}

/// The most general type of a top-level form.
pub fn type_of(setup: &Setup, form: &Spanned<Term>) -> Result<Term, Fault> {
    let mut checker = Checker::new(setup);
    let goal = checker.goal(form);
    let result = goal.expected;
    checker.prove(goal, None)?;
    checker.settle_the_rest()?;
    let mut speller = Speller::new(&checker, setup.limits.size);
    let spelled = speller.spell(result);
    if speller.is_cut_short() {
        return Err(setup.limits.too_large("the type").at(form.1, "of this"));
    }
    Ok(speller.name_unknowns(&spelled))
}

pub(super) struct Checker<'s> {
    pub setup: &'s Setup,
    pub store: Store,
    pub assumptions: Assumptions,
    pub conditions: Conditions,
    /// Set when the use is a schematic one.
    pub schematic: Option<Schematic>,
    /// Which sugars are typed as recursive functions are, of those that have been asked about.
    pub recursive: HashMap<SugarId, bool>,
    pub last_mark: Mark,
    work: usize,
}

/// That a term has a type.
#[derive(Clone)]
pub(super) struct Goal {
    pub term: Term,
    pub span: Span,
    pub environment: Environment,
    pub expected: Type,
    /// The nearest form around it that the user wrote. A term that a sugar or a rule made has that form's span.
    pub owner: Spanned<Term>,
    /// The expansions and rules that have made it, since the last term that the user wrote.
    pub depth: usize,
    pub hypotheses: Option<Rc<Hypothesis>>,
}

/// A rule as it applies to one term.
pub(super) struct Step {
    pub premises: Vec<Goal>,
    pub conclusion: Type,
}

enum Task {
    Prove(Goal),
    /// Comes after a term's premises, so that a mismatch can say what the whole term's type is.
    Compare {
        found: Type,
        expected: Type,
        blame: Blame,
    },
}

impl Goal {
    pub fn blame(&self) -> Blame {
        Blame {
            form: self.owner.clone(),
            argument: (self.span != self.owner.1).then(|| (self.term.clone(), self.span)),
        }
    }

    /// The owner of this term's parts.
    pub fn as_owner(&self) -> Spanned<Term> {
        if self.span == self.owner.1 { self.owner.clone() } else { (self.term.clone(), self.span) }
    }

    /// A goal for a part of this term, or for something made from it.
    pub fn part(&self, (term, span): Spanned<Term>, expected: Type) -> Goal {
        let span = span.or(self.span);
        let depth = if span == self.span { self.depth } else { 0 };
        Goal { term, span, expected, owner: self.as_owner(), depth, ..self.clone() }
    }
}

impl<'s> Checker<'s> {
    pub fn new(setup: &'s Setup) -> Checker<'s> {
        let (store, assumptions, conditions, recursive) = Default::default();
        Checker { setup, store, assumptions, conditions, recursive, schematic: None, last_mark: 0, work: 0 }
    }

    /// That a form has some type, with nothing assumed.
    pub fn goal(&mut self, form: &Spanned<Term>) -> Goal {
        let environment = Environment { scope: self.setup.program_scope(), ..Environment::default() };
        let (term, span, expected) = (form.0.clone(), form.1, self.store.unknown(0));
        Goal { term, span, environment, expected, owner: form.clone(), depth: 0, hypotheses: None }
    }

    /// Within a derivation, the goals about the use's arguments are set aside as its premises.
    pub fn prove(&mut self, goal: Goal, mut derivation: Option<&mut Derivation>) -> Result<(), Fault> {
        let mut tasks = vec![Task::Prove(goal)];
        while let Some(task) = tasks.pop() {
            let goal = match task {
                Task::Prove(goal) => goal,
                Task::Compare { found, expected, blame } => {
                    self.compare(found, expected, &blame)?;
                    continue;
                }
            };
            self.count(goal.span)?;
            let goal = match derivation.as_deref_mut() {
                Some(derivation) => derivation.set_aside(self, goal),
                None => Some(goal),
            };
            let Some(goal) = goal else { continue };
            let Step { premises, conclusion } = match (self.sugar_used(&goal), &derivation) {
                (Some(sugar), Some(_)) => self.unfold(sugar, &goal)?,
                (Some(_), None) => self.derive(&goal)?,
                (None, _) => self.core_step(&goal)?,
            };
            if conclusion != goal.expected {
                tasks.push(Task::Compare { found: conclusion, expected: goal.expected, blame: goal.blame() });
            }
            tasks.extend(premises.into_iter().rev().map(Task::Prove));
        }
        Ok(())
    }

    pub fn count(&mut self, span: Span) -> Result<(), Fault> {
        self.work += 1;
        if self.work > self.setup.limits.size {
            return Err(self.setup.limits.too_large("the proof of a type").at(span, "while checking this"));
        }
        self.setup.limits.signal.poll()
    }

    pub fn sugar_used(&self, Goal { term, environment, .. }: &Goal) -> Option<SugarId> {
        let Term::Name(head) = term.as_pair().map_or(term, |cell| &cell.head) else { return None };
        let sugar = self.setup.sugar_meant(&self.setup.meaning(&environment.scope, *head))?;
        (term.as_pair().is_none() || self.setup.sugar(sugar).heads_forms).then_some(sugar)
    }

    fn core_step(&mut self, goal: &Goal) -> Result<Step, Fault> {
        let (setup, Goal { term, span, environment, .. }) = (self.setup, goal);
        let mut is_a_variable = false;
        if let Term::Name(name) = *term {
            match self.assumptions.find(environment, name) {
                Some(Assumption::Variable(conclusion)) => return Ok(Step { premises: Vec::new(), conclusion }),
                Some(Assumption::Abstract(_)) => {
                    return Err(Fault::invalid(format!("`{term}` is a type")).at(*span, "expected a term"));
                }
                None => is_a_variable = !setup.is_syntactic(&setup.meaning(&environment.scope, name)),
            }
        }
        // A free variable has a type only by a rule that names it.
        for rule in
            setup.language.types.rules.iter().filter(|rule| !is_a_variable || rule.form.left.as_name().is_some())
        {
            if let Some(step) = self.apply(rule, goal)? {
                return Ok(step);
            }
        }
        Err(match term {
            Term::Name(name) if is_a_variable => unbound(setup, *name, *span, &environment.scope),
            _ if goal.depth > 0 => {
                Fault::invalid(format!("`{}` stands for a form that no type rule covers", goal.owner.0.excerpt()))
                    .at(*span, "its definition is at fault")
            }
            Term::Pair(_) if Roles::of(setup, term, *span, &environment.scope).misfit => {
                misfit(setup, term, *span, &environment.scope)
            }
            _ => Fault::invalid(format!("no type rule of `{}` covers `{}`", setup.language.name, term.excerpt()))
                .at(*span, "this has no type"),
        })
    }
}
