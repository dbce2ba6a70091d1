//! A declared rule as it applies to one term, or to one pair of types.
//! Its instances are types with unknowns, which the instantiator of terms cannot build.

use super::constraint::Constraint;
use super::{Checker, Goal, RuleApplication};
use crate::analysis::types::environment::{TypeBinding, TypeEnvironment};
use crate::analysis::types::store::{Type, TypeNode};
use crate::language::type_system::{Inference, Repetition, Schema, TypePremise, TypeRule};
use crate::rewrite::{Attempt, Matcher, Scrutinee, Sight};
use crate::syntax::declaration::TypeRelation;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Ident, Origin, Span, Stamp, Term};

#[derive(Clone)]
pub(super) enum RuleValue {
    Syntax(Spanned<Term>),
    Type(Type),
}

pub(super) struct RuleInstance<'i, 's> {
    checker: &'i mut Checker<'s>,
    rule: &'s Inference,
    /// For each metavariable, its value or its sequence of them. Unknowns are added when they are first needed.
    values: Vec<Vec<RuleValue>>,
    /// Where the rule is applied.
    environment: &'i TypeEnvironment,
    span: Span,
    /// The turn of the innermost `...`.
    turn: usize,
    /// What the rule demands of its types, beyond their shape.
    pub relations: Vec<Constraint>,
}

impl<'s> Checker<'s> {
    pub(super) fn apply(&mut self, rule: &'s TypeRule, goal: &Goal) -> Result<Option<RuleApplication>, Diagnostic> {
        let Some(values) = self.matched(rule, goal) else { return Ok(None) };
        if goal.depth >= self.cx.limits.expansion_depth {
            let message = format!("the type rule `{}` has not ended after {} levels", rule.rule.name, goal.depth);
            return Err(Diagnostic::limit(message, "--max-expansion-depth").at(goal.span, "while checking this"));
        }
        let Some(mut instance) = RuleInstance::new(self, &rule.rule, values, &goal.environment, goal.span) else {
            return Ok(None);
        };
        let premises = instance.premises(Some(goal))?;
        let conclusion = instance.type_in(&rule.result, &goal.environment)?;
        let (relations, first) = (instance.relations, self.obligations.count());
        self.demand(relations, &goal.part((Term::Nil, goal.span), conclusion).blame());
        self.blame_arguments(first, &premises);
        self.settle()?;
        Ok(Some(RuleApplication { premises, conclusion }))
    }

    fn matched(&self, rule: &'s TypeRule, Goal { term, span, environment, .. }: &Goal) -> Option<Vec<Vec<RuleValue>>> {
        let keyword = rule.form.left.as_list().and_then(|list| list.head_name());
        if keyword.is_some() && keyword != term.as_pair().and_then(|cell| cell.head.as_symbol()) {
            return None;
        }
        let mut matcher = Matcher::of_syntax(self.cx, environment.scope.clone());
        let form = Scrutinee { sight: Sight::Syntax, ..matcher.root(term, *span) };
        let Attempt::Yes(mut bindings) = matcher.left_matches(&rule.form, &form) else { return None };
        let values = |index| {
            matcher.force(index, &mut bindings);
            bindings.terms[index]
                .scrutinees()
                .iter()
                .map(|part| RuleValue::Syntax((part.term.clone(), part.span)))
                .collect()
        };
        Some((0..rule.form.variables.len()).map(values).collect())
    }
}

impl<'i, 's> RuleInstance<'i, 's> {
    /// `None` if sequences that go together differ in length.
    pub fn new(
        checker: &'i mut Checker<'s>,
        rule: &'s Inference,
        mut values: Vec<Vec<RuleValue>>,
        environment: &'i TypeEnvironment,
        span: Span,
    ) -> Option<RuleInstance<'i, 's>> {
        values.resize(rule.metavariables.len(), Vec::new());
        let agree = |leaders: &Vec<usize>| leaders.iter().all(|&one| values[one].len() == values[leaders[0]].len());
        let all_agree = rule.repetitions.iter().all(agree);
        all_agree.then_some(RuleInstance { checker, rule, values, environment, span, turn: 0, relations: Vec::new() })
    }

    /// The goals for the premises about terms, which only a rule for a term has. The others join `relations`.
    pub fn premises(&mut self, conclusion: Option<&Goal>) -> Result<Vec<Goal>, Diagnostic> {
        let (mut goals, outer) = (Vec::new(), self.environment);
        for premise in &self.rule.premises {
            self.repeat(premise.repetition, &mut |this| {
                if let (TypeRelation::Has, Some(conclusion)) = (premise.relation, conclusion) {
                    goals.push(this.goal(premise, conclusion)?);
                    return Ok(());
                }
                let (left, right) = (this.type_in(&premise.left, outer)?, this.type_in(&premise.right, outer)?);
                let is_subtyping = premise.relation == TypeRelation::Below;
                this.relations.push(if is_subtyping {
                    Constraint::Below(left, right)
                } else {
                    Constraint::Equal(right, left)
                });
                Ok(())
            })?;
        }
        Ok(goals)
    }

