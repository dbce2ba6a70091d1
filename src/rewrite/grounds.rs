//! The grounds of a step, for a reader: what a clause's metavariables stood for, and what a rule could lead to.

use super::template::Instance;
use super::{Attempt, Binding, Bindings, Inspection, Mode, Sight, Subject, Target};
use crate::language::{Clause, Rule, Whole};
use crate::term::{Origin, Term};

impl<'s> Inspection<'s> {
    /// For each of a rule's metavariables, its term; or under an ellipsis, the list of them.
    pub fn bindings_of_rule(&mut self, rule: &'s Rule, redex: &Subject) -> Vec<Option<Term>> {
        let mut bindings = Bindings::new(rule.clause.variables.len());
        if let (Whole::AtFocus(index), Some(context)) = (rule.whole, &self.context) {
            bindings.terms[index] = Binding::One(Subject::data(Term::Context(context.clone()), None));
        }
        let instance = Instance::new(&rule.clause.variables, self.new_mark(), Origin::USER, redex.span, Sight::Value);
        self.bound_by(&rule.clause, redex, instance, bindings)
    }

    /// The same, for one clause of a sugar.
    pub fn bindings_of_use(&mut self, sugar: usize, clause: &'s Clause, form: &Subject) -> Vec<Option<Term>> {
        let form = form.clone().seen_as(Sight::Syntax);
        self.seen_by_value = self.awaited_arguments(sugar, &form).into_iter().map(|one| one.position).collect();
        let mut instance = Instance::new(&clause.variables, self.new_mark(), Origin::USER, form.span, Sight::Syntax);
        instance.used = Some((Origin::USER, 0));
        self.bound_by(clause, &form, instance, Bindings::new(clause.variables.len()))
    }

    /// What replaces the redex, for each of a rule's results.
    pub fn results_of(&mut self, rule: &'s Rule, redex: &Subject) -> Vec<Term> {
        let Attempt::Yes(Some(outcomes)) = self.in_mode(Mode::Exact, |this| this.apply_rule(rule, redex)) else {
            return Vec::new();
        };
        let term = |target| {
            self.with_registers(|registers| match target {
                Target::Code { code, env, .. } => Term::closure(code, env.make(registers)),
                Target::Term(recipe) => recipe.make(registers),
            })
        };
        outcomes.into_iter().map(|outcome| term(outcome.target)).collect()
    }

    fn bound_by(
        &mut self,
        clause: &'s Clause,
        form: &Subject,
        mut instance: Instance<'s>,
        bindings: Bindings<'s>,
    ) -> Vec<Option<Term>> {
        self.mode = Mode::Exact;
        let attempt = self.apply(clause, form, &mut instance, bindings, |this, bindings, _| {
            (0..clause.variables.len()).for_each(|index| this.force(index, bindings));
            Some(bindings.terms.iter().map(|binding| this.term_bound(binding)).collect())
        });
        if let Attempt::Yes(terms) = attempt { terms } else { Vec::new() }
    }

    fn term_bound(&mut self, binding: &Binding) -> Option<Term> {
        match binding {
            Binding::Unbound => None,
            Binding::One(subject) => Some(self.term_of(subject.clone())),
            Binding::Many(all) => {
                all.iter().map(|one| self.term_bound(one)).collect::<Option<Vec<_>>>().map(Term::list)
            }
            Binding::Rest(rest, _) => {
                let (mut rest, mut terms) = (rest.clone(), Vec::new());
                while let Some(element) = self.pop(&mut rest) {
                    terms.push(self.term_of(element));
                }
                Some(Term::list(terms))
            }
        }
    }
}
