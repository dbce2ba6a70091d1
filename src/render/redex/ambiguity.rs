//! Whether a use of one clause of a sugar can come to look like a use of another.

use super::variants::{is_reference, is_variable_class};
use crate::analysis::scope::ScopeFacts;
use crate::language::{Clause, Language, Pattern, Shape};
use crate::rewrite::unroll;

/// The lengths of their ellipses at which two patterns are compared. Nesting makes a long one too large.
pub fn lengths(a: &Pattern, b: &Pattern) -> impl Iterator<Item = (usize, usize)> + use<> {
    let longest = if a.nesting().max(b.nesting()) <= 3 { 3 } else { 1 };
    (0..=longest).flat_map(move |a| (0..=longest).map(move |b| (a, b)))
}

/// Whether a step or a substitution in a use of the later clause could make it one of the earlier, or the reverse.
pub fn may_be_confused(language: &Language, earlier: (&Clause, &ScopeFacts), later: (&Clause, &ScopeFacts)) -> bool {
    let unrolled = |(clause, facts): (&Clause, &ScopeFacts), length| {
        let left = clause
            .left
            .with_vars(|var| var.binds = is_variable_class(language, var.class) && !is_reference(language, facts, var));
        unroll(&left, length, &mut Vec::new())
    };
    lengths(&earlier.0.left, &later.0.left)
        .any(|(a, b)| confusion(language, &unrolled(earlier, a), &unrolled(later, b)) == Some(true))
}

/// `None` if nothing can come to match both. A variable that `binds` is never replaced.
fn confusion(language: &Language, earlier: &Pattern, later: &Pattern) -> Option<bool> {
    let is_open = |part: &Pattern| language.takes_anything(part);
    let is_name = |part: &Pattern| part.as_var().is_some_and(|var| is_variable_class(language, var.class));
    let is_fixed_name = |part: &Pattern| part.as_var().is_some_and(|var| var.binds);
    let may_change = |part: &Pattern| is_open(part) || (is_name(part) && !is_fixed_name(part));
    match (&earlier.shape, &later.shape) {
        _ if is_open(earlier) || (is_name(earlier) && is_name(later)) => Some(false),
        _ if language.is_value_pattern(earlier) || language.is_value_pattern(later) => Some(false),
        _ if may_change(later) => Some(!is_fixed_name(earlier) && may_be_a_term(language, earlier)),
        _ if may_change(earlier) => Some(may_be_a_term(language, later)),
        (Shape::List(a), Shape::List(b)) if a.items.len() == b.items.len() => {
            a.items.iter().zip(&b.items).try_fold(false, |so_far, (a, b)| Some(confusion(language, a, b)? || so_far))
        }
        _ => language.overlaps(earlier, later).then_some(false),
    }
}

/// False if it has a word, such as `else`, that no term has in that place.
fn may_be_a_term(language: &Language, pattern: &Pattern) -> bool {
    let productions = || language.classes.iter().filter(|class| class.holds_terms).flat_map(|class| &class.productions);
    match (&pattern.shape, pattern.as_name()) {
        (_, Some(name)) => {
            language.sugar_named.contains_key(&name) || productions().any(|one| one.pattern.as_name() == Some(name))
        }
        (Shape::List(list), _) => match list.items.first().map(Pattern::as_name) {
            Some(Some(head)) if language.sugar_named.contains_key(&head) => true,
            Some(Some(head)) if language.is_keyword(head) => productions().any(|one| {
                one.pattern.as_list().is_some_and(|form| !form.keyword_free) && language.overlaps(&one.pattern, pattern)
            }),
            first => first.is_some() && list.items.iter().all(|item| may_be_a_term(language, item)),
        },
        _ => true,
    }
}
