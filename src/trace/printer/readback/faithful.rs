//! Whether a sugar's use, with its substitutions carried out, still means what it meant.

use std::rc::Rc;

use hashbrown::HashMap;

use crate::desugar::{Roles, Shapes};
use crate::rewrite::GlobalContext;
use crate::term::{Ident, Position, Scope, Span, Term};

/// With more positions than this, trying the use again is cheaper than finding each.
const MAX_EXAMINED: usize = 4096;
const MAX_RETRIALS: usize = 1024;

/// Whether something that the choice of clauses depended on prints as another term. `substituted` says whether an
/// identifier, outside the use, prints as what it is bound to.
pub fn may_choose_otherwise(roles: &Roles, syntax: &Term, substituted: impl Fn(Ident) -> bool) -> bool {
    let is_a_binder = |at: &Position| {
        roles.parts.binary_search_by(|part| part.position.cmp(at)).is_ok_and(|index| roles.parts[index].is_binder)
    };
    let is_replaced = |at: &Position| match syntax.at(&at.path) {
        Some(Term::Name(name)) => !is_a_binder(at) && substituted(*name),
        other => matches!(other, Some(Term::Slot(_) | Term::BinderSlot(_))),
    };
    roles.examined.len() > MAX_EXAMINED || roles.examined.iter().any(is_replaced)
}

/// What came of trying uses again, by the use and the printed text of the parts that its clauses were chosen by.
#[derive(Default)]
pub struct Retrials {
    verdicts: HashMap<(usize, usize, String), bool>,
}

impl Retrials {
    /// Whether the printed use picks the clauses that its syntax does.
    pub fn chooses_the_same(
        &mut self,
        (cx, shapes): (&GlobalContext, &mut Shapes),
        roles: &Roles,
        (syntax, scope): (&Term, &Scope),
        printed: &Term,
    ) -> bool {
        let (use_again, its_scope) = match syntax.at(&[0]).filter(|_| cx.language.has_definitions()) {
            Some(head) => (&printed.fill_one(&[0], head.clone()), scope),
            None => (printed, &Scope::default()),
        };
        // Two trials may run out of fuel at different points.
        let agrees = |again: &Roles| {
            again.error.is_some() == roles.error.is_some()
                && again.clauses.iter().zip(&roles.clauses).all(|(a, b)| a == b)
        };
        let tail = roles.rest.map(|rest| rest.index);
        if let Some(known) = shapes.of_the_same_shape(cx, use_again, its_scope, tail) {
            return agrees(known);
        }
        let is_blind = shapes.takes_literals_alike(cx, roles);
        let mut retry = || agrees(&shapes.roles_up_to(cx, use_again, Span::NONE, its_scope, tail));
        let Some(form) = syntax.as_pair() else { return retry() };
        if self.verdicts.len() >= MAX_RETRIALS {
            self.verdicts.clear();
        }
        let text = if roles.examined.len() > MAX_EXAMINED {
            printed.to_string()
        } else {
            // The elements of a list that was written are examined apart.
            let outline = |at: &Position| match (syntax.at(&at.path)?, printed.at(&at.path)?) {
                (Term::Pair(_), list) => Some(format!("({}) ", list.cells().count())),
                (_, part) if is_blind && part.is_literal() => Some("0 ".to_owned()),
                (_, part) => Some(format!("{part} ")),
            };
            roles.examined.iter().filter_map(outline).collect()
        };
        *self.verdicts.entry((Rc::as_ptr(form).addr(), scope.identity(), text)).or_insert_with(retry)
    }
}
