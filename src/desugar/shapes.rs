//! A shortcut to the roles of the commonest forms: those in which only the head and the length matter.

use hashbrown::HashMap;

use super::{Part, Roles};
use crate::rewrite::GlobalContext;
use crate::term::{Meaning, Position, Scope, Span, Symbol, Term};

const MAX_LENGTH: usize = 8;

/// For a head and a length: the roles of one such form, if they are those of all.
#[derive(Default)]
pub struct Shapes(HashMap<(Option<Symbol>, usize), Option<Roles>>);

impl Shapes {
    #[inline(never)]
    pub fn roles(&mut self, cx: &GlobalContext, form: &Term, span: Span, scope: &Scope) -> Roles {
        let meaning = |term: &Term| if let Term::Name(name) = term { Some(cx.meaning(scope, *name)) } else { None };
        let head = form.as_pair().and_then(|cell| meaning(&cell.head)).filter(|head| cx.is_syntactic(head));
        let length = form.cells().take(MAX_LENGTH + 1).count();
        // A template may put an argument at the head of a form, where a keyword or a sugar would matter.
        let is_ordinary = (1..=MAX_LENGTH).contains(&length)
            && form.is_list()
            && !matches!(head, Some(Meaning::Sugar(_)))
            && form.cells().skip(1).filter_map(|cell| meaning(&cell.head)).all(|one| !cx.is_syntactic(&one));
        let key = (if let Some(Meaning::Free(keyword)) = head { Some(keyword) } else { None }, length);
        if let Some(Some(known)) = self.0.get(&key).filter(|_| is_ordinary) {
            return known.for_another(form);
        }
        let roles = Roles::of(cx, form, span, scope);
        if is_ordinary {
            self.0
                .entry(key)
                .or_insert_with(|| (roles.is_by_shape && roles.error.is_none()).then(|| roles.for_another(form)));
        }
        roles
    }
}

impl Roles {
    fn for_another(&self, form: &Term) -> Roles {
        let parts = self.parts.iter().filter_map(|part| {
            let cell = form.cells().nth(part.position.path[0] as usize)?;
            let (position, chains) = (Position::clone(&part.position), part.chains.clone());
            Some(Part { position, term: cell.head.clone(), span: cell.span, chains, ..*part })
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
