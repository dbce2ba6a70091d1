//! Calling a primitive: at once if its arguments are syntax and its result is a constant, and otherwise at each run.

use std::rc::Rc;

use super::template::Instance;
use super::{At, Effect, Matcher, Operation, Path, Scrutinee, Sight};
use crate::language::primitive::Primitive;
use crate::term::{Symbol, Term};

impl Matcher<'_> {
    pub(super) fn call_primitive(
        &mut self,
        primitive: &'static Primitive,
        arguments: &[Scrutinee],
        instance: &Instance,
    ) -> Option<Scrutinee> {
        if !primitive.arity.contains(&arguments.len()) {
            return None;
        }
        let arguments: Vec<Scrutinee> = arguments.iter().map(|argument| self.follow(argument.clone())).collect();
        if arguments.iter().any(|one| matches!(one.at, At::Unknown | At::Schematic(_))) {
            return Some(Scrutinee::unknown());
        }
        let is_constant = |one: &Scrutinee| match one.at {
            At::Data(None) => self.recorder.reusable && matches!(one.term, Term::Symbol(_)),
            _ => one.is_syntax() && (instance.sight == Sight::Syntax || one.term.as_pair().is_none()),
        };
        if arguments.iter().all(is_constant) {
            let terms: Vec<Term> = arguments.iter().map(|one| self.flatten(one.clone())).collect();
            match (primitive.apply)(&terms.iter().collect::<Vec<_>>(), &self.cx.limits) {
                Err(refusal) => return self.refuse(refusal),
                Ok(Term::Symbol(name)) if instance.sight == Sight::Syntax => {
                    return Some(self.scrutinee_of(Term::Name(name), instance));
                }
                Ok(Term::Str(text)) if instance.sight == Sight::Syntax => {
                    return Some(self.scrutinee_of(Term::string(text.to_string()), instance));
                }
                Ok(atom) if atom.is_literal() && atom.identity().is_none() && primitive.change.is_none() => {
                    return Some(self.scrutinee_of(atom, instance));
                }
                Ok(name @ Term::Primitive(_)) => return Some(Scrutinee::data(name, None)),
                Ok(Term::Symbol(name)) if name.symbol() == Symbol::new(name.symbol().text()) => {
                    return Some(Scrutinee::data(Term::Symbol(name), None));
                }
                // Each run must make a new one.
                Ok(_) => {}
            }
        }
        let path = |one: &Scrutinee| {
            if one.is_syntax() && one.term.as_pair().is_some() { self.path_to(one) } else { Some(one.path()) }
        };
        let paths: Box<[Path]> = arguments.iter().map(path).collect::<Option<_>>()?;
        let result = self.compute(Operation::Primitive(primitive, paths.clone()))?;
        self.application.effects.extend(primitive.change.map(|_| Effect::Change(primitive, paths)));
        Some(result)
    }

    /// The datum that some syntax spells. What the user wrote gives the same one whenever it is reached.
    pub(super) fn quoted(&mut self, syntax: &Scrutinee) -> Option<Scrutinee> {
        if matches!(syntax.at, At::Unknown | At::Schematic(_)) {
            return Some(Scrutinee::unknown());
        }
        let (syntax, quotations) = (self.flatten(syntax.clone()), &self.cx.world.quotations);
        let address = syntax.as_pair().filter(|cell| !cell.stamp().generated).map(Rc::as_ptr);
        if let Some((_, datum)) = address.and_then(|address| quotations.borrow().get(&address).cloned()) {
            return Some(Scrutinee::data(datum, None));
        }
        let datum = (Primitive::named("datum")?.apply)(&[&syntax], &self.cx.limits);
        let datum = datum.map_or_else(|refusal| self.refuse(refusal), Some)?;
        quotations.borrow_mut().extend(address.map(|address| (address, (syntax, datum.clone()))));
        Some(Scrutinee::data(datum, None))
    }
}
