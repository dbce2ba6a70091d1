//! Finding the hole of a context in a form.

use super::bindings::HoleRun;
use super::{At, Binding, Bindings, Doubt, Hole, HoleTest, Matcher, Scrutinee, Sight, Status};
use crate::language::{Pattern, Production, Var};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Position};

impl<'s> Matcher<'s> {
    pub(super) fn match_hole(&mut self, var: &Var, scrutinee: Scrutinee, bindings: &mut Bindings<'s>) -> bool {
        if bindings.taken.contains(&scrutinee.position) || !self.may_fill_hole(&scrutinee) {
            return false;
        }
        bindings.terms[var.index] = Binding::One(scrutinee.clone());
        bindings.hole = Some(Hole::new(scrutinee, var.class));
        true
    }

    pub fn may_fill_hole(&mut self, scrutinee: &Scrutinee) -> bool {
        let followed = self.follow(scrutinee.clone().seen_as(Sight::Value));
        self.speculation.met_stuck |= followed.status == Status::Stuck;
        match (&self.hole_test, &followed.at) {
            (HoleTest::At(position), _) => *position == scrutinee.position,
            (HoleTest::NotValue | HoleTest::Any, At::Unknown) => false,
            (HoleTest::NotValue, _) => !self.is_value(scrutinee),
            (HoleTest::Any, _) => true,
            _ if followed.settled => false,
            (_, At::Schematic(known)) => {
                !self.language.classes_of(Role::Values).any(|class| self.language.class_covers(class, known))
            }
            (HoleTest::UnfinishedOrVariable, _)
                if !scrutinee.indirect && !scrutinee.pinned && self.is_variable(scrutinee) =>
            {
                true
            }
            _ => self.known_value_class(&followed).is_none(),
        }
    }

    /// The productions of a class that could match a form that `look` gave.
    pub fn candidates(&mut self, class: ClassId, form: &Scrutinee) -> impl Iterator<Item = &'s Production> + use<'s> {
        self.language.candidates(self.language.form(self.head_name(form)), class)
    }

    /// The first hole that one production of a class of contexts finds in a form.
    pub fn hole_by(&mut self, production: &'s Production, form: &Scrutinee) -> Result<Option<Box<Hole<'s>>>, Doubt> {
        self.next_hole_by(production, form, &mut Vec::new())
    }

    pub(super) fn every_hole_by(&mut self, production: &'s Production, form: &Scrutinee) -> Vec<Hole<'s>> {
        let (mut holes, mut taken) = (Vec::new(), Vec::new());
        while let Ok(Some(hole)) = self.next_hole_by(production, form, &mut taken) {
            taken.push(hole.scrutinee.position.clone());
            holes.push(*hole);
            if !production.pattern.branches() {
                break;
            }
        }
        holes
    }

    /// The first hole that is at none of the positions `taken`. Those that an `except` leaves out are added to them.
    fn next_hole_by(
        &mut self,
        production: &'s Production,
        form: &Scrutinee,
        taken: &mut Vec<Position>,
    ) -> Result<Option<Box<Hole<'s>>>, Doubt> {
        loop {
            let bindings = Bindings { taken: taken.clone(), ..Bindings::new(production.variables) };
            let Some(Bindings { doubt, hole: Some(mut hole), .. }) = self.match_from(production, form, bindings) else {
                return Ok(None);
            };
            doubt.map_or(Ok(()), Err)?;
            if production.except.is_empty() {
                return Ok(Some(hole));
            }
            let mut is_unsure = false;
            let is_excepted = self.with_hole_at(&hole.scrutinee.position, |this| {
                production.except.iter().any(|except| {
                    let Some(found) = this.match_production(except, form) else { return false };
                    is_unsure |= found.doubt == Some(Doubt::Unsure);
                    found.doubt.is_none() || except.pattern.has_hole()
                })
            });
            // An operand whose value is not known yet may turn out to leave this frame out.
            if is_unsure && !is_excepted {
                return Err(Doubt::Unsure);
            }
            if !is_excepted || !production.pattern.branches() {
                hole.run = None;
                return Ok((!is_excepted).then_some(hole));
            }
            taken.push(hole.scrutinee.position);
        }
    }

    pub fn with_hole_at<T>(&mut self, position: &Position, work: impl FnOnce(&mut Self) -> T) -> T {
        let test = std::mem::replace(&mut self.hole_test, HoleTest::At(position.clone()));
        let result = work(self);
        self.hole_test = test;
        result
    }

    /// The hole after this one in the same `v ... E e ...`, now that this one holds a value. It spares a wide form
    /// a match for each operand, once the rules have seen two values and as many as any of them names.
    pub fn next_in_run(&mut self, form: &Scrutinee, hole: Hole<'s>, values: usize) -> Option<Box<Hole<'s>>> {
        let (language, mut run) = (self.language, hole.run.filter(|_| values > 1 && !self.language.has_unions())?);
        let is_value = |part: &&Pattern| part.as_repeat().is_none() && language.is_value_pattern(part);
        let mut rules = language.form(self.head_name(form)).rules.iter().map(|&rule| &language.rules[rule].clause.left);
        let takes_a_term = |left: &Pattern| {
            left.children().any(|part| part.unrepeated().as_var().is_some_and(|var| language.is_unexamined(var.class)))
        };
        if rules.any(|left| takes_a_term(left) && left.children().filter(is_value).count() >= values) {
            return None;
        }
        let mut bindings = Bindings::new(run.variables);
        loop {
            let rest = run.rest.clone();
            let element = self.pop(&mut run.rest)?;
            if self.matches(run.item, element.clone(), &mut bindings) {
                let mut hole = bindings.hole.filter(|_| bindings.doubt.is_none())?;
                hole.run = Some(HoleRun { rest, ..run });
                return Some(hole);
            }
            if !self.matches(run.done, element, &mut bindings) || bindings.doubt.is_some() {
                return None;
            }
        }
    }
}
