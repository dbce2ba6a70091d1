//! From subjects to recipes: a term that no later binder can reach into, or the next thing to evaluate.

use std::rc::Rc;

use super::check::Test;
use super::subject::{PlaceEnv, PlaceId};
use super::template::Instance;
use super::{At, Bindings, EnvRecipe, Inspection, Path, Recipe, Sight, Subject, Target};
use crate::language::Production;
use crate::term::{ClassId, Code, MarkSet, Meaning, Stamp, Term, deeper};

impl<'s> Inspection<'s> {
    pub fn seal(&mut self, subject: Subject) -> Recipe {
        self.seal_as(subject, None)
    }

    /// The term itself, for a message.
    pub fn term_of(&mut self, subject: Subject) -> Term {
        let recipe = self.seal(subject);
        self.with_registers(|registers| recipe.make(registers))
    }

    fn seal_as(&mut self, subject: Subject, value_class: Option<ClassId>) -> Recipe {
        let subject = self.follow(subject.seen_as(Sight::Value));
        match (&subject.term, &subject.at) {
            (Term::Pair(cell), At::Template) if cell.value_class().is_some() => self.list(subject, 0),
            (Term::Name(_), _)
                if subject.is_syntax()
                    && let Some(Meaning::Free(name)) = self.meaning(&subject)
                    && self.language.is_keyword(name) =>
            {
                Recipe::constant(Term::symbol(name))
            }
            (term, _) if term.is_literal() || !subject.is_syntax() => Recipe::Read(subject.path()),
            _ => {
                let (code, place) = self.code_of(subject);
                Recipe::Close { code: self.setup.interner.code(code), env: self.env_recipe(place), value_class }
            }
        }
    }

    pub fn target(&mut self, subject: Subject) -> Target {
        let followed = self.follow(subject.clone().seen_as(Sight::Value));
        // A variable for a cell gets a site of its own, where the reading of it is planned.
        let names_a_cell = matches!((&subject.term, &followed.term), (Term::Name(_), Term::Cell(_)))
            && self.language.atoms.cells.is_none();
        let subject = if names_a_cell && subject.is_syntax() { subject } else { followed };
        if !subject.is_syntax() || (!names_a_cell && self.language.value_class(&subject.term).is_some()) {
            return Target::Term(self.seal(subject));
        }
        let (code, place) = self.code_of(subject);
        let shared = !self.is_reached_once(place);
        let code = if shared { self.setup.interner.code(code) } else { Rc::new(code) };
        Target::Code { code, env: self.env_recipe(place), shared }
    }

    /// What a variable is bound to, unless that is a cell, which a rule will read.
    pub fn term_behind(&mut self, variable: &Subject) -> Option<Recipe> {
        let term = self.is_variable(variable).then(|| self.follow(variable.clone()))?;
        self.note(&term, |term| Test::Kind(term.variant()));
        (!matches!(term.term, Term::Cell(_))).then(|| self.seal(term))
    }

    /// A form that matches a production of values, as a value. One with binders stays a closure, so
    /// that they still reach their scope; any other becomes data, whose tails can be shared.
    pub fn value(
        &mut self,
        form: &Subject,
        class: ClassId,
        production: &'s Production,
        mut bindings: Bindings<'s>,
    ) -> Recipe {
        let has_binders = !self.language.form(self.head_name(form)).bindings.is_empty() && self.binds_anything(form);
        let mut instance = Instance::new(&[], self.new_mark(), form.term.origin(), form.span, Sight::Value);
        let rebuilds =
            production.pattern.parts().iter().all(|part| part.as_repeat().is_none_or(|repeat| !repeat.vars.is_empty()));
        let list = production.pattern.as_list().filter(|list| rebuilds && !has_binders && !list.items.is_empty());
        match list.and_then(|list| self.instantiate_list(list, Some(class), &mut bindings, &mut instance)) {
            Some(data @ Term::Pair(_)) => {
                let data = self.subject_of(data, &instance);
                self.list(data, form.term.tag())
            }
            _ => self.seal_as(form.clone(), Some(class)),
        }
    }

    fn list(&mut self, list: Subject, tag: u32) -> Recipe {
        let (stamp, value_class) =
            (Stamp { tag, ..Stamp::generated(list.term.origin()) }, self.language.value_class(&list.term));
        let mut items = Vec::new();
        let mut rest = self.enter(Subject { indirect: true, ..list });
        while !matches!(rest.at, At::Data(_))
            && let Some(element) = self.pop(&mut rest)
        {
            let is_part = matches!((&element.term, &element.at), (Term::Pair(_) | Term::Nil, At::Template))
                && self.head_name(&element).is_none();
            items.push(deeper(|| if is_part { self.list(element, 0) } else { self.seal(element) }));
        }
        let tail = self.follow(rest).path();
        let is_constant = matches!(tail, Path::Constant(_))
            && items.iter().all(|item| matches!(item, Recipe::Read(Path::Constant(_))));
        let recipe = Recipe::List { items, tail, stamp, value_class };
        if is_constant { Recipe::constant(self.with_registers(|registers| recipe.make(registers))) } else { recipe }
    }

    pub(super) fn code_of(&mut self, mut subject: Subject) -> (Code, PlaceId) {
        let place = loop {
            match subject.at {
                At::Code(place) if !subject.term.is_provisional() => break place,
                _ => subject = self.close(subject, None, MarkSet::default()),
            }
        };
        let place = self.without_spent_slots(place, &subject.term);
        let scope = self.places[place].scope.clone();
        let anchor = if subject.term.is_generated() { self.places[place].anchor } else { scope.depth() };
        (Code { syntax: subject.term, scope, span: subject.span, anchor }, place)
    }

    /// Code is reached once if its parent is, unless it is a function's body or a turn of some unrolling.
    fn is_reached_once(&self, mut place: PlaceId) -> bool {
        let Some((code, true)) = self.code else { return false };
        loop {
            match self.places[place].env {
                PlaceEnv::Here(_) => return true,
                PlaceEnv::Extended { parent, for_template, .. } if !(for_template && code.syntax.is_generated()) => {
                    place = parent
                }
                _ => return false,
            }
        }
    }

    pub(super) fn env_recipe(&mut self, place: PlaceId) -> EnvRecipe {
        self.env_recipe_up(place, 0)
    }

    fn env_recipe_up(&mut self, place: PlaceId, frames: u32) -> EnvRecipe {
        match &self.places[place].env {
            PlaceEnv::Here(_) | PlaceEnv::Absent => EnvRecipe::Here { up: frames },
            PlaceEnv::Of(_, Some(path)) => EnvRecipe::Of { closure: (**path).clone(), up: frames },
            PlaceEnv::Of(closure, None) => {
                EnvRecipe::Of { closure: Path::Constant(Term::Closure(closure.clone())), up: frames }
            }
            PlaceEnv::Extended { parent, up, terms, .. } if terms.is_empty() || frames > 0 => {
                self.env_recipe_up(*parent, up + frames - u32::from(!terms.is_empty()))
            }
            PlaceEnv::Extended { parent, up, terms, .. } => {
                let (parent, up, terms) = (*parent, *up, terms.clone());
                let terms = terms.into_iter().map(|term| deeper(|| self.seal(term))).collect();
                EnvRecipe::Extend(Box::new(self.env_recipe_up(parent, up)), terms)
            }
        }
    }
}
