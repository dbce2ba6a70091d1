//! The role of each part of a form: a subterm, a binder, or mere syntax.
//!
//! A core form's are declared. A sugar's are found by a bounded speculative expansion, so they can be wrong for
//! one that takes very long to place an argument. Evaluation never depends on them.
//!
//! This is the one binding analysis of terms. `analysis::scope` generalises its answers on sample uses to whole clauses.

use smallvec::SmallVec;

use crate::language::Shape;
use crate::rewrite::{Chain, Defined, GlobalContext};
use crate::syntax::Diagnostic;
use crate::term::{Ident, Position, Scope, Span, SugarId, Term};

#[derive(Default)]
pub struct Roles {
    /// In the order written. None is inside another.
    pub parts: Vec<Part>,
    /// Each is after the one that it links to.
    pub links: Vec<Link>,
    /// If the form is a sugar's use: the sugar.
    pub sugar: Option<usize>,
    /// The sugar and the clause of each expansion that was tried.
    pub clauses: Vec<(usize, usize)>,
    /// The positions that choosing those clauses depended on.
    pub examined: Vec<Position>,
    /// Names that the expansion refers to as if the user had written them.
    pub captured: Vec<(Ident, Chain)>,
    /// Whether it is a core form that fits no production.
    pub misfit: bool,
    pub error: Option<Diagnostic>,
    /// The error of two of its binders that are the same, and must differ.
    pub bound_twice: Option<Diagnostic>,
    /// The same, for the definitions of a body. A run lets the later one replace the earlier.
    pub defined_twice: Option<Diagnostic>,
    /// Whether some clause went on to a condition or a call, which may look at any part.
    pub has_computed: bool,
    /// Whether nothing of the form was looked at but its head, its length, its binders and what is `examined`.
    pub is_by_shape: bool,
    /// The tail that has been left out, if `up_to_a_tail` found these.
    pub rest: Option<Rest>,
}

/// The elements of a use from `index` on, which have the roles that they would have straight after `head`.
#[derive(Clone, Copy)]
pub struct Rest {
    pub index: u32,
    pub head: Ident,
}

pub struct Part {
    pub position: Position,
    pub term: Term,
    pub span: Span,
    pub is_binder: bool,
    pub is_assigned: bool,
    /// Whether it is taken as it is written, as well as in any other way.
    pub is_quoted: bool,
    /// Whether the speculative expansion never placed it, so that it is only presumed to be a term.
    pub is_dropped: bool,
    /// The binders that reach it, for each different way that it occurs as a term.
    pub chains: SmallVec<[Chain; 1]>,
}

#[derive(Clone)]
pub struct Link {
    pub binder: Term,
    /// Where the binder is in the form, unless a template captured its name.
    pub position: Option<Position>,
    /// In place of a binder: all that a body defines.
    pub defined: Option<Defined>,
    pub outer: Chain,
}

impl Link {
    /// The names in the templates of the sugars that it defines.
    pub fn names_in_templates<'l>(&'l self, cx: &'l GlobalContext) -> impl Iterator<Item = Ident> {
        let sugars = self.defined.iter().flat_map(|defined| defined.sugars.iter().flatten());
        let parts = sugars.flat_map(|&sugar| &cx.sugar(sugar).clauses).flat_map(|clause| clause.right[0].parts());
        parts.filter_map(|part| if let Shape::Literal(Term::Name(name)) = part.shape { Some(name) } else { None })
    }
}

impl Roles {
    /// The links of a chain, innermost first.
    pub fn chain(&self, chain: Chain) -> impl Iterator<Item = &Link> {
        std::iter::successors(chain.map(|link| &self.links[link]), |link| link.outer.map(|outer| &self.links[outer]))
    }

    /// The scope inside each link.
    pub fn scopes(&self, outside: &Scope) -> Vec<Scope> {
        self.scopes_by(outside, |outer, names, sugars| outer.extend_with_sugars(names, sugars))
    }

    /// `scopes`, with `extend` to add each frame.
    pub fn scopes_by(
        &self,
        outside: &Scope,
        extend: impl Fn(&Scope, &[Ident], &[Option<SugarId>]) -> Scope,
    ) -> Vec<Scope> {
        let mut scopes: Vec<Scope> = Vec::new();
        for link in &self.links {
            let outer = link.outer.map_or(outside, |outer| &scopes[outer]);
            scopes.push(match (&link.defined, &link.binder) {
                (Some(Defined { names, sugars }), _) => extend(outer, names, sugars),
                (_, Term::Name(name)) => extend(outer, &[*name], &[]),
                _ => outer.clone(),
            });
        }
        scopes
    }
}
