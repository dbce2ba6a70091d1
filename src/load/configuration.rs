//! Which forms of a rule's result are the configuration that its left side took apart, put together again.
//!
//! They keep that configuration's origin. Otherwise one redex from a sugar would make the whole program the sugar's.

use crate::language::{Callee, Language, List, Pattern, Shape, annotate};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Symbol};

pub fn mark_rebuilt(language: &Language, left: &Pattern, right: &mut Pattern) {
    let keyword = |form: &Pattern| form.as_list()?.head_name().filter(|&head| language.is_keyword(head));
    let (Some(before), Some(after)) = (keyword(left), keyword(right)) else { return };
    // A rule that moves binders may have put an inner form of the same kind outermost.
    let is_the_same =
        before == after && (language.form(Some(after)).bindings.is_empty() || right.children().any(is_a_plug));
    if is_the_same || (is_only_outermost(language, before) && is_only_outermost(language, after)) {
        mark(language, Some(left), right);
    }
}

/// Whether a keyword's forms are of a sort that no form holds, as the states of an abstract machine are.
fn is_only_outermost(language: &Language, keyword: Symbol) -> bool {
    let productions = || language.classes.iter().flat_map(|class| &class.productions);
    let is_held = |sort| productions().flat_map(|one| one.pattern.vars()).any(|var| var.class == sort);
    let has_it = |&sort: &ClassId| {
        language
            .class(sort)
            .productions
            .iter()
            .any(|one| one.pattern.as_list().and_then(List::head_name) == Some(keyword))
    };
    let mut sorts = language.classes_of(Role::Terms).filter(has_it).peekable();
    sorts.peek().is_some() && !sorts.any(is_held)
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
