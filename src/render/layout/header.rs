//! How many elements of a form with binders stay on its first line.

use std::cell::RefCell;

use hashbrown::HashMap;

use crate::desugar::Roles;
use crate::rewrite::GlobalContext;
use crate::term::{Span, Symbol, Term};

/// A form's binders are taken to be in no more lists than this.
const DEPTH: usize = 3;
const MAX_REMEMBERED: usize = 4096;

/// The count of top-level definitions, and the outline of a form.
type HeaderKey = (u32, Vec<OutlineToken>);

/// The headers that have been found.
#[derive(Default)]
pub struct Headers(RefCell<HashMap<HeaderKey, Option<usize>>>);

#[derive(PartialEq, Eq, Hash)]
enum OutlineToken {
    Name(Symbol),
    Variable(Symbol),
    Literal,
    Compound,
    Open,
    Close,
}

impl Headers {
    /// As `header`. The steps of a trace have the same few forms, with other values in them.
    pub(super) fn of(&self, cx: &GlobalContext, form: &Term, length: usize) -> Option<usize> {
        keyword(cx, form)?;
        let (mut known, mut tokens) = (self.0.borrow_mut(), Vec::with_capacity(32));
        if known.len() >= MAX_REMEMBERED {
            known.clear();
        }
        outline(form, 0, &mut tokens);
        *known.entry((cx.world.modules.borrow().changes, tokens)).or_insert_with(|| header(cx, form, length))
    }
}

fn outline(term: &Term, depth: usize, tokens: &mut Vec<OutlineToken>) {
    let token = match term {
        Term::Pair(_) if depth == DEPTH || (depth > 1 && term.is_generated()) => OutlineToken::Compound,
        Term::Pair(_) | Term::Nil => {
            tokens.push(OutlineToken::Open);
            term.cells().for_each(|cell| outline(&cell.head, depth + 1, tokens));
            if term.is_list() { OutlineToken::Close } else { OutlineToken::Compound }
        }
        Term::Name(name) => OutlineToken::Name(name.symbol()),
        Term::Fresh(variable) => OutlineToken::Variable(variable.symbol.get()),
        _ => OutlineToken::Literal,
    };
    tokens.push(token);
}

fn keyword(cx: &GlobalContext, form: &Term) -> Option<Symbol> {
    form.as_pair()?.head.as_symbol().filter(|&head| cx.language.is_reserved(head))
}

/// In a form with binders: how many elements come before the first that is wholly in their scope.
pub fn header(cx: &GlobalContext, form: &Term, length: usize) -> Option<usize> {
    header_by(cx, keyword(cx, form)?, &Roles::of(cx, form, Span::NONE, &cx.program_scope()), length)
}

/// `header`, for a form whose roles are known.
pub fn header_by(cx: &GlobalContext, head: Symbol, roles: &Roles, length: usize) -> Option<usize> {
    if cx.language.form(Some(head)).bindings.iter().any(|&at| cx.language.bindings[at].body.is_some()) {
        return (length > 2 && roles.parts.iter().all(|part| part.position.path[..] != [1] || part.is_binder))
            .then_some(2);
    }
    let last_binder = roles.parts.iter().rfind(|part| part.is_binder)?.position.path[0];
    let body =
        roles.parts.iter().find(|part| part.position.path[0] > last_binder && part.chains.iter().any(Option::is_some));
    body.map(|body| body.position.path[0] as usize).filter(|&header| header < length && header <= 5)
}
