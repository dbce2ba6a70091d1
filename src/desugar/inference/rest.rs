//! A wide use of a sugar that recurs on the rest of its arguments, as a conditional with many arms does.
//!
//! Its steps show a use for each of those tails. So the inference stops at the first, whose roles are found once for all
//! the uses that share it.

use super::{BindingInference, is_argument};
use crate::desugar::Roles;
use crate::desugar::roles::Rest;
use crate::rewrite::{At, GlobalContext, Matcher, Scrutinee};
use crate::term::{MarkSet, Scope, Span, Term};

/// The fewest elements in a tail that is left for later.
pub const WIDE: usize = 8;

/// Where in a use a tail may be left.
pub(super) struct Cut {
    form: Term,
    /// The least index that it may start at.
    from: u32,
}

impl Roles {
    /// The least index at which a form has a wide tail that the user wrote, if there is one.
    pub fn written_tail(form: &Term) -> Option<u32> {
        let is_written = |tail: &Term| {
            tail.marks() == MarkSet::default() && tail.as_pair().is_some_and(|cell| !cell.holds_objects())
        };
        let (index, before) = (2..).zip(form.cells().skip(1)).find(|(_, cell)| is_written(&cell.tail))?;
        before.tail.cells().nth(WIDE).map(|_| index)
    }

    /// As `of`, but may leave out a tail that starts at index `from` or later.
    pub fn up_to_a_tail(cx: &GlobalContext, form: &Term, span: Span, scope: &Scope, from: u32) -> Roles {
        let mut matcher = Matcher::of_syntax(cx, scope.clone());
        let root = matcher.root(form, span);
        if let Some(sugar) = matcher.sugar_of(&root).filter(|&sugar| !cx.sugar(sugar).has_value_patterns) {
            let mut inference = BindingInference::new(matcher, Some(sugar), (form, from as usize + WIDE), scope);
            inference.cut = Some(Cut { form: form.clone(), from });
            inference.outermost_use(sugar, &root);
            let (has_ended, roles) = (inference.fuel > 0, inference.finish());
            let is_apart = |rest: &Rest| {
                roles.parts.last().is_none_or(|part| part.position.path.first().is_some_and(|&at| at < rest.index))
                    && roles.links.iter().all(|link| link.defined.is_none())
            };
            if has_ended && roles.rest.as_ref().is_none_or(is_apart) {
                return roles;
            }
        }
        Roles::of(cx, form, span, scope)
    }
}

impl BindingInference<'_> {
    /// The tail of the outermost use that is all of this one's arguments, if it may be left for later.
    pub(super) fn as_rest(&mut self, sugar: usize, form: &Scrutinee) -> Option<Rest> {
        let Cut { form: whole, from } = self.cut.as_ref().filter(|_| self.roles.sugar == Some(sugar))?;
        let mut rest = self.matcher.enter(form.clone());
        let Scrutinee { term: Term::Name(head), at: At::Template, .. } = self.matcher.pop(&mut rest)? else {
            return None;
        };
        let mut indices = Vec::new();
        while matches!(rest.at, At::Template) {
            indices.push(index_of(&self.matcher.pop(&mut rest).filter(is_argument)?)?);
        }
        indices.push(index_of(&rest).filter(|_| rest.is_rest && rest.position.root == 0 && !rest.indirect)?);
        let is_a_tail = indices.windows(2).all(|pair| pair[0] + 1 == pair[1])
            && indices[0] >= *from
            && whole.cells().nth(indices[0] as usize + WIDE).is_some()
            && whole.at(&[0])?.as_symbol() == Some(head.symbol());
        is_a_tail.then(|| Rest { index: indices[0], head })
    }
}

fn index_of(element: &Scrutinee) -> Option<u32> {
    if let [index] = element.position.path[..] { Some(index) } else { None }
}
