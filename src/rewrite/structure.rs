//! Matching a pattern's structure: lists, ellipses and backtracking.

use std::mem::take;

use super::binder::BinderParts;
use super::bindings::HoleRun;
use super::guard::Test;
use super::layout::repeated;
use super::{At, Binding, Bindings, Matcher, Miss, Mode, Scrutinee, Sight};
use crate::language::{Builtin, ClassKind, List, Pattern, Production, Repeat, Shape, TailCheck};
use crate::term::{Mark, Meaning, Origin, Symbol, Term};

/// The success continuation. If it gives false, the matcher backtracks to the next way to divide a list among its ellipses.
pub(super) type Then<'t, 's> = &'t mut dyn FnMut(&mut Matcher<'s>, &mut Bindings<'s>) -> bool;

/// What is left of a list pattern.
#[derive(Clone, Copy)]
struct PatternTail<'s> {
    items: &'s [Pattern],
    tail: Option<&'s Pattern>,
    after_repeat: bool,
}

impl<'s> Matcher<'s> {
    pub fn match_production(&mut self, production: &'s Production, scrutinee: &Scrutinee) -> Option<Bindings<'s>> {
        self.match_from(production, scrutinee, Bindings::new(production.variables))
    }

    pub(super) fn match_from(
        &mut self,
        production: &'s Production,
        scrutinee: &Scrutinee,
        mut bindings: Bindings<'s>,
    ) -> Option<Bindings<'s>> {
        let equal = &mut |this: &mut Self, bindings: &mut Bindings<'s>| this.all_equal(&production.equal, bindings);
        let fits = self.match_then(&production.pattern, scrutinee.clone(), &mut bindings, equal);
        (fits && !self.binds_twice(&production.pattern, &mut bindings)).then_some(bindings)
    }

    /// Whether a form that has matched repeats a binder though it is declared `distinct`. `Mode::Layout` allows that.
    fn binds_twice(&mut self, form: &Pattern, bindings: &mut Bindings<'s>) -> bool {
        let (language, Some(list)) = (self.language, form.as_list()) else { return false };
        let claims = &language.form(list.head_name()).bindings;
        if self.mode == Mode::Layout || !claims.iter().any(|&binding| language.bindings[binding].is_distinct) {
            return false;
        }
        let mut found = BinderParts::default();
        for var in form.vars().filter(|var| var.binds) {
            self.force(var.index, bindings);
            let mut scopes = claims.iter().flat_map(|&binding| &language.bindings[binding].scopes);
            let patterns = scopes.find_map(|scoping| scoping.patterns.filter(|&class| class == var.class));
            for binder in bindings.terms[var.index].scrutinees() {
                match patterns {
                    None => found.variables.push(binder.clone()),
                    Some(_) => self.in_mode(Mode::Layout, |this| {
                        this.binder_parts(&binder.clone().seen_as(Sight::Syntax), patterns, &mut found);
                    }),
                }
            }
        }
        repeated(found.variables.iter()).is_some()
    }

    pub(super) fn matches(&mut self, pattern: &'s Pattern, scrutinee: Scrutinee, bindings: &mut Bindings<'s>) -> bool {
        self.match_then(pattern, scrutinee, bindings, &mut |_, _| true)
    }

    pub(super) fn match_then(
        &mut self,
        pattern: &'s Pattern,
        scrutinee: Scrutinee,
        bindings: &mut Bindings<'s>,
        then: Then<'_, 's>,
    ) -> bool {
        if self.error.is_some() {
            return false;
        }
        let blamed = self.explanation.is_wanted.then(|| scrutinee.clone());
        let fits = match &pattern.shape {
            Shape::List(list) => return self.match_list(pattern, list, scrutinee, bindings, then),
            Shape::Plug(context, inner) => return self.match_plug(context, inner, scrutinee, bindings, then),
            Shape::Var(var) => self.match_var(pattern, var, scrutinee, bindings),
            Shape::Literal(atom) => self.match_literal(pattern, atom, scrutinee, bindings),
            &Shape::AnySugar { of_program } => self.is_displayed_use(scrutinee, of_program),
            Shape::Repeat(_) | Shape::Call(_) => false,
        };
        self.explanation.progress += usize::from(fits);
        if let (Some(scrutinee), false) = (blamed, fits) {
            self.explanation.missed(|| Miss::Mismatch(pattern, scrutinee));
        }
        fits && then(self, bindings)
    }

