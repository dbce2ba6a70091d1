//! The roles of a form's parts, and what it defines. One step leaves most of a term as it was, so these are kept.

use std::rc::Rc;

use hashbrown::HashMap;

use crate::desugar::{Part, Roles, Shapes};
use crate::rewrite::{Body, Chain, Defined, GlobalContext};
use crate::term::{Ident, Scope, Span, Term};

/// With this many entries, a table is emptied.
const MAX_KEPT: usize = 50_000;

/// Every state is scanned again, so a use that never ends must cost little. A definition that is further off than this
/// many expansions is seen once the steps come nearer to it.
const SCAN_BUDGET: usize = 64;

/// By the addresses of a form and its scope, which the entry keeps in use.
type ByForm<T> = HashMap<(usize, usize), (Term, Scope, Rc<T>)>;

pub(super) struct FormCache {
    cx: GlobalContext,
    shapes: Shapes,
    forms: ByForm<ScopedForm>,
    definitions: ByForm<Defined>,
}

pub struct ScopedForm {
    pub roles: Roles,
    /// The scope inside each link.
    pub scopes: Vec<Scope>,
    /// Whether a part that no expansion was seen to place is a term all the same.
    has_only_terms: bool,
}

impl ScopedForm {
    /// Each subterm, with the innermost binder that reaches it.
    pub fn subterms(&self) -> impl Iterator<Item = (&Part, Chain)> {
        let parts = self.roles.parts.iter().filter(|part| !part.is_binder && (self.has_only_terms || !part.is_dropped));
        parts.filter_map(|part| Some((part, part.chains.iter().copied().max()?)))
    }
}

impl FormCache {
    pub fn new(cx: &GlobalContext) -> FormCache {
        let cx = GlobalContext { scan_budget: SCAN_BUDGET, ..cx.with_limits(cx.limits.clone()) };
        FormCache { cx, shapes: Shapes::default(), forms: HashMap::new(), definitions: HashMap::new() }
    }

    pub fn form(&mut self, term: &Term, span: Span, scope: &Scope) -> Option<Rc<ScopedForm>> {
        let cx = &self.cx;
        kept(&mut self.forms, term, scope, || {
            let roles = self.shapes.roles(cx, term, span, scope);
            let scopes =
                roles.scopes_by(scope, |outer, names, sugars| cx.interner.scope_with_sugars(outer, names, sugars));
            ScopedForm { roles, scopes, has_only_terms: !cx.language.has_definitions() }
        })
    }

    /// What a form would define in a body, but for the names of expansions that have not been made yet.
    pub fn defined_by(&mut self, term: &Term, span: Span, scope: &Scope) -> Rc<Defined> {
        let scan = || {
            let mut body = Body::new(&self.cx, scope, Ident::FIRST_PROVISIONAL);
            // A fault in a definition is reported when its form is declared, or its use is expanded.
            drop(self.cx.language.has_definitions().then(|| body.scan(term, span)));
            body.defined.without_provisional_names()
        };
        kept(&mut self.definitions, term, scope, scan).unwrap_or_default()
    }

    /// The scope of a top-level form, as if it were alone in a body. So the names that its expansions define are bound.
    pub fn with_definitions_of(&mut self, term: &Term, span: Span, outside: &Scope) -> (Scope, Rc<Defined>) {
        let defined = self.defined_by(term, span, outside);
        (self.cx.interner.scope_with_sugars(outside, &defined.names, &defined.sugars), defined)
    }
}

fn kept<T>(table: &mut ByForm<T>, form: &Term, scope: &Scope, find: impl FnOnce() -> T) -> Option<Rc<T>> {
    if table.len() >= MAX_KEPT {
        table.clear();
    }
    let key = (Rc::as_ptr(form.as_pair()?).addr(), scope.identity());
    Some(table.entry(key).or_insert_with(|| (form.clone(), scope.clone(), Rc::new(find()))).2.clone())
}
