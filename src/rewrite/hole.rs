//! Finding the hole of a context in a form.

use super::{At, Binding, Bindings, Doubt, Inspection, Sight, Status, Subject};
use crate::language::{Pattern, Production, Var};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Position};

/// Which terms a hole may hold.
#[derive(Clone, PartialEq)]
pub enum HoleTest {
    /// Those that evaluation has yet to visit.
    Unfinished,
    /// Those, and variables too. A sugar is handed slots, which need no second look in its expansion.
    UnfinishedOrVariable,
    /// Those that are not values, visited or not.
    NotValue,
    At(Position),
}

pub struct Hole<'s> {
    pub subject: Subject,
    pub class: ClassId,
    /// The forms around it whose binders reach it, innermost first.
    pub binding_forms: Vec<Subject>,
    pub(super) run: Option<Run<'s>>,
}

/// A place in `done ... item later ...`, where `item` holds the hole.
pub(super) struct Run<'s> {
    pub done: &'s Pattern,
    pub item: &'s Pattern,
    pub rest: Subject,
    pub variables: usize,
}

impl<'s> Inspection<'s> {
    pub(super) fn match_hole(&mut self, var: &Var, subject: Subject, bindings: &mut Bindings<'s>) -> bool {
        if !self.may_fill_hole(&subject) {
            return false;
        }
        bindings.terms[var.index] = Binding::One(subject.clone());
        bindings.hole = Some(Box::new(Hole { subject, class: var.class, binding_forms: Vec::new(), run: None }));
        true
    }

    pub fn may_fill_hole(&mut self, subject: &Subject) -> bool {
        let followed = self.follow(subject.clone().seen_as(Sight::Value));
        self.met_stuck |= followed.status == Status::Stuck;
        match (&self.hole_test, &followed.at) {
            (HoleTest::At(position), _) => *position == subject.position,
            (HoleTest::NotValue, At::Unknown) => false,
            (HoleTest::NotValue, _) => !self.is_value(subject),
            _ if followed.settled => false,
            (_, At::Schematic(known)) => {
                !self.language.classes_of(Role::Values).any(|class| self.language.class_covers(class, known))
            }
            (HoleTest::UnfinishedOrVariable, _)
                if !subject.indirect && !subject.pinned && self.is_variable(subject) =>
            {
                true
            }
            _ => self.known_value_class(&followed).is_none(),
        }
    }

    /// The productions of a class that could match a form which has been looked at.
    pub fn candidates(&mut self, class: ClassId, form: &Subject) -> impl Iterator<Item = &'s Production> + use<'s> {
        let language = self.language;
        let indices = &language.form(self.head_name(form)).productions[usize::from(class)];
        indices.iter().map(move |&index| &language.class(class).productions[index])
    }

    /// The hole that one production of a class of contexts finds in a form.
    pub fn hole_by(&mut self, production: &'s Production, form: &Subject) -> Result<Option<Box<Hole<'s>>>, Doubt> {
        let Some(Bindings { doubt, hole: Some(mut hole), .. }) = self.match_production(production, form) else {
            return Ok(None);
        };
        if let Some(doubt) = doubt {
            return Err(doubt);
        }
        if !production.except.is_empty() {
            let test = std::mem::replace(&mut self.hole_test, HoleTest::At(hole.subject.position.clone()));
            let excepted = production.except.iter().any(|except| {
                self.match_production(except, form)
                    .is_some_and(|found| found.doubt.is_none() || except.pattern.has_hole())
            });
            self.hole_test = test;
            hole.run = None;
            return Ok((!excepted).then_some(hole));
        }
        Ok(Some(hole))
    }

    /// The hole after this one in the same `v ... E e ...`, now that this one holds a value.
    pub fn next_in_run(&mut self, hole: Hole<'s>) -> Option<Box<Hole<'s>>> {
        let mut run = hole.run?;
        let mut bindings = Bindings::new(run.variables);
        loop {
            let rest = run.rest.clone();
            let element = self.pop(&mut run.rest)?;
            if self.matches(run.item, element.clone(), &mut bindings) {
                let mut hole = bindings.hole.filter(|_| bindings.doubt.is_none())?;
                hole.run = Some(Run { rest, ..run });
                return Some(hole);
            }
            if !self.matches(run.done, element, &mut bindings) || bindings.doubt.is_some() {
                return None;
            }
        }
    }
}
