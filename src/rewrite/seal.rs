//! From scrutinees to residual code: a term that no later binder can reach into, or the next thing to evaluate.

use std::rc::Rc;

use super::guard::Test;
use super::scrutinee::{PlaceEnv, PlaceId};
use super::template::Instance;
use super::{At, Bindings, Matcher, Path, Residual, ResidualEnv, Scrutinee, Sight, Target};
use crate::language::Production;
use crate::term::{ClassId, Code, MarkSet, Meaning, Stamp, Term, deeper};

impl<'s> Matcher<'s> {
    pub fn seal(&mut self, scrutinee: Scrutinee) -> Residual {
        self.seal_as(scrutinee, None)
    }

    /// The term itself, for a message.
    pub fn term_of(&mut self, scrutinee: Scrutinee) -> Term {
        let residual = self.seal(scrutinee);
        self.make(&residual)
    }

    pub fn make(&self, residual: &Residual) -> Term {
        self.with_registers(|registers| residual.make(registers))
    }

    pub fn term_at(&self, target: Target) -> Term {
        match target {
            Target::Code { code, env, .. } => Term::closure(code, self.with_registers(|registers| env.make(registers))),
            Target::Term(residual) => self.make(&residual),
        }
    }

    fn seal_as(&mut self, scrutinee: Scrutinee, value_class: Option<ClassId>) -> Residual {
        let scrutinee = self.follow(scrutinee.seen_as(Sight::Value));
        match (&scrutinee.term, &scrutinee.at) {
            (Term::Pair(cell), At::Template) if cell.value_class().is_some() => self.list(scrutinee, 0),
            (Term::Name(_), _)
                if scrutinee.is_syntax()
                    && let Some(Meaning::Free(name)) = self.meaning(&scrutinee)
                    && self.language.is_keyword(name) =>
            {
                Residual::constant(Term::symbol(name))
            }
            (term, _) if term.is_literal() || !scrutinee.is_syntax() => Residual::Read(scrutinee.path()),
            _ => {
                let (code, place) = self.code_of(scrutinee);
                Residual::Close { code: self.cx.interner.code(code), env: self.residual_env(place), value_class }
            }
        }
    }

    pub fn target(&mut self, scrutinee: Scrutinee) -> Target {
        let followed = self.follow(scrutinee.clone().seen_as(Sight::Value));
        // A variable for a cell gets code of its own, so that reading it has an inline cache.
        let names_a_cell = matches!((&scrutinee.term, &followed.term), (Term::Name(_), Term::Cell(_)))
            && self.language.atoms.cells.is_none();
        let scrutinee = if names_a_cell && scrutinee.is_syntax() { scrutinee } else { followed };
        if !scrutinee.is_syntax() || (!names_a_cell && self.language.value_class(&scrutinee.term).is_some()) {
            return Target::Term(self.seal(scrutinee));
        }
        let (code, place) = self.code_of(scrutinee);
        let shared = !self.is_reached_once(place);
        let code = if shared { self.cx.interner.code(code) } else { Rc::new(code) };
        Target::Code { code, env: self.residual_env(place), shared }
    }

    /// What a variable is bound to, unless that is a cell, which a rule will read.
    pub fn term_behind(&mut self, variable: &Scrutinee) -> Option<Residual> {
        let term = self.is_variable(variable).then(|| self.follow(variable.clone()))?;
        self.recorder.note(&term, |term| Test::Kind(term.variant()));
        (!matches!(term.term, Term::Cell(_))).then(|| self.seal(term))
    }

