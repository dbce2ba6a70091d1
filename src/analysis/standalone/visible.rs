//! What a standalone rule may mention.

use super::Ineligibility;
use crate::language::{Heads, Language, Pattern, Shape};
use crate::term::Term;

/// Why a symbolic term cannot be a rule's result, if it cannot.
pub fn hidden_in(language: &Language, term: &Pattern) -> Option<Ineligibility> {
    let is_displayed = |keyword| {
        let mut productions = language.class(language.display).productions.iter();
        productions
            .any(|one| matches!(language.heads(&one.pattern), Heads::Keywords(keywords) if keywords.contains(&keyword)))
    };
    let parts = term.parts();
    let mut heads =
        parts.iter().filter(|part| part.as_list().is_some_and(|list| !list.visible)).filter_map(|part| part.head());
    let is_hidden = |head: &_| match language.sugar_named.get(head) {
        Some(&sugar) => language.sugars[sugar].helper,
        None => language.is_keyword(*head) && !is_displayed(*head),
    };
    if let Some(head) = heads.find(is_hidden) {
        return Some(format!("a result would mention `{head}`, which is hidden"));
    }
    // A rule's names are hygienic only where it binds them itself, and two templates' would be spelled alike.
    parts.iter().find_map(|part| match part.shape {
        Shape::Literal(Term::Name(name)) if name.mark() != 0 => {
            Some(format!("a result would mention `{}`, a name from its template", name.symbol()))
        }
        _ => None,
    })
}