    fn match_literal(
        &mut self,
        pattern: &'s Pattern,
        atom: &Term,
        mut scrutinee: Scrutinee,
        bindings: &mut Bindings,
    ) -> bool {
        // A known value cannot expand to a literal, so comparing it is enough.
        if atom.is_literal()
            && let followed = self.follow(scrutinee.clone())
            && matches!(followed.at, At::Data(_))
            && scrutinee.sight != Sight::Syntax
            && self.known_value_class(&followed).is_some()
        {
            self.recorder.note(&followed, |term| Test::Same(atom.clone(), term.same(atom)));
            return followed.term.same(atom);
        }
        if let Some(answer) = self.see(pattern, &mut scrutinee, true, bindings) {
            return answer;
        }
        if let (Term::Name(literal), Some(meaning)) = (atom, self.meaning(&scrutinee)) {
            bindings.depends_on_scope = true;
            // No binder has the greatest mark, so the literal resolves where its pattern was written.
            return meaning.same(&self.cx.meaning(self.scope_of(&scrutinee), literal.with_mark(Mark::MAX)));
        }
        if !matches!(atom, Term::False | Term::True | Term::Name(_)) {
            self.recorder.note(&scrutinee, |term| Test::Same(atom.clone(), term.same(atom)));
        }
        scrutinee.term.same(atom)
    }

    fn match_list(
        &mut self,
        pattern: &'s Pattern,
        list: &'s List,
        mut scrutinee: Scrutinee,
        bindings: &mut Bindings<'s>,
        then: Then<'_, 's>,
    ) -> bool {
        if let (Some(awaited), true) = (&mut self.application.awaited, list.awaits_value) {
            awaited.push(scrutinee);
            return then(self, bindings);
        }
        let blamed = self.explanation.is_wanted.then(|| (scrutinee.clone(), self.explanation.progress));
        if let Some(answer) = self.see(pattern, &mut scrutinee, list.is_term, bindings) {
            return answer && then(self, bindings);
        }
        let is_atom = matches!(
            scrutinee.term.as_pair().and_then(|cell| cell.head.as_symbol()),
            Some(Symbol::VECTOR | Symbol::LABEL)
        );
        let is_list = if is_atom {
            list.items.first().is_some_and(|head| head.as_name().is_some())
        } else {
            matches!(scrutinee.term, Term::Pair(_) | Term::Nil) || list.tail.is_some()
        };
        let fits = is_list && !(list.keyword_free && self.is_special_form(&scrutinee, bindings)) && {
            if bindings.origin == Origin::USER {
                bindings.origin = scrutinee.term.origin();
            }
            let binding_form = (list.opens && !self.application.opening).then(|| scrutinee.clone());
            if list.opens && self.application.opening {
                scrutinee = self.open(&scrutinee).unwrap_or(scrutinee);
            }
            let in_value = scrutinee.term.as_pair().is_some_and(|pair| pair.value_class().is_some());
            let has_its_head = self.has_the_head_of(list, &scrutinee);
            bindings.depends_on_scope |= has_its_head;
            let items = PatternTail {
                items: &list.items[usize::from(list.ignores_head || has_its_head)..],
                tail: list.tail.as_deref(),
                after_repeat: false,
            };
            let mut rest = if scrutinee.term.as_pair().is_some() || scrutinee.term.is_list() {
                self.enter(scrutinee)
            } else {
                scrutinee
            };
            if has_its_head {
                self.pass_first(&mut rest);
            }
            let fits = (!list.ignores_head || self.pop(&mut rest).is_some())
                && self.match_items(items, rest, in_value, bindings, then);
            if let (Some(hole), Some(form), true) = (&mut bindings.hole, binding_form, fits) {
                hole.binding_forms.push(form);
            }
            fits
        };
        if let (Some((scrutinee, progress)), false) = (blamed, fits) {
            self.explanation.missed_list(pattern, scrutinee, progress);
        }
        fits
    }

