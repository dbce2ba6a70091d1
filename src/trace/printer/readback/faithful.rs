//! Whether a sugar's use, with its substitutions carried out, still means what it meant.

use std::rc::Rc;

use hashbrown::HashMap;

use crate::desugar::Roles;
use crate::rewrite::GlobalContext;
use crate::term::{Ident, Position, Scope, Span, Term};

/// With more positions than this, trying the use again is cheaper than finding each.
const MAX_EXAMINED: usize = 64;
const MAX_RETRIALS: usize = 1024;

/// Whether something that the choice of clauses depended on prints as another term. `substituted` says whether an
/// identifier, outside the use, prints as what it is bound to.
pub fn may_choose_otherwise(roles: &Roles, syntax: &Term, substituted: impl Fn(Ident) -> bool) -> bool {
    let is_replaced = |term: &Term| match term {
        Term::Name(name) => substituted(*name),
        _ => matches!(term, Term::Slot(_) | Term::BinderSlot(_)),
    };
    roles.examined.len() > MAX_EXAMINED || roles.examined.iter().any(|at| syntax.at(&at.path).is_some_and(is_replaced))
}

/// What came of trying uses again, by the use and the printed text of the parts that its clauses were chosen by.
#[derive(Default)]
pub struct Retrials(HashMap<(usize, usize, String), bool>);

impl Retrials {
    /// Whether the printed use picks the clauses that its syntax does.
    pub fn chooses_the_same(
        &mut self,
        cx: &GlobalContext,
        roles: &Roles,
        (syntax, scope): (&Term, &Scope),
        printed: &Term,
    ) -> bool {
        let retry = || {
            let (printed, scope) = match syntax.at(&[0]).filter(|_| cx.language.has_definitions()) {
                Some(head) => (&printed.fill_one(&[0], head.clone()), scope),
                None => (printed, &Scope::default()),
            };
            let again = match &roles.rest {
                Some(rest) => Roles::up_to_a_tail(cx, printed, Span::NONE, scope, rest.index),
                None => Roles::of(cx, printed, Span::NONE, scope),
            };
            // Two trials may run out of fuel at different points.
            again.error.is_some() == roles.error.is_some()
                && again.clauses.iter().zip(&roles.clauses).all(|(a, b)| a == b)
        };
        let Some(form) = syntax.as_pair() else { return retry() };
        if self.0.len() >= MAX_RETRIALS {
            self.0.clear();
        }
        let text = if roles.examined.len() > MAX_EXAMINED {
            printed.to_string()
        } else {
            // The elements of a list that was written are examined apart.
            let outline = |at: &Position| match (syntax.at(&at.path)?, printed.at(&at.path)?) {
                (Term::Pair(_), list) => Some(format!("({}) ", list.cells().count())),
                (_, part) => Some(format!("{part} ")),
            };
            roles.examined.iter().filter_map(outline).collect()
        };
        *self.0.entry((Rc::as_ptr(form).addr(), scope.identity(), text)).or_insert_with(retry)
    }
}
