//! Whether a sugar's use, with its substitutions carried out, still means what it meant.

use std::rc::Rc;

use hashbrown::HashMap;

use crate::desugar::Roles;
use crate::language::{Builtin, ClassKind, Home, Pattern, Shape};
use crate::rewrite::GlobalContext;
use crate::term::{Ident, Position, Scope, Span, SugarId, Term};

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
pub struct Retrials {
    verdicts: HashMap<(usize, usize, String), bool>,
    /// Whether each sugar takes all integers alike.
    is_blind: HashMap<SugarId, bool>,
}

/// Whether the choice of a clause cannot depend on which integer an argument is.
fn takes_integers_alike(cx: &GlobalContext, sugar: SugarId) -> bool {
    let is_blind = |part: &Pattern| match &part.shape {
        Shape::Literal(atom) => !atom.is_number(),
        Shape::Var(var) => {
            cx.language.is_unexamined(var.class)
                || cx.language.class(var.class).kind == ClassKind::Builtin(Builtin::Variable)
        }
        _ => true,
    };
    let clauses = &cx.sugar(sugar).clauses;
    cx.sugar(sugar).home == Home::Language
        && clauses.iter().all(|clause| !clause.computes() && clause.left.parts().into_iter().all(is_blind))
}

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
        if self.verdicts.len() >= MAX_RETRIALS {
            self.verdicts.clear();
        }
        let text = if roles.examined.len() > MAX_EXAMINED {
            printed.to_string()
        } else {
            let mut is_blind = |sugar| *self.is_blind.entry(sugar).or_insert_with(|| takes_integers_alike(cx, sugar));
            let is_blind = roles.error.is_none() && roles.clauses.iter().all(|&(sugar, _)| is_blind(sugar));
            // The elements of a list that was written are examined apart.
            let outline = |at: &Position| match (syntax.at(&at.path)?, printed.at(&at.path)?) {
                (Term::Pair(_), list) => Some(format!("({}) ", list.cells().count())),
                (_, Term::Int(_)) if is_blind => Some("0 ".to_owned()),
                (_, part) => Some(format!("{part} ")),
            };
            roles.examined.iter().filter_map(outline).collect()
        };
        *self.verdicts.entry((Rc::as_ptr(form).addr(), scope.identity(), text)).or_insert_with(retry)
    }
}
