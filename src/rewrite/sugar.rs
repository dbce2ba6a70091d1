//! Choosing a sugar's clause, and expanding a use once.

use std::mem::take;

use super::template::Instance;
use super::{At, Attempt, Binding, Bindings, HoleTest, Matcher, Mode, Placement, Scrutinee, Sight};
use crate::language::{Clause, Home, Pattern, Shape, Sugar};
use crate::syntax::Diagnostic;
use crate::term::{Origin, Term, deeper};

pub enum Expansion {
    /// The expansion, and the index of the clause that made it.
    To(Scrutinee, usize),
    /// These arguments meet value patterns, and must be evaluated before a clause is chosen.
    Awaits(Vec<Scrutinee>),
    /// The choice depends on a value that is not there yet.
    Unsure,
    NoClause {
        for_a_value: bool,
    },
}

impl<'s> Matcher<'s> {
    /// The sugar whose clauses expand a form. For a procedural one, that is derived from this very use.
    pub fn sugar_of(&mut self, form: &Scrutinee) -> Option<usize> {
        let sugar = self.sugar_named_in(form)?;
        Some(if self.cx.sugar(sugar).clauses.is_empty() { self.for_this_use(sugar, form) } else { sugar })
    }

    /// The sugar that a form uses. Sugars are recognised by identifier, never through a variable.
    pub fn sugar_named_in(&mut self, form: &Scrutinee) -> Option<usize> {
        if !form.is_syntax() {
            return None;
        }
        let sugar = self.cx.sugar_meant(&self.meaning_of_head(form)?)?;
        (form.term.as_pair().is_none() || self.cx.sugar(sugar).heads_forms).then_some(sugar)
    }

    pub fn expand(&mut self, sugar: usize, form: &Scrutinee) -> Expansion {
        let form = self.as_use(form);
        let awaited = self.awaited_arguments(sugar, &form);
        let test = std::mem::replace(&mut self.hole_test, HoleTest::Unfinished);
        let mut unfinished = awaited.clone();
        self.speculation.met_stuck &= awaited.is_empty();
        unfinished.retain(|argument| {
            self.may_fill_hole(argument) && (self.mode == Mode::Deferring || !self.is_value(argument))
        });
        self.hole_test = test;
        if !unfinished.is_empty() {
            return Expansion::Awaits(unfinished);
        }
        let for_a_value = !awaited.is_empty();
        if for_a_value && self.speculation.met_stuck {
            return Expansion::NoClause { for_a_value };
        }
        let outer = std::mem::replace(
            &mut self.application.seen_by_value,
            awaited.into_iter().map(|one| one.position).collect(),
        );
        let expansion = self.in_mode(Mode::Exact, |this| this.expand_by_first_clause(sugar, &form));
        self.application.seen_by_value = outer;
        expansion.unwrap_or(Expansion::NoClause { for_a_value })
    }

    /// If a helper's use expands to just an argument of the outermost use, that argument.
    pub fn argument_behind_helpers(&mut self, form: &Scrutinee) -> Option<Scrutinee> {
        let sugar = self.sugar_of(form).filter(|&sugar| self.cx.sugar(sugar).helper)?;
        let Expansion::To(expansion, _) = self.expand(sugar, form) else { return None };
        Some(expansion).filter(|argument| argument.position.root == 0 && !argument.indirect)
    }

    /// Expands a use as if its awaited arguments matched their value patterns and nothing else, to see where
    /// its other arguments would go.
    pub fn expand_without_values(&mut self, sugar: usize, form: &Scrutinee) -> Option<(Scrutinee, usize)> {
        let form = self.as_use(form);
        let values = self.awaited_arguments(sugar, &form).into_iter().map(|one| one.position).collect();
        let outer = (
            self.application.awaited.replace(Vec::new()),
            std::mem::replace(&mut self.application.seen_by_value, values),
        );
        let expansion = self.expand_by_first_clause(sugar, &form);
        (self.application.awaited, self.application.seen_by_value) = outer;
        if let Some(Expansion::To(expansion, clause)) = expansion { Some((expansion, clause)) } else { None }
    }

