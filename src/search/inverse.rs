//! Substitution run backwards. A rule that gives `{subst t (X t2)}` would seldom hit on the type that is wanted.

use smallvec::SmallVec;

use super::store::{Constraint, Maker, Node, NodeKind, Solved};
use super::{Search, SearchMode};
use crate::language::Callee;
use crate::term::{Symbol, deeper};

impl Search<'_> {
    /// If a call is to substitute into an unknown type and give a known one, guesses the first from the second.
    pub(super) fn guess_the_body(&mut self, constraint: &Constraint) -> Solved {
        let &Constraint::Call(call, arguments, result) = constraint else { return Ok(()) };
        let (Callee::Subst, &[body, pair]) = (call.callee, self.store.elements(arguments)) else { return Ok(()) };
        let &[variable, by] = self.store.elements(pair) else { return Ok(()) };
        let is_a_type =
            self.store.as_unknown(body).is_some_and(|one| self.cx.language.types.classes.contains(&one.class));
        if !is_a_type || self.store.as_unknown(result).is_some() || self.store.as_unknown(variable).is_none() {
            return Ok(());
        }
        let fresh = self.store.variable(Symbol::new("X"), Maker::User);
        self.store.unify(variable, fresh)?;
        let part = self.random_part(result);
        self.store.unify(by, part)?;
        let guess = self.abstracted(result, part, fresh);
        self.store.unify(body, guess)
    }

    fn chance(&mut self, one_in: usize) -> usize {
        if let SearchMode::Backward(random) = &mut self.mode { random.rng.usize(..one_in) } else { 0 }
    }

    /// The parts of a type that are outside every binder in it.
    fn open_parts(&self, of_type: Node) -> SmallVec<[Node; 4]> {
        let is_a_form = self.store.head_name(of_type).is_some() && self.store.scopes(of_type).is_none();
        self.store.elements(of_type).iter().skip(1).copied().filter(|_| is_a_form).collect()
    }

    fn random_part(&mut self, mut of_type: Node) -> Node {
        loop {
            let parts = self.open_parts(of_type);
            let Some(&part) = parts.get(self.chance(parts.len() + 1)) else { return of_type };
            of_type = part;
        }
    }

    /// A type with a variable for most occurrences of a part.
    fn abstracted(&mut self, of_type: Node, part: Node, variable: Node) -> Node {
        if self.store.is_same_atom(of_type, part) && self.chance(8) > 0 {
            return variable;
        }
        let (parts, NodeKind::List(items)) = (self.open_parts(of_type), self.store.kind(of_type)) else {
            return of_type;
        };
        if parts.is_empty() {
            return of_type;
        }
        let head = self.store.item(items, 0);
        let parts = parts.into_iter().map(|inner| deeper(|| self.abstracted(inner, part, variable)));
        let all: SmallVec<[Node; 4]> = [head].into_iter().chain(parts).collect();
        self.store.list(&all)
    }
}
