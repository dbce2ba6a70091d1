//! Proving that a term has a type: by the core's rule for a core form, and by the derived rule for a sugar's use.

mod annotation;
mod constraint;
mod derivation;
mod instance;
mod mismatch;
mod recursion;
mod subtype;

use std::rc::Rc;

use hashbrown::HashMap;

pub(super) use constraint::Constraint;
use constraint::Obligations;
use derivation::PremiseCollector;
use recursion::Hypothesis;

use super::environment::{Assumptions, TypeBinding, TypeEnvironment};
use super::printer::{TypePrinter, name_unknowns};
use super::sample::SampleUse;
use super::store::{Type, TypeStore};
use crate::desugar::{Roles, misfit, unbound};
use crate::rewrite::GlobalContext;
use crate::rewrite::sugar_used;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Mark, Span, SugarId, Term};

pub fn require_type_rules(cx: &GlobalContext) -> Result<(), Diagnostic> {
    if !cx.language.types.rules.is_empty() {
        return Ok(());
    }
    Err(Diagnostic::invalid(format!("`{}` has no type rules", cx.language.name))
        .note("a language declares them with `types` and `type`, as the built-in `typed` does"))
}

/// The most general type of a top-level form.
pub fn type_of(cx: &GlobalContext, form: &Spanned<Term>) -> Result<Term, Diagnostic> {
    let mut checker = Checker::new(cx);
    let goal = checker.goal(form);
    let result = goal.expected;
    checker.prove(goal, None)?;
    checker.settle_the_rest()?;
    let mut printer = TypePrinter::new(&checker.store, cx.limits.size);
    let spelled = printer.spell(result);
    if printer.is_cut_short() {
        return Err(cx.limits.too_large("the type").at(form.1, "of this"));
    }
    Ok(name_unknowns(&cx.language, &spelled))
}

pub(super) struct Checker<'s> {
    pub cx: &'s GlobalContext,
    pub store: TypeStore,
    pub assumptions: Assumptions,
    pub obligations: Obligations,
    /// Set when the use is a sample.
    pub sample: Option<SampleUse>,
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
    pub environment: TypeEnvironment,
    pub expected: Type,
    /// The nearest form around it that the user wrote. A term that a sugar or a rule made has that form's span.
    pub owner: Spanned<Term>,
    /// The expansions and rules that have made it, since the last term that the user wrote.
    pub depth: usize,
    hypotheses: Option<Rc<Hypothesis>>,
}

/// A rule as it applies to one term.
pub(super) struct RuleApplication {
    pub premises: Vec<Goal>,
    pub conclusion: Type,
}

/// What a type error points at.
#[derive(Clone)]
struct Culprit {
    form: Spanned<Term>,
    /// `None` if no one part of the form is to blame.
    argument: Option<Spanned<Term>>,
}

impl Culprit {
    fn span(&self) -> Span {
        self.argument.as_ref().unwrap_or(&self.form).1
    }
}

enum ProofTask {
    Prove(Goal),
    /// Comes after a term's premises, so that a mismatch can say what the whole term's type is.
    Compare {
        found: Type,
        expected: Type,
        blame: Culprit,
    },
}

impl Goal {
    fn blame(&self) -> Culprit {
        Culprit {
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
    pub fn new(cx: &'s GlobalContext) -> Checker<'s> {
        let (store, assumptions, obligations, recursive) = Default::default();
        Checker { cx, store, assumptions, obligations, recursive, sample: None, last_mark: 0, work: 0 }
    }

    /// That a form has some type, with nothing assumed.
    pub fn goal(&mut self, form: &Spanned<Term>) -> Goal {
        let environment = TypeEnvironment { scope: self.cx.program_scope(), ..TypeEnvironment::default() };
        let (term, span, expected) = (form.0.clone(), form.1, self.store.unknown(0));
        Goal { term, span, environment, expected, owner: form.clone(), depth: 0, hypotheses: None }
    }

    /// Within a derivation, the goals about the use's arguments are set aside as its premises.
    fn prove(&mut self, goal: Goal, mut derivation: Option<&mut PremiseCollector>) -> Result<(), Diagnostic> {
        let mut tasks = vec![ProofTask::Prove(goal)];
        while let Some(task) = tasks.pop() {
            let goal = match task {
                ProofTask::Prove(goal) => goal,
                ProofTask::Compare { found, expected, blame } => {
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
            let RuleApplication { premises, conclusion } =
                match (sugar_used(self.cx, &goal.term, &goal.environment.scope), &derivation) {
                    (Some(sugar), Some(_)) => self.unfold(sugar, &goal)?,
                    (Some(_), None) => self.derive(&goal)?,
                    (None, _) => self.core_step(&goal)?,
                };
            if conclusion != goal.expected {
                tasks.push(ProofTask::Compare { found: conclusion, expected: goal.expected, blame: goal.blame() });
            }
            tasks.extend(premises.into_iter().rev().map(ProofTask::Prove));
        }
        Ok(())
    }

    pub fn count(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.work += 1;
        if self.work > self.cx.limits.size {
            return Err(self.cx.limits.too_large("the proof of a type").at(span, "while checking this"));
        }
        self.cx.limits.signal.poll()
    }

    fn core_step(&mut self, goal: &Goal) -> Result<RuleApplication, Diagnostic> {
        let (cx, Goal { term, span, environment, .. }) = (self.cx, goal);
        let mut is_a_variable = false;
        if let Term::Name(name) = *term {
            match self.assumptions.find(environment, name) {
                Some(TypeBinding::Variable(conclusion)) => {
                    return Ok(RuleApplication { premises: Vec::new(), conclusion });
                }
                Some(TypeBinding::Abstract(_)) => {
                    return Err(Diagnostic::invalid(format!("`{term}` is a type")).at(*span, "expected a term"));
                }
                None => is_a_variable = !cx.is_syntactic(&cx.meaning(&environment.scope, name)),
            }
        }
        // A free variable has a type only by a rule that names it.
        for rule in cx.language.types.rules.iter().filter(|rule| !is_a_variable || rule.form.left.as_name().is_some()) {
            if let Some(step) = self.apply(rule, goal)? {
                return Ok(step);
            }
        }
        Err(match term {
            Term::Name(name) if is_a_variable => unbound(cx, *name, *span, &environment.scope),
            _ if goal.depth > 0 => {
                Diagnostic::invalid(format!("`{}` stands for a form that no type rule covers", goal.owner.0.excerpt()))
                    .at(*span, "its definition is at fault")
            }
            Term::Pair(_) if Roles::of(cx, term, *span, &environment.scope).misfit => {
                misfit(cx, term, *span, &environment.scope)
            }
            _ => Diagnostic::invalid(format!("no type rule of `{}` covers `{}`", cx.language.name, term.excerpt()))
                .at(*span, "this has no type"),
        })
    }
}