    fn as_use(&mut self, form: &Scrutinee) -> Scrutinee {
        let position = if form.indirect { self.new_root() } else { form.position.clone() };
        Scrutinee { position, indirect: false, sight: Sight::Syntax, placement: Placement::Plain, ..form.clone() }
    }

    fn expand_by_first_clause(&mut self, index: usize, form: &Scrutinee) -> Option<Expansion> {
        let sugar = self.cx.sugar(index);
        let used = form.term.origin();
        let origin = match self.cx.maker(used) {
            _ if self.cx.opened.contains(&sugar.name) => Origin::USER,
            Some(_) => used,
            None => sugar.origin,
        };
        let head_mark = if let (Term::Name(name), _) = self.written_head(form) { name.mark() } else { 0 };
        let (mark, outline) = (self.new_mark(), self.outline(form));
        (self.explanation.undefined_call, self.explanation.unequal_lengths) = (None, None);
        sugar.clauses.iter().enumerate().find_map(|(number, clause)| {
            if !self.may_apply(&clause.left, form, outline) {
                return None;
            }
            let mut instance = Instance::new(&clause.variables, mark, origin, form.span, Sight::Syntax);
            instance.used = Some((used, head_mark));
            instance.place = sugar.has_blamable_templates().then_some(0);
            let bindings = Bindings::new(clause.variables.len());
            let attempt = self.apply(clause, form, &mut instance, bindings, |this, bindings, instance| {
                this.instantiate_scrutinee(&clause.right[0], bindings, instance)
            });
            match attempt {
                Attempt::Misfit | Attempt::No => None,
                Attempt::Doubtful(_) => Some(Expansion::Unsure),
                Attempt::Yes(mut expansion) => {
                    (expansion.pinned, expansion.sight) = (expansion.pinned || form.pinned, Sight::Value);
                    Some(Expansion::To(expansion, number))
                }
            }
        })
    }

    /// The arguments that some clause matches against a value pattern, from left to right.
    pub fn awaited_arguments(&mut self, sugar: usize, form: &Scrutinee) -> Vec<Scrutinee> {
        let sugar = self.cx.sugar(sugar);
        let mut all = Vec::new();
        for clause in sugar.clauses.iter().filter(|_| sugar.has_value_patterns) {
            all.extend(self.match_loosely(clause, form).into_iter().flat_map(|(_, awaited)| awaited));
        }
        all.sort_by(|a, b| a.position.cmp(&b.position));
        all.dedup_by(|inner, outer| outer.position.encloses(&inner.position));
        all.into_iter().map(|argument| argument.seen_as(Sight::Value)).collect()
    }

    /// Matches a clause with its value patterns taking any term, and gives the terms that they took.
    fn match_loosely(&mut self, clause: &'s Clause, form: &Scrutinee) -> Option<(Bindings<'s>, Vec<Scrutinee>)> {
        let outer = self.application.awaited.replace(Vec::new());
        let attempt = self.left_matches(clause, &form.clone().seen_as(Sight::Syntax));
        let awaited = std::mem::replace(&mut self.application.awaited, outer).unwrap_or_default();
        if let Attempt::Yes(bindings) = attempt { Some((bindings, awaited)) } else { None }
    }

    /// The terms that a use holds: what its clause's `e` and `v` metavariables match. Those in the use's elements from
    /// index `end` on are left out.
    pub fn arguments(&mut self, sugar: usize, form: &Scrutinee, end: u32) -> Option<Vec<Scrutinee>> {
        let language = self.language;
        let (clause, (mut bindings, _)) =
            self.cx.sugar(sugar).clauses.iter().find_map(|clause| Some((clause, self.match_loosely(clause, form)?)))?;
        let mut arguments = self.awaited_arguments(sugar, form);
        let is_wanted = |part: &Scrutinee| part.position.path.first().is_none_or(|&index| index < end);
        for (index, _) in
            clause.variables.iter().enumerate().filter(|(_, one)| one.is_term && language.is_unexamined(one.class))
        {
            if !matches!(&bindings.terms[index], Binding::Rest(rest, _) if !is_wanted(rest)) {
                self.force(index, &mut bindings);
            }
            arguments.extend(
                take(&mut bindings.terms[index]).scrutinees().into_iter().filter(|one| is_wanted(one)).cloned(),
            );
        }
        Some(arguments)
    }

