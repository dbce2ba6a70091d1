//! Substitution, which binds identifiers in a scope; and entering a body, which binds its definitions too.

use super::scrutinee::{HERE, Place, PlaceEnv};
use super::world::ScanKey;
use super::{At, Body, Defined, Matcher, Operation, Residual, Scrutinee, Sight};
use crate::term::{CellKind, MarkSet, Origin, Scope, Stamp, Term, deeper};

impl Matcher<'_> {
    /// `{subst body (x term) ...}`. It binds identifiers in the body's scope and replaces none of them.
    pub(super) fn substitute(&mut self, mut body: Scrutinee, pairs: Vec<(Scrutinee, Scrutinee)>) -> Option<Scrutinee> {
        let (mut names, mut terms, mut opened) = (Vec::new(), Vec::new(), Vec::new());
        let (mut home, mut marks) = (HERE, MarkSet::default());
        for (binder, term) in pairs {
            let binder = self.look(binder.seen_as(Sight::Binder));
            match (&binder.term, &binder.at) {
                (Term::Name(name), at) => {
                    home = if let At::Code(place) = at { *place } else { home };
                    marks = marks.union(binder.term.marks());
                    names.push(*name);
                    terms.push(self.follow(term.seen_as(Sight::Value)));
                }
                (Term::Fresh(_), _) => opened.push((binder.path(), term)),
                _ => return None,
            }
        }
        if !names.is_empty() && body.is_syntax() && !body.term.is_literal() {
            if body.term.is_provisional() || matches!(body.at, At::Template) {
                body = self.close(body, Some(home), marks);
            }
            let At::Code(parent) = body.at else { return None };
            let parent = self.without_spent_slots(parent, &body.term);
            let scope = self.cx.interner.scope(&self.places[parent].scope, &names);
            let env = PlaceEnv::Extended { parent, up: 0, terms, for_template: false };
            self.places.push(Place { scope, anchor: self.places[parent].anchor, env });
            (body.at, body.indirect) = (At::Code(self.places.len() - 1), true);
        }
        opened.into_iter().try_fold(body, |body, (variable, term)| {
            let operation = Operation::Replace { term: self.seal(body), variable, by: self.seal(term) };
            self.compute(operation)
        })
    }

    /// Gives the form that a rule puts around a function's body the origin of that body, even if a library calls it.
    pub(super) fn as_its_parts(&mut self, body: Scrutinee) -> Scrutinee {
        let Some(cell) =
            body.term.as_pair().filter(|_| matches!(body.at, At::Template) && body.term.origin().is_library())
        else {
            return body;
        };
        let stamp = Stamp { origin: self.origin_within(&body).unwrap_or(cell.stamp().origin), ..cell.stamp() };
        Scrutinee { term: Term::cons(cell.head.clone(), cell.span, cell.tail.clone(), stamp), ..body }
    }

    /// The origin of the first form that a template has put in a list, at any depth.
    fn origin_within(&mut self, list: &Scrutinee) -> Option<Origin> {
        let mut rest = self.enter(list.clone());
        while let Some(part) = self.pop(&mut rest) {
            let origin = match (&part.term, &part.at) {
                (Term::Pair(_), At::Template) => deeper(|| self.origin_within(&part)),
                (Term::Pair(_), _) => Some(part.term.origin()),
                _ => None,
            };
            if origin.is_some() {
                return origin;
            }
        }
        None
    }

    /// The body in the scope of its own definitions, each variable with a cell that is yet to be initialised.
    pub(super) fn enter_body(&mut self, mut body: Scrutinee) -> Option<Scrutinee> {
        if !body.is_syntax() || body.term.as_pair().is_none() {
            return Some(body);
        }
        if body.term.is_provisional() || matches!(body.at, At::Template) {
            let home = self.home_of(&body);
            body = self.close(body, home, MarkSet::default());
        }
        let At::Code(parent) = body.at else { return None };
        let (scope, defined, kept) = self.scan(&body, self.places[parent].scope.clone())?;
        if defined.names.is_empty() {
            return Some(body);
        }
        let terms = defined.names.iter().zip(&defined.sugars).map(|(&name, sugar)| match sugar {
            Some(_) => Some(Scrutinee::data(Term::Nil, None)),
            None => self.compute(Operation::New(name, CellKind::Defined, Residual::constant(Term::Nil))),
        });
        let env = PlaceEnv::Extended { parent, up: 0, terms: terms.collect::<Option<_>>()?, for_template: false };
        self.places.push(Place { scope, anchor: self.places[parent].anchor, env });
        let term = kept.unwrap_or_else(|| body.term.clone());
        Some(Scrutinee { term, at: At::Code(self.places.len() - 1), indirect: true, ..body })
    }

    /// The scope inside a body, what it defines, and the body anew if some of its expansion must be kept.
    fn scan(&mut self, body: &Scrutinee, outside: Scope) -> Option<(Scope, Defined, Option<Term>)> {
        let (cx, world) = (self.cx, &self.cx.world);
        let changes = if outside.top().is_in_language() { 0 } else { world.modules.borrow().changes };
        let key = ScanKey {
            body: body.term.clone(),
            outside,
            changes,
            budget: cx.scan_budget.min(cx.limits.expansion_depth),
        };
        if let Some((scope, defined)) = world.scans.borrow().get(&key) {
            return Some((scope, defined, None));
        }
        let mut scan = Body::new(cx, &key.outside, 0);
        let kept = scan.scan(&body.term, body.span).map_or_else(|error| self.fail(error), Some)?;
        // A definition is known by its place, and that of a generated one is the call's.
        if kept.is_none() && !(body.term.is_generated() && world.is_declared(body.span)) {
            world.scans.borrow_mut().insert(key, (scan.scope.clone(), scan.defined.clone()));
        }
        Some((scan.scope, scan.defined, kept))
    }
}
