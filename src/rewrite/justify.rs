//! Explaining a step: what a clause's metavariables matched, and each result that a rule can give.

use super::template::Instance;
use super::{Attempt, Binding, Bindings, Matcher, Miss, Mode, Scrutinee, Sight};
use crate::language::{Clause, Rule, Whole};
use crate::term::{Origin, Term};

impl<'s> Matcher<'s> {
    /// For each of a rule's metavariables, its term; or under an ellipsis, the list of them.
    pub fn bindings_of_rule(&mut self, rule: &'s Rule, redex: &Scrutinee) -> Vec<Option<Term>> {
        let mut bindings = Bindings::new(rule.clause.variables.len());
        if let (Whole::AtFocus(index), Some(context)) = (rule.whole, &self.machine.context) {
            bindings.terms[index] = Binding::One(Scrutinee::data(Term::Context(context.clone()), None));
        }
        let instance = Instance::new(&rule.clause.variables, self.new_mark(), Origin::USER, redex.span, Sight::Value);
        self.bound_by(&rule.clause, redex, instance, bindings)
    }

    /// The same, for one clause of a sugar.
    pub fn bindings_of_use(&mut self, sugar: usize, clause: &'s Clause, form: &Scrutinee) -> Vec<Option<Term>> {
        let (form, instance) = self.begin_use(sugar, clause, form);
        self.bound_by(clause, &form, instance, Bindings::new(clause.variables.len()))
    }

    /// What stops one clause of a sugar from expanding a use, unless it expands the use or raises an error.
    pub fn why_not_clause(&mut self, sugar: usize, clause: &'s Clause, form: &Scrutinee) -> Option<Miss<'s>> {
        let (form, mut instance) = self.begin_use(sugar, clause, form);
        (self.mode, self.explanation.is_wanted) = (Mode::Exact, true);
        let bindings = Bindings::new(clause.variables.len());
        let attempt = self.apply(clause, &form, &mut instance, bindings, |this, bindings, instance| {
            this.instantiate_scrutinee(&clause.right[0], bindings, instance)
        });
        let miss = self.explanation.miss.take().map_or(Miss::Mismatch(&clause.left, form), |(_, miss)| miss);
        (self.error.is_none() && !matches!(attempt, Attempt::Yes(_))).then_some(miss)
    }

    fn begin_use(&mut self, sugar: usize, clause: &'s Clause, form: &Scrutinee) -> (Scrutinee, Instance<'s>) {
        let form = form.clone().seen_as(Sight::Syntax);
        self.application.seen_by_value =
            self.awaited_arguments(sugar, &form).into_iter().map(|one| one.position).collect();
        let mut instance = Instance::new(&clause.variables, self.new_mark(), Origin::USER, form.span, Sight::Syntax);
        instance.used = Some((Origin::USER, 0));
        (form, instance)
    }

    /// A term for a message: syntax as it is, or in a run the term that it stands for.
    pub fn shown_term(&mut self, scrutinee: Scrutinee) -> Term {
        if self.machine.code.is_some() { self.term_of(scrutinee) } else { self.flatten(scrutinee) }
    }

    /// What replaces the redex, for each of a rule's results.
    pub fn results_of(&mut self, rule: &'s Rule, redex: &Scrutinee) -> Vec<Term> {
        let Attempt::Yes(Some(outcomes)) = self.in_mode(Mode::Exact, |this| this.apply_rule(rule, redex)) else {
            return Vec::new();
        };
        outcomes.into_iter().map(|outcome| self.term_at(outcome.target)).collect()
    }

    fn bound_by(
        &mut self,
        clause: &'s Clause,
        form: &Scrutinee,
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
            Binding::One(scrutinee) => Some(self.shown_term(scrutinee.clone())),
            Binding::Many(all) => {
                all.iter().map(|one| self.term_bound(one)).collect::<Option<Vec<_>>>().map(Term::list)
            }
            Binding::Rest(rest, _) => {
                let (mut rest, mut terms) = (rest.clone(), Vec::new());
                while let Some(element) = self.pop(&mut rest) {
                    terms.push(self.shown_term(element));
                }
                Some(Term::list(terms))
            }
        }
    }
}