    fn goal(&mut self, premise: &TypePremise, conclusion: &Goal) -> Result<Goal, Diagnostic> {
        let mut environment = self.environment.clone();
        for assumption in &premise.assumptions {
            self.repeat(assumption.repetition, &mut |this| {
                let (name, span) = this.term(&assumption.name)?;
                let Term::Name(name) = name else {
                    return Err(Diagnostic::invalid(format!("`{}` cannot be bound", name.excerpt()))
                        .at(span, "expected a name"));
                };
                let assumed = match &assumption.of_type {
                    Some(schema) => TypeBinding::Variable(this.type_in(schema, &environment)?),
                    None => {
                        TypeBinding::Abstract(this.checker.store.abstract_type(name.symbol(), environment.level + 1))
                    }
                };
                environment = this.checker.assumptions.extend(&environment, name, assumed);
                Ok(())
            })?;
        }
        let mut goal = conclusion.part(self.term(&premise.left)?, self.type_in(&premise.right, &environment)?);
        let is_a_proper_part = matches!(premise.left, Schema::Metavariable(_)) && !goal.term.same(&conclusion.term);
        goal.depth += usize::from(!is_a_proper_part);
        Ok(Goal { environment, ..goal })
    }

    fn repeat(
        &mut self,
        repetition: Option<Repetition>,
        each: &mut dyn FnMut(&mut Self) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let Some(repetition) = repetition else { return each(self) };
        let outer = self.turn;
        for turn in 0..self.values[self.rule.repetitions[repetition][0]].len() {
            self.turn = turn;
            each(self)?;
        }
        self.turn = outer;
        Ok(())
    }

    /// What `each` makes of a list's elements, at each turn of their ellipses.
    fn elements<T>(
        &mut self,
        schemas: &[Schema],
        mut each: impl FnMut(&mut Self, &Schema) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let mut items = Vec::new();
        for schema in schemas {
            let (item, repetition) =
                if let Schema::Repeat(item, one) = schema { (&**item, Some(*one)) } else { (schema, None) };
            self.repeat(repetition, &mut |this| each(this, item).map(|item| items.push(item)))?;
        }
        Ok(items)
    }

    fn value(&mut self, index: usize) -> RuleValue {
        let turn = if self.rule.metavariables[index].is_sequence { self.turn } else { 0 };
        while self.values[index].len() <= turn {
            self.values[index].push(RuleValue::Type(self.checker.store.unknown(self.environment.level)));
        }
        self.values[index][turn].clone()
    }

    fn term(&mut self, schema: &Schema) -> Result<Spanned<Term>, Diagnostic> {
        let term = match schema {
            Schema::Metavariable(index) if let RuleValue::Syntax(written) = self.value(*index) => {
                return Ok(written);
            }
            // A keyword in a rule is the keyword, whatever the program has bound.
            Schema::Atom(Term::Name(name)) if self.checker.cx.language.is_reserved(name.symbol()) => {
                self.checker.last_mark += 1;
                Term::Name(Ident::new(name.symbol(), self.checker.last_mark))
            }
            Schema::Atom(atom) => atom.clone(),
            Schema::List(schemas) => {
                Term::form(self.elements(schemas, Self::term)?, Term::Nil, Stamp::generated(Origin::USER))
            }
            _ => unreachable!("loading allows only these in a term"),
        };
        Ok((term, self.span))
    }

    fn type_in(&mut self, schema: &Schema, environment: &TypeEnvironment) -> Result<Type, Diagnostic> {
        Ok(match schema {
            Schema::Atom(atom) => self.checker.store.atom(atom),
            Schema::Metavariable(index) => match self.value(*index) {
                RuleValue::Type(known) => known,
                RuleValue::Syntax((term, span)) => {
                    self.checker.annotation(self.rule.metavariables[*index].class, &term, span, environment)?
                }
            },
            Schema::Any => self.checker.store.unknown(environment.level),
            Schema::Gap => self.checker.store.leaf(TypeNode::Gap),
            Schema::Skip(count) => {
                let count = self.type_in(count, environment)?;
                self.checker.store.leaf(TypeNode::Skip(count))
            }
            Schema::Open(binding, by) => {
                let (binding, by) = (self.type_in(binding, environment)?, self.type_in(by, environment)?);
                let body = self.checker.store.unknown(environment.level);
                self.relations.push(Constraint::Opens { binding, by, body });
                body
            }
            Schema::List(schemas) => self.list(schemas, environment)?,
            Schema::Repeat(..) => unreachable!("a repetition is only in a list"),
        })
    }

    /// A list with gaps in it is not a type yet, so an unknown stands for it.
    fn list(&mut self, schemas: &[Schema], environment: &TypeEnvironment) -> Result<Type, Diagnostic> {
        let items = self.elements(schemas, |this, item| this.type_in(item, environment))?;
        let list = self.checker.store.list(items);
        if !schemas.iter().any(|schema| matches!(schema, Schema::Gap | Schema::Skip(_))) {
            return Ok(list);
        }
        let found = self.checker.store.unknown(environment.level);
        self.relations.push(Constraint::Fits { found, pattern: list });
        Ok(found)
    }
}
