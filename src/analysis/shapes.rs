//! A shortcut to the roles of the commonest forms: those in which only the head and the length matter.

use hashbrown::HashMap;

use super::{Part, Roles};
use crate::rewrite::Setup;
use crate::term::{Position, Scope, Span, Symbol, Term};

const MAX_LENGTH: usize = 8;

/// For a head and a length: the roles of one such form, if they are those of all.
#[derive(Default)]
pub struct Shapes(HashMap<(Option<Symbol>, usize), Option<Roles>>);

impl Shapes {
    #[inline(never)]
    pub fn roles(&mut self, setup: &Setup, form: &Term, span: Span, scope: &Scope) -> Roles {
        let reserved = |term: &Term| term.as_symbol().filter(|&name| setup.language.is_reserved(name));
        let head = form.as_pair().map(|cell| &cell.head).filter(|_| form.is_list());
        let length = form.cells().take(MAX_LENGTH + 1).count();
        // A template may put an argument at the head of a form, where a reserved name would matter.
        let is_ordinary = length <= MAX_LENGTH
            && head.is_some_and(
                |head| !matches!(head, Term::Name(name) if reserved(head).is_some() && scope.find(*name).is_some()),
            )
            && form.cells().skip(1).all(|cell| reserved(&cell.head).is_none());
        let key = (head.and_then(reserved), length);
        if let Some(Some(known)) = self.0.get(&key).filter(|_| is_ordinary) {
            return known.for_another(form);
        }
        let roles = Roles::of(setup, form, span, scope);
        if is_ordinary {
            self.0
                .entry(key)
                .or_insert_with(|| (roles.is_by_shape && roles.fault.is_none()).then(|| roles.for_another(form)));
        }
        roles
    }
}

impl Roles {
    fn for_another(&self, form: &Term) -> Roles {
        let parts = self.parts.iter().filter_map(|part| {
            let cell = form.cells().nth(part.position.path[0] as usize)?;
            Some(Part {
                position: Position::clone(&part.position),
                term: cell.head.clone(),
                span: cell.span,
                is_binder: false,
                chains: part.chains.clone(),
            })
        });
        Roles {
            parts: parts.collect(),
            sugar: self.sugar,
            clauses: self.clauses.clone(),
            misfit: self.misfit,
            ..Roles::default()
        }
    }
}
