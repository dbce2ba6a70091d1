//! Types in a run: only type variables are substituted into them, and they are equal up to the names that they bind.

use std::rc::Rc;

use super::scrutinee::{Place, PlaceEnv};
use super::{At, Binding, Bindings, Matcher, Mode, Operation, Scrutinee, Sight};
use crate::language::BindingForm;
use crate::term::{Closure, Code, Env, Ident, MarkSet, Symbol, Term, deeper};

impl<'s> Matcher<'s> {
    /// A type in a scope that has only its type variables, so no variable of the program can hide a name in it.
    pub(super) fn in_type_scope(&mut self, written: Scrutinee) -> Scrutinee {
        let sight = written.sight;
        let mut written = if sight == Sight::Value { self.look(written.seen_as(Sight::Binder)) } else { written };
        // What a template made may hold slots, which need their scope. Each of its parts is checked here later.
        let is_users = !written.term.is_provisional() && written.term.marks() == MarkSet::default();
        if is_users && matches!(written.at, At::Code(_)) {
            let (names, terms) = if sight == Sight::Value { self.type_variables(&written) } else { Default::default() };
            let closure = Closure::new(Code::top(written.term.clone(), written.span), Env::default(), None);
            let (scope, anchor) = (closure.code.scope.clone(), closure.code.anchor);
            let inner = self.cx.interner.scope(&scope, &names);
            self.places.push(Place { scope, anchor, env: PlaceEnv::Of(Rc::new(closure), None) });
            if !names.is_empty() {
                let env = PlaceEnv::Extended { parent: self.places.len() - 1, up: 0, terms, for_template: false };
                self.places.push(Place { scope: inner, anchor, env });
            }
            written.at = At::Code(self.places.len() - 1);
        }
        written.seen_as(sight)
    }

    /// The names in a type that are bound to types, and those types.
    fn type_variables(&mut self, written: &Scrutinee) -> (Vec<Ident>, Vec<Scrutinee>) {
        let (types, mut names, mut terms) = (&self.language.types, Vec::new(), Vec::new());
        for part in written.term.subterms() {
            let Term::Name(name) = *part else { continue };
            if types.constructors.contains(&name.symbol())
                || names.contains(&name)
                || self.scope_of(written).find(name).is_none()
            {
                continue;
            }
            let value =
                self.follow(Scrutinee { term: part.clone(), sight: Sight::Value, indirect: true, ..written.clone() });
            if types.classes.iter().any(|&class| deeper(|| self.is_in(class, &value))) {
                names.push(name);
                terms.push(value);
            }
        }
        (names, terms)
    }

    /// If a form is a type that binds variables: how, and what its metavariables take.
    pub(super) fn type_binding_of(&mut self, form: &Scrutinee) -> Option<(&'s BindingForm, Vec<Binding<'s>>)> {
        let bindings = &self.language.types.bindings;
        let head = (!bindings.is_empty()).then(|| self.head_name(form))??;
        let mut own = bindings.iter().filter(|binding| binding.form.pattern.head() == Some(head));
        self.in_mode(Mode::Layout, |this| {
            own.find_map(|binding| Some((binding, this.matched_terms(&binding.form, form)?)))
        })
    }

    /// `None` unless both are types of one binding form.
    pub(super) fn equal_types(&mut self, a: &Scrutinee, b: &Scrutinee, bindings: &mut Bindings) -> Option<bool> {
        let ((binding, these), (other, those)) = (self.type_binding_of(a)?, self.type_binding_of(b)?);
        std::ptr::eq(binding, other).then_some(())?;
        let parts = |binds: bool| {
            let variables = binding.form.pattern.vars().filter(move |var| var.binds == binds);
            variables.map(|var| (var.index, these[var.index].scrutinees(), those[var.index].scrutinees()))
        };
        if parts(true).chain(parts(false)).any(|(_, these, those)| these.len() != those.len()) {
            return Some(false);
        }
        let mut renamings = Vec::new();
        for (index, these, those) in parts(true) {
            for (this, that) in these.into_iter().zip(those) {
                let variable = self.compute(Operation::Fresh(Ident::plain(Symbol::new("X"))))?;
                renamings.push((index, [this.clone(), that.clone()], variable));
            }
        }
        for (body, these, those) in parts(false) {
            let reaching = renamings
                .iter()
                .filter(|(binder, ..)| binding.scopes.iter().any(|one| (one.binder, one.body) == (*binder, body)));
            let pairs = |side: usize| {
                reaching.clone().map(|(_, binders, variable)| (binders[side].clone(), variable.clone())).collect()
            };
            for (this, that) in these.into_iter().zip(those) {
                let (this, that) = (self.substitute(this.clone(), pairs(0))?, self.substitute(that.clone(), pairs(1))?);
                if !deeper(|| self.equal(this, that, bindings)) {
                    return Some(false);
                }
            }
        }
        Some(true)
    }
}
