//! Matching a pattern's structure: lists, ellipses and backtracking.

use std::mem::take;

use super::check::Test;
use super::class::Seen;
use super::hole::Run;
use super::layout::repeated;
use super::{At, Binding, Bindings, Inspection, Miss, Mode, Sight, Subject};
use crate::language::{Builtin, ClassKind, List, Pattern, Production, Repeat, Shape, TailCheck};
use crate::term::{Mark, Origin, Symbol, Term};

/// What must also hold. If it does not, the matcher tries the next way to divide a list among its ellipses.
pub(super) type Then<'t, 's> = &'t mut dyn FnMut(&mut Inspection<'s>, &mut Bindings<'s>) -> bool;

/// What is left of a list pattern.
#[derive(Clone, Copy)]
struct Items<'s> {
    items: &'s [Pattern],
    tail: Option<&'s Pattern>,
    after_repeat: bool,
}

impl<'s> Inspection<'s> {
    pub fn match_production(&mut self, production: &'s Production, subject: &Subject) -> Option<Bindings<'s>> {
        let mut bindings = Bindings::new(production.variables);
        let equal = &mut |this: &mut Self, bindings: &mut Bindings<'s>| this.all_equal(&production.equal, bindings);
        let fits = self.match_then(&production.pattern, subject.clone(), &mut bindings, equal);
        (fits && !self.binds_twice(&production.pattern, &mut bindings)).then_some(bindings)
    }

    /// Whether a form that has matched repeats a binder, and may not. It has a layout all the same.
    fn binds_twice(&mut self, form: &Pattern, bindings: &mut Bindings<'s>) -> bool {
        let (language, Some(list)) = (self.language, form.as_list()) else { return false };
        let claims = &language.form(list.head_name()).bindings;
        if self.mode == Mode::Layout || !claims.iter().any(|&binding| language.bindings[binding].is_distinct) {
            return false;
        }
        let binders: Vec<usize> = form.vars().filter(|var| var.binds).map(|var| var.index).collect();
        binders.iter().for_each(|&index| self.force(index, bindings));
        repeated(binders.iter().flat_map(|&index| bindings.terms[index].subjects())).is_some()
    }

    pub(super) fn matches(&mut self, pattern: &'s Pattern, subject: Subject, bindings: &mut Bindings<'s>) -> bool {
        self.match_then(pattern, subject, bindings, &mut |_, _| true)
    }

    pub(super) fn match_then(
        &mut self,
        pattern: &'s Pattern,
        subject: Subject,
        bindings: &mut Bindings<'s>,
        then: Then<'_, 's>,
    ) -> bool {
        if self.fault.is_some() {
            return false;
        }
        let blamed = self.explaining.then(|| subject.clone());
        let fits = match &pattern.shape {
            Shape::List(list) => return self.match_list(pattern, list, subject, bindings, then),
            Shape::Plug(context, inner) => return self.match_plug(context, inner, subject, bindings, then),
            Shape::Var(var) => self.match_var(pattern, var, subject, bindings),
            Shape::Literal(atom) => self.match_literal(pattern, atom, subject, bindings),
            &Shape::AnySugar { of_program } => self.is_displayed_use(subject, of_program),
            Shape::Repeat(_) | Shape::Call(_) => false,
        };
        self.progress += usize::from(fits);
        if let (Some(subject), false) = (blamed, fits) {
            self.missed(|| Miss::Mismatch(pattern, subject));
        }
        fits && then(self, bindings)
    }

    fn match_literal(&mut self, pattern: &'s Pattern, atom: &Term, subject: Subject, bindings: &mut Bindings) -> bool {
        // No value is a literal in disguise, so one that is known needs no closer look.
        let followed = self.follow(subject.clone());
        if atom.is_literal()
            && matches!(followed.at, At::Data(_))
            && subject.sight != Sight::Syntax
            && self.known_value_class(&followed).is_some()
        {
            self.note(&followed, |term| Test::Same(atom.clone(), term.same(atom)));
            return followed.term.same(atom);
        }
        let subject = match self.see(pattern, subject, true, bindings) {
            Seen::Term(subject) => subject,
            Seen::Answer(answer) => return answer,
        };
        if let (Term::Name(literal), Some(meaning)) = (atom, self.meaning(&subject)) {
            bindings.depends_on_scope = true;
            // With a mark that nothing has, it means what it meant where its pattern was written.
            return meaning.same(&self.setup.meaning(self.scope_of(&subject), literal.with_mark(Mark::MAX)));
        }
        if !matches!(atom, Term::False | Term::True | Term::Name(_)) {
            self.note(&subject, |term| Test::Same(atom.clone(), term.same(atom)));
        }
        subject.term.same(atom)
    }

    fn match_list(
        &mut self,
        pattern: &'s Pattern,
        list: &'s List,
        subject: Subject,
        bindings: &mut Bindings<'s>,
        then: Then<'_, 's>,
    ) -> bool {
        if let (Some(awaited), true) = (&mut self.awaited, list.awaits_value) {
            awaited.push(subject);
            return then(self, bindings);
        }
        let blamed = self.explaining.then(|| (subject.clone(), self.progress));
        let mut subject = match self.see(pattern, subject, list.is_term, bindings) {
            Seen::Term(subject) => subject,
            Seen::Answer(answer) => return answer && then(self, bindings),
        };
        let is_atom = matches!(
            subject.term.as_pair().and_then(|cell| cell.head.as_symbol()),
            Some(Symbol::VECTOR | Symbol::LABEL)
        );
        let is_list = if is_atom {
            list.items.first().is_some_and(|head| head.as_name().is_some())
        } else {
            matches!(subject.term, Term::Pair(_) | Term::Nil) || list.tail.is_some()
        };
        let fits = is_list && !(list.keyword_free && self.is_special_form(&subject, bindings)) && {
            if bindings.origin == Origin::USER {
                bindings.origin = subject.term.origin();
            }
            let binding_form = (list.opens && !self.opening).then(|| subject.clone());
            if list.opens && self.opening {
                subject = self.open(&subject).unwrap_or(subject);
            }
            let in_value = subject.term.as_pair().is_some_and(|pair| pair.value_class().is_some());
            let items = Items {
                items: &list.items[usize::from(list.ignores_head)..],
                tail: list.tail.as_deref(),
                after_repeat: false,
            };
            let mut rest =
                if subject.term.as_pair().is_some() || subject.term.is_list() { self.enter(subject) } else { subject };
            let fits = (!list.ignores_head || self.pop(&mut rest).is_some())
                && self.match_items(items, rest, in_value, bindings, then);
            if let (Some(hole), Some(form), true) = (&mut bindings.hole, binding_form, fits) {
                hole.binding_forms.push(form);
            }
            fits
        };
        if let (Some((subject, progress)), false) = (blamed, fits) {
            self.missed_list(pattern, subject, progress);
        }
        fits
    }

    /// Whether a list is headed by a keyword that is no value, or by a sugar that takes arguments.
    fn is_special_form(&mut self, list: &Subject, bindings: &mut Bindings) -> bool {
        let language = self.language;
        let is_special = |name| {
            language.keywords.get(&name).is_some_and(|form| form.value_class.is_none())
                || language.sugar_named.get(&name).is_some_and(|&at| language.sugars[at].heads_forms)
        };
        let spelling = self.first(&self.enter(list.clone())).and_then(|head| head.term.as_symbol());
        bindings.depends_on_scope |= spelling.is_some_and(is_special);
        let is_a_programs_sugar = |this: &mut Self| {
            language.has_definitions() && this.sugar_of(list).is_some_and(|sugar| this.setup.sugar(sugar).heads_forms)
        };
        list.term.as_pair().is_some() && (self.head_name(list).is_some_and(is_special) || is_a_programs_sugar(self))
    }

    fn match_items(
        &mut self,
        Items { mut items, tail, after_repeat }: Items<'s>,
        mut rest: Subject,
        in_value: bool,
        bindings: &mut Bindings<'s>,
        then: Then<'_, 's>,
    ) -> bool {
        while let Some((item, others)) = items.split_first() {
            let others = Items { items: others, tail, after_repeat };
            if let Some(repeat) = item.as_repeat() {
                return self.match_repeat(
                    repeat,
                    Items { after_repeat: true, ..others },
                    rest,
                    in_value,
                    bindings,
                    then,
                );
            }
            let Some(element) = self.pop(&mut rest) else { return false };
            if matches!(&item.shape, Shape::List(List { branches: true, .. }) | Shape::Plug(..)) {
                return self.match_then(item, element, bindings, &mut |this, bindings| {
                    this.match_items(others, rest.clone(), in_value, bindings, then)
                });
            }
            if !self.matches(item, element, bindings) {
                return false;
            }
            items = others.items;
        }
        match tail {
            // After an ellipsis, the tail is only what follows the last dot.
            Some(_) if after_repeat && rest.term.as_pair().is_some() => false,
            Some(tail) => self.match_then(tail, rest, bindings, then),
            None => self.is_finished(&rest) && then(self, bindings),
        }
    }

    fn is_finished(&mut self, rest: &Subject) -> bool {
        self.note(rest, Test::shape_of);
        matches!(rest.term, Term::Nil)
    }

    /// Gives an ellipsis as few elements as will do.
    fn match_repeat(
        &mut self,
        repeat: &'s Repeat,
        after: Items<'s>,
        mut rest: Subject,
        in_value: bool,
        bindings: &mut Bindings<'s>,
        then: Then<'_, 's>,
    ) -> bool {
        let is_last = after.items.is_empty() && after.tail.is_none();
        if is_last && let Some(fits) = self.match_unopened(repeat, &rest, in_value, bindings) {
            repeat.vars.iter().for_each(|var| bindings.terms[var.index] = Binding::Rest(rest.clone(), repeat));
            return fits && then(self, bindings);
        }
        let mut gathered = vec![Vec::new(); repeat.vars.len()];
        loop {
            if !is_last || self.is_finished(&rest) {
                for (var, terms) in repeat.vars.iter().zip(&mut gathered) {
                    bindings.terms[var.index] = Binding::Many(take(terms));
                }
                let before = (bindings.doubt, bindings.origin);
                if self.match_items(after, rest.clone(), in_value, bindings, then) {
                    note_run(repeat, after, rest, bindings);
                    return true;
                }
                (bindings.doubt, bindings.origin) = before;
                for (var, terms) in repeat.vars.iter().zip(&mut gathered) {
                    if let Binding::Many(so_far) = take(&mut bindings.terms[var.index]) {
                        *terms = so_far;
                    }
                }
            }
            let element = self.may_go_on().and_then(|()| self.pop(&mut rest));
            if !element.is_some_and(|element| self.matches(&repeat.item, element, bindings)) {
                return false;
            }
            for (var, terms) in repeat.vars.iter().zip(&mut gathered) {
                terms.push(take(&mut bindings.terms[var.index]));
            }
        }
    }

    /// Whether the rest of a list matches a final ellipsis, if that can be told without binding its elements.
    fn match_unopened(
        &mut self,
        repeat: &'s Repeat,
        rest: &Subject,
        in_value: bool,
        bindings: &mut Bindings<'s>,
    ) -> Option<bool> {
        match repeat.check {
            TailCheck::NoneInValue if in_value && self.mode != Mode::Layout => Some(true),
            TailCheck::None => {
                self.note(rest, Test::shape_of);
                rest.term.is_list().then_some(true)
            }
            TailCheck::Once if rest.sight == Sight::Syntax && self.seen_by_value.is_empty() => {
                self.match_and_remember(repeat, rest.clone(), bindings)
            }
            _ => None,
        }
    }

    fn match_and_remember(
        &mut self,
        repeat: &'s Repeat,
        mut rest: Subject,
        bindings: &mut Bindings<'s>,
    ) -> Option<bool> {
        let mut cells = Vec::new();
        bindings.depends_on_scope = false;
        while let Some(cell) = rest.term.as_pair().filter(|cell| cell.matched.get() != repeat.id).cloned() {
            let element = self.pop(&mut rest).filter(|_| !matches!(rest.at, At::Data(_)))?;
            if !self.matches(&repeat.item, element, bindings) {
                return Some(false);
            }
            cells.push(cell);
        }
        let fits = matches!(rest.term, Term::Nil | Term::Pair(_));
        if fits && !bindings.depends_on_scope && bindings.doubt.is_none() {
            cells.iter().for_each(|cell| cell.matched.set(repeat.id));
        }
        Some(fits)
    }

    /// Takes apart the list that a metavariable was bound to unopened, if it was.
    pub fn force(&mut self, index: usize, bindings: &mut Bindings<'s>) {
        let Binding::Rest(mut rest, repeat) = bindings.terms[index].clone() else { return };
        if repeat
            .item
            .as_var()
            .is_some_and(|var| self.language.class(var.class).kind == ClassKind::Builtin(Builtin::Syntax))
        {
            rest.sight = Sight::Syntax;
        }
        let mut gathered = vec![Vec::new(); repeat.vars.len()];
        while let Some(element) = self.pop(&mut rest) {
            match repeat.item.as_var() {
                Some(var) => bindings.terms[var.index] = Binding::One(element),
                None => drop(self.matches(&repeat.item, element, bindings)),
            }
            for (var, terms) in repeat.vars.iter().zip(&mut gathered) {
                terms.push(take(&mut bindings.terms[var.index]));
            }
        }
        for (var, terms) in repeat.vars.iter().zip(gathered) {
            bindings.terms[var.index] = Binding::Many(terms);
        }
    }
}

/// Notes when the hole was found by `v ... E e ...`, so that the next one can be found without starting over.
fn note_run<'s>(repeat: &'s Repeat, after: Items<'s>, rest: Subject, bindings: &mut Bindings<'s>) {
    if let (Some(hole), [item, later], None) = (&mut bindings.hole, after.items, after.tail)
        && later.as_repeat().is_some()
        && item.has_hole()
    {
        hole.run = Some(Run { done: &repeat.item, item, rest, variables: bindings.terms.len() });
    }
}
