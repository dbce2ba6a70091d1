//! Sharing roles between forms of one shape: those that agree in all that binding inference looked at.

use std::mem::{Discriminant, discriminant};

use hashbrown::HashMap;

use super::inference::WIDE;
use super::{Part, Roles};
use crate::language::{Builtin, ClassKind, Home, Pattern, Shape, TailCheck};
use crate::rewrite::GlobalContext;
use crate::term::{Ident, Meaning, Position, Scope, Span, SugarId, Symbol, Term};

/// No list is counted further than this.
const MAX_LENGTH: usize = 16;
/// How many shapes are kept for one head and length.
const MAX_SHAPES: usize = 8;

/// A form's keyword, if it has one; and its length, or else where its wide tail starts.
type ShapeKey = (Option<Symbol>, Result<usize, u32>);

#[derive(Default)]
pub struct Shapes {
    known: HashMap<ShapeKey, Vec<Exemplar>>,
    is_blind: HashMap<SugarId, bool>,
}

/// The roles of one form, and what another must be like to have them too.
struct Exemplar {
    roles: Roles,
    examined: Vec<(Position, Likeness)>,
}

enum Likeness {
    /// A list of this length, with this keyword or sugar at its head.
    List(usize, Option<Symbol>),
    Name(Ident, Discriminant<Meaning>),
    /// Any literal.
    Literal,
    Same(Term),
}

impl Shapes {
    pub fn roles(&mut self, cx: &GlobalContext, form: &Term, span: Span, scope: &Scope) -> Roles {
        self.roles_up_to(cx, form, span, scope, None)
    }

    /// With an index, as `Roles::up_to_a_tail`.
    #[inline(never)]
    pub fn roles_up_to(
        &mut self,
        cx: &GlobalContext,
        form: &Term,
        span: Span,
        scope: &Scope,
        tail: Option<u32>,
    ) -> Roles {
        let key = key(cx, form, scope, tail);
        if let Some(known) = key.and_then(|key| self.under(key, cx, form, scope)) {
            return known.for_another(form);
        }
        let roles = match tail {
            Some(from) => Roles::up_to_a_tail(cx, form, span, scope, from),
            None => Roles::of(cx, form, span, scope),
        };
        if let Some(key) = key.filter(|_| roles.rest.is_some() == tail.is_some())
            && !cx.steps_by_reference
            && let Some(exemplar) = self.exemplar(cx, form, scope, &roles)
        {
            let all = self.known.entry(key).or_default();
            all.truncate(MAX_SHAPES - 1);
            all.insert(0, exemplar);
        }
        roles
    }

    /// The roles of an earlier form, which are this one's but for the terms of their parts.
    pub fn of_the_same_shape(
        &self,
        cx: &GlobalContext,
        form: &Term,
        scope: &Scope,
        tail: Option<u32>,
    ) -> Option<&Roles> {
        self.under(key(cx, form, scope, tail)?, cx, form, scope)
    }

    fn under(&self, key: ShapeKey, cx: &GlobalContext, form: &Term, scope: &Scope) -> Option<&Roles> {
        let is_alike = |(at, likeness): &(Position, Likeness)| match (form.at(&at.path), likeness) {
            (Some(list @ Term::Pair(_)), &Likeness::List(known, head)) => {
                length(list) == Some(known) && syntactic_head(cx, list, scope) == head
            }
            (Some(Term::Name(name)), Likeness::Name(known, kind)) => {
                name == known && discriminant(&cx.meaning(scope, *name)) == *kind
            }
            (Some(atom), Likeness::Literal) => atom.is_literal(),
            (Some(atom), Likeness::Same(known)) => atom.same(known),
            _ => false,
        };
        let fits = |one: &&Exemplar| one.examined.iter().all(is_alike) && is_ordinary(cx, form, scope, &one.roles);
        self.known.get(&key)?.iter().find(fits).map(|one| &one.roles)
    }

    /// Whether no pattern of the clauses that were tried can tell one literal from another.
    pub fn takes_literals_alike(&mut self, cx: &GlobalContext, roles: &Roles) -> bool {
        let is_blind = |part: &Pattern| match &part.shape {
            Shape::Literal(atom) => !atom.is_literal(),
            Shape::Var(var) => {
                cx.language.is_unexamined(var.class)
                    || cx.language.class(var.class).kind == ClassKind::Builtin(Builtin::Variable)
            }
            _ => true,
        };
        let mut is_blind = |sugar| {
            let find = || cx.sugar(sugar).home == Home::Language && patterns(cx, sugar).all(is_blind);
            *self.is_blind.entry(sugar).or_insert_with(find)
        };
        !roles.has_computed && roles.error.is_none() && roles.clauses.iter().all(|&(sugar, _)| is_blind(sugar))
    }