    /// `sugar` in a display grammar.
    pub(super) fn is_displayed_use(&mut self, scrutinee: Scrutinee, of_program: bool) -> bool {
        let is_displayed = |sugar: &Sugar| !sugar.helper && (!of_program || sugar.home != Home::Language);
        let Some(sugar) = self.sugar_of(&scrutinee).filter(|&sugar| is_displayed(self.cx.sugar(sugar))) else {
            return false;
        };
        let (display, form) = (self.language.display, self.as_use(&scrutinee));
        if self.probes.wildcard == Some(display) {
            return self.arguments(sugar, &form, 0).is_some();
        }
        let arguments = self.arguments(sugar, &form, u32::MAX);
        arguments
            .is_some_and(|all| all.into_iter().all(|argument| self.is_in(display, &argument.seen_as(Sight::Value))))
    }

    /// Whether two uses within one speculative expansion differ only in their marks.
    pub fn same_shape(&mut self, a: &Scrutinee, b: &Scrutinee) -> bool {
        match (&a.term, &b.term) {
            _ if (&a.position, a.is_rest) == (&b.position, b.is_rest) && !a.indirect => true,
            (Term::Pair(_), Term::Pair(_)) => {
                let (mut a, mut b) = (self.enter(a.clone()), self.enter(b.clone()));
                let both_shared =
                    |a: &Scrutinee, b: &Scrutinee| !matches!(a.at, At::Template) && !matches!(b.at, At::Template);
                while !both_shared(&a, &b) {
                    match (self.pop(&mut a), self.pop(&mut b)) {
                        (Some(x), Some(y)) if deeper(|| self.same_shape(&x, &y)) => {}
                        (None, None) => return true,
                        _ => return false,
                    }
                }
                a.term.same(&b.term)
            }
            (Term::Name(x), Term::Name(y)) => x.symbol() == y.symbol(),
            (x, y) => a.is_syntax() && b.is_syntax() && x.same(y),
        }
    }

    pub fn no_clause(&self, sugar: usize, form: &Scrutinee) -> Diagnostic {
        if let Some(failure) = self.cx.failure_of(sugar) {
            return failure;
        }
        let sugar = self.cx.sugar(sugar);
        let label = match form.term.origin().maker().filter(|_| form.term.is_generated()) {
            Some(maker) => format!("expanding this `{maker}` makes a use of `{}` that fits none", sugar.name),
            None if form.term.as_pair().is_none() => "a sugar is not a value".to_owned(),
            None => "this fits none of its clauses".to_owned(),
        };
        let error = Diagnostic::invalid(format!("bad syntax in a use of `{}`", sugar.name));
        if let Some(call) = self.explanation.undefined_call {
            let call = Pattern { shape: Shape::Call(call.clone()), span: form.span };
            return error.at(form.span, format!("its expansion needs {call}, which is undefined here"));
        }
        if let Some([(a, count), (b, other)]) = self.explanation.unequal_lengths {
            return error
                .at(form.span, format!("its template needs as many `{b}` as `{a}`, and found {other} for {count}"));
        }
        let clauses: Vec<_> = sugar.clauses.iter().map(|clause| self.cx.pattern_text(&clause.left)).collect();
        let expected = if clauses.len() == 1 { "expected " } else { "expected one of\n" };
        error.at(form.span, label).note(expected.to_owned() + &clauses.join("\n"))
    }
}
