//! `{plug F p}` as a pattern: finding a context of class `F` around a term that matches `p`.

use std::rc::Rc;

use super::descent::{Descent, Thoroughness};
use super::scrutinee::PlaceEnv;
use super::structure::Then;
use super::{At, Binding, Bindings, Doubt, Matcher, Mode, Scrutinee};
use crate::language::{Pattern, Production, Var};
use crate::term::Term;

impl<'s> Matcher<'s> {
    pub(super) fn match_plug(
        &mut self,
        context: &Var,
        inner: &'s Pattern,
        written: Scrutinee,
        bindings: &mut Bindings<'s>,
        then: Then<'_, 's>,
    ) -> bool {
        let scrutinee = self.follow(written.clone());
        let is_a_run = self.machine.code.is_some() && !self.speculation.is_on;
        let thoroughness = match (&scrutinee.at, self.mode) {
            (At::Unknown, _) => return bindings.doubt(Doubt::Unsure) && then(self, bindings),
            (At::Schematic(_), _) => return false,
            (_, Mode::Deferring) if !scrutinee.settled => {
                return bindings.doubt(Doubt::Blocked) && then(self, bindings);
            }
            (_, Mode::Deferring | Mode::Exact) if is_a_run && scrutinee.settled => Thoroughness::Evaluated,
            (_, Mode::Exact) if is_a_run => Thoroughness::Full,
            _ => Thoroughness::AsWritten,
        };
        if thoroughness == Thoroughness::Full && written.position.root == 0 && !written.indirect && !written.is_rest {
            self.machine.searched.push((written.position, context.class));
        }
        let (mut descent, origin) = (Descent::new(scrutinee, context.class, thoroughness), bindings.origin);
        while let Some(reached) = descent.next(self) {
            // A context that is kept is a constant of this one match.
            self.recorder.reusable &= reached.is_the_whole() || (context.discarded && descent.is_repeatable());
            // The expansion of a use is reached next, and would match again.
            let is_expanded = thoroughness == Thoroughness::Full && {
                let form = self.look(reached.scrutinee.clone());
                self.sugar_of(&form).is_some()
            };
            if is_expanded || !self.language.class(reached.class).has_hole {
                continue;
            }
            let mut with_context = |this: &mut Self, bindings: &mut Bindings<'s>| {
                bindings.terms[context.index] = Binding::One(match this.speculation.is_on {
                    true => Scrutinee::unknown(),
                    false => Scrutinee::data(Term::Context(descent.context_of(this, &reached)), None),
                });
                then(this, bindings)
            };
            bindings.origin = origin;
            if self.match_then(inner, reached.scrutinee.clone(), bindings, &mut with_context) {
                return true;
            }
        }
        false
    }

    /// Matches a production such as `{plug E n}` in the class `n`. With the empty context it comes back to the same
    /// term, and with others it comes to each subterm in many ways, so it is tried on a term only once.
    pub(super) fn match_unless_circular(
        &mut self,
        production: &'s Production,
        scrutinee: &Scrutinee,
    ) -> Option<Bindings<'s>> {
        let (holder, place) = match scrutinee.at {
            At::Code(place) if let PlaceEnv::Of(closure, _) = &self.places[place].env => {
                (Term::Closure(closure.clone()), Rc::as_ptr(closure).addr())
            }
            At::Code(place) => (Term::Nil, place),
            _ => (Term::Nil, usize::MAX),
        };
        // An atom has no subterm, so only the try that is under way can be for the same one.
        let list = scrutinee.term.as_pair().map(|list| Rc::as_ptr(list).addr());
        let key = [std::ptr::from_ref(production).addr(), list.unwrap_or(0), place];
        let is_outermost = self.application.plugged.is_empty();
        self.application.plugged.try_insert(key, Term::list([holder, scrutinee.term.clone()])).ok()?;
        let found = self.match_production(production, scrutinee);
        if is_outermost {
            self.application.plugged.clear();
        } else if found.is_some() || list.is_none() {
            self.application.plugged.remove(&key);
        }
        found
    }
}