    /// Whether a list is headed by a keyword that is no value, or by a sugar that takes arguments.
    fn is_special_form(&mut self, list: &Scrutinee, bindings: &mut Bindings) -> bool {
        let language = self.language;
        let is_special = |name| {
            language.keywords.get(&name).is_some_and(|form| form.value_class.is_none())
                || language.sugar_named.get(&name).is_some_and(|&at| language.sugars[at].heads_forms)
        };
        let spelling = list.term.as_pair().and(self.written_head(list).0.as_symbol());
        bindings.depends_on_scope |= spelling.is_some_and(is_special);
        if list.is_syntax() && matches!(self.meaning_of_head(list), Some(Meaning::Global(_))) {
            return false;
        }
        let is_a_programs_sugar = |this: &mut Self| {
            language.has_definitions()
                && this.sugar_named_in(list).is_some_and(|sugar| this.cx.sugar(sugar).heads_forms)
        };
        list.term.as_pair().is_some() && (self.head_name(list).is_some_and(is_special) || is_a_programs_sugar(self))
    }

    fn match_items(
        &mut self,
        PatternTail { mut items, tail, after_repeat }: PatternTail<'s>,
        mut rest: Scrutinee,
        in_value: bool,
        bindings: &mut Bindings<'s>,
        then: Then<'_, 's>,
    ) -> bool {
        while let Some((item, others)) = items.split_first() {
            let others = PatternTail { items: others, tail, after_repeat };
            if let Some(repeat) = item.as_repeat() {
                return self.match_repeat(
                    repeat,
                    PatternTail { after_repeat: true, ..others },
                    rest,
                    in_value,
                    bindings,
                    then,
                );
            }
            let Some(element) = self.pop(&mut rest) else { return false };
            if item.branches() {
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

    fn is_finished(&mut self, rest: &Scrutinee) -> bool {
        self.recorder.note(rest, Test::shape_of);
        matches!(rest.term, Term::Nil)
    }

    /// Matches an ellipsis lazily: with as few elements as let the rest match.
    fn match_repeat(
        &mut self,
        repeat: &'s Repeat,
        after: PatternTail<'s>,
        mut rest: Scrutinee,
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
        rest: &Scrutinee,
        in_value: bool,
        bindings: &mut Bindings<'s>,
    ) -> Option<bool> {
        match repeat.check {
            TailCheck::NoneInValue if in_value && self.mode != Mode::Layout => Some(true),
            TailCheck::None => {
                self.recorder.note(rest, Test::shape_of);
                rest.term.is_list().then_some(true)
            }
            TailCheck::Once if rest.sight == Sight::Syntax && self.application.seen_by_value.is_empty() => {
                self.match_and_remember(repeat, rest.clone(), bindings)
            }
            _ => None,
        }
    }

    fn match_and_remember(
        &mut self,
        repeat: &'s Repeat,
        mut rest: Scrutinee,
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
        let Binding::Rest(rest, repeat) = &bindings.terms[index] else { return };
        let (mut rest, repeat) = (rest.clone(), *repeat);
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
fn note_run<'s>(repeat: &'s Repeat, after: PatternTail<'s>, rest: Scrutinee, bindings: &mut Bindings<'s>) {
    if let (Some(hole), [item, later], None) = (&mut bindings.hole, after.items, after.tail)
        && later.as_repeat().is_some()
        && item.has_hole()
    {
        hole.run = Some(HoleRun { done: &repeat.item, item, rest, variables: bindings.terms.len() });
    }
}
