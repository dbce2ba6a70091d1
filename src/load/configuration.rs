//! Which forms of a rule's result are the configuration that its left side took apart, put together again.
//!
//! They keep that configuration's origin. Otherwise one redex from a sugar would make the whole program the sugar's.

use crate::language::{Callee, Language, Pattern, Shape, annotate};

pub fn mark_rebuilt(language: &Language, left: &Pattern, right: &mut Pattern) {
    let keyword = |form: &Pattern| form.as_list()?.head_name().filter(|&head| language.is_keyword(head));
    let Some(head) = keyword(left).filter(|&head| keyword(right) == Some(head)) else { return };
    // A rule that moves binders may have put an inner form of the same kind outermost.
    if language.form(Some(head)).bindings.is_empty() || right.children().any(is_a_plug) {
        mark(language, Some(left), right);
    }
}

/// `before` is what the left side has in the same place.
fn mark(language: &Language, before: Option<&Pattern>, form: &mut Pattern) {
    if let Shape::List(list) = &mut form.shape {
        list.is_rebuilt = true;
    }
    for (index, part) in form.children_mut().enumerate() {
        let before = before.and_then(|before| before.children().nth(index));
        let is_rebuilt = part.unrepeated().as_list().is_some_and(|list| {
            !annotate::is_headed_by_keyword(language, list)
                || before.and_then(Pattern::as_list).is_some_and(|before| before.head_name() == list.head_name())
                || holds_a_plug(part)
        });
        if is_rebuilt {
            mark(language, before, part);
        }
    }
}

fn is_a_plug(part: &Pattern) -> bool {
    matches!(&part.shape, Shape::Call(call) if matches!(call.callee, Callee::Plug))
}

fn holds_a_plug(form: &Pattern) -> bool {
    is_a_plug(form) || (form.as_list().is_some() && form.children().any(holds_a_plug))
}