    /// `None` if the roles may rest on more than their examined positions.
    fn exemplar(&mut self, cx: &GlobalContext, form: &Term, scope: &Scope, roles: &Roles) -> Option<Exemplar> {
        // The matcher does not look again at a list that has matched an ellipsis, and counts the elements of any.
        let is_recorded = |part: &Pattern| match &part.shape {
            Shape::Repeat(repeat) => repeat.check != TailCheck::Once,
            Shape::List(list) => list.items.len() <= WIDE || roles.rest.is_none(),
            _ => true,
        };
        let end = roles.rest.as_ref().map_or(u32::MAX, |rest| rest.index);
        (roles.is_by_shape
            && roles.examined.iter().all(|at| at.path[0] < end)
            && is_ordinary(cx, form, scope, roles)
            && roles.clauses.iter().all(|&(sugar, _)| patterns(cx, sugar).all(is_recorded)))
        .then_some(())?;
        let binders = roles.parts.iter().filter(|part| part.is_binder).map(|part| &part.position);
        let mut positions: Vec<&Position> = roles.examined.iter().chain(binders).collect();
        positions.sort();
        positions.dedup();
        let is_blind = self.takes_literals_alike(cx, roles);
        let likeness = |at: &Position| {
            Some(match form.at(&at.path)? {
                list @ Term::Pair(_) => Likeness::List(length(list)?, syntactic_head(cx, list, scope)),
                &Term::Name(name) => Likeness::Name(name, discriminant(&cx.meaning(scope, name))),
                atom if atom.is_literal() && is_blind => Likeness::Literal,
                atom => Likeness::Same(atom.clone()),
            })
        };
        let examined = positions.into_iter().map(|at| Some((at.clone(), likeness(at)?))).collect::<Option<_>>()?;
        // With no terms of its own, it keeps nothing alive.
        Some(Exemplar { roles: roles.for_another(&Term::Nil), examined })
    }
}

fn key(cx: &GlobalContext, form: &Term, scope: &Scope, tail: Option<u32>) -> Option<ShapeKey> {
    let keyword = match syntactic_meaning(cx, &form.as_pair().filter(|_| form.is_list())?.head, scope) {
        Some(Meaning::Free(keyword)) => Some(keyword),
        Some(_) => return None,
        None => None,
    };
    Some((keyword, if let Some(from) = tail { Err(from) } else { Ok(length(form)?) }))
}

fn length(list: &Term) -> Option<usize> {
    Some(list.cells().take(MAX_LENGTH + 1).count()).filter(|&length| length <= MAX_LENGTH && list.is_list())
}

fn syntactic_meaning(cx: &GlobalContext, term: &Term, scope: &Scope) -> Option<Meaning> {
    let Term::Name(name) = term else { return None };
    Some(cx.meaning(scope, *name)).filter(|meaning| cx.is_syntactic(meaning))
}

fn syntactic_head(cx: &GlobalContext, list: &Term, scope: &Scope) -> Option<Symbol> {
    let head = &list.as_pair()?.head;
    syntactic_meaning(cx, head, scope).and(head.as_symbol())
}

/// Whether a form has all these parts, and none is a keyword or a sugar: a template may put it at the head of a form.
fn is_ordinary(cx: &GlobalContext, form: &Term, scope: &Scope, roles: &Roles) -> bool {
    let is_plain = |term: &Term| syntactic_meaning(cx, term, scope).is_none();
    roles.parts.iter().all(|part| form.at(&part.position.path).is_some_and(is_plain))
        && roles.rest.as_ref().is_none_or(|rest| form.cells().nth(rest.index as usize + WIDE).is_some())
}

fn patterns(cx: &GlobalContext, sugar: SugarId) -> impl Iterator<Item = &Pattern> {
    cx.sugar(sugar).clauses.iter().flat_map(|clause| clause.left.parts())
}

impl Roles {
    fn for_another(&self, form: &Term) -> Roles {
        let parts = self.parts.iter().map(|part| {
            let (position, chains) = (part.position.clone(), part.chains.clone());
            let (term, span) = (form.at(&position.path).cloned().unwrap_or_default(), form.span_at(&position.path));
            Part { position, term, span, chains, ..*part }
        });
        Roles {
            parts: parts.collect(),
            links: self.links.clone(),
            sugar: self.sugar,
            clauses: self.clauses.clone(),
            examined: self.examined.clone(),
            misfit: self.misfit,
            rest: self.rest,
            ..Roles::default()
        }
    }
}