    /// A form that matches a production of values, as a value. One with binders stays a closure, so
    /// that they still reach their scope; any other becomes data, whose tails can be shared.
    pub fn value(
        &mut self,
        form: &Scrutinee,
        class: ClassId,
        production: &'s Production,
        mut bindings: Bindings<'s>,
    ) -> Residual {
        let has_binders = !self.language.form(self.head_name(form)).bindings.is_empty() && self.binds_anything(form);
        let mut instance = Instance::new(&[], self.new_mark(), form.term.origin(), form.span, Sight::Value);
        let rebuilds =
            production.pattern.parts().iter().all(|part| part.as_repeat().is_none_or(|repeat| !repeat.vars.is_empty()));
        let list = production.pattern.as_list().filter(|list| rebuilds && !has_binders && !list.items.is_empty());
        match list.and_then(|list| self.instantiate_list(list, Some(class), &mut bindings, &mut instance)) {
            Some(data @ Term::Pair(_)) => {
                let data = self.scrutinee_of(data, &instance);
                self.list(data, form.term.tag())
            }
            _ => self.seal_as(form.clone(), Some(class)),
        }
    }

    fn list(&mut self, list: Scrutinee, tag: u32) -> Residual {
        let (stamp, value_class) =
            (Stamp { tag, ..Stamp::generated(list.term.origin()) }, self.language.value_class(&list.term));
        let mut items = Vec::new();
        let mut rest = self.enter(Scrutinee { indirect: true, ..list });
        while !matches!(rest.at, At::Data(_))
            && let Some(element) = self.pop(&mut rest)
        {
            let is_part = matches!((&element.term, &element.at), (Term::Pair(_) | Term::Nil, At::Template))
                && self.head_name(&element).is_none();
            items.push(deeper(|| if is_part { self.list(element, 0) } else { self.seal(element) }));
        }
        let tail = self.follow(rest).path();
        let is_constant = matches!(tail, Path::Constant(_))
            && items.iter().all(|item| matches!(item, Residual::Read(Path::Constant(_))));
        let residual = Residual::List { items, tail, stamp, value_class };
        if is_constant { Residual::constant(self.make(&residual)) } else { residual }
    }

    pub(super) fn code_of(&mut self, mut scrutinee: Scrutinee) -> (Code, PlaceId) {
        let place = loop {
            match scrutinee.at {
                At::Code(place) if !scrutinee.term.is_provisional() => break place,
                _ => scrutinee = self.close(scrutinee, None, MarkSet::default()),
            }
        };
        let place = self.without_spent_slots(place, &scrutinee.term);
        let scope = self.places[place].scope.clone();
        let anchor = if scrutinee.term.is_generated() { self.places[place].anchor } else { scope.depth() };
        (Code { syntax: scrutinee.term, scope, span: scrutinee.span, anchor }, place)
    }

    /// Code is reached once if its parent is, unless it is a function's body or a turn of some unrolling.
    fn is_reached_once(&self, mut place: PlaceId) -> bool {
        let Some((code, true)) = self.machine.code else { return false };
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

    pub(super) fn residual_env(&mut self, place: PlaceId) -> ResidualEnv {
        self.residual_env_up(place, 0)
    }

    fn residual_env_up(&mut self, place: PlaceId, frames: u32) -> ResidualEnv {
        match &self.places[place].env {
            PlaceEnv::Here(_) | PlaceEnv::Absent => ResidualEnv::Here { up: frames },
            PlaceEnv::Of(_, Some(path)) => ResidualEnv::Of { closure: (**path).clone(), up: frames },
            PlaceEnv::Of(closure, None) => {
                ResidualEnv::Of { closure: Path::Constant(Term::Closure(closure.clone())), up: frames }
            }
            PlaceEnv::Extended { parent, up, terms, .. } if terms.is_empty() || frames > 0 => {
                self.residual_env_up(*parent, up + frames - u32::from(!terms.is_empty()))
            }
            PlaceEnv::Extended { parent, up, terms, .. } => {
                let (parent, up, terms) = (*parent, *up, terms.clone());
                let terms = terms.into_iter().map(|term| deeper(|| self.seal(term))).collect();
                ResidualEnv::Extend(Box::new(self.residual_env_up(parent, up)), terms)
            }
        }
    }
}
