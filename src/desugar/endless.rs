//! Uses of a program's own sugars whose expansion never ends.

use std::collections::VecDeque;

use super::Desugarer;
use crate::rewrite::{GlobalContext, Matcher, expand_once};
use crate::syntax::{Diagnostic, Severity};
use crate::term::{Code, Scope, Span, Term};

/// A circle is recognised if it has at most this many uses, each of at most this many columns.
const LONGEST_CIRCLE: usize = 16;
const WIDEST_USE: usize = 10_000;

/// The error of a use that only ever becomes another use, so that no engine gets past it.
pub fn endless_use(cx: &GlobalContext, form: &Term, span: Span, scope: &Scope) -> Option<Diagnostic> {
    let (mut term, mut earlier, mut first) = (form.clone(), VecDeque::new(), None);
    let mut last_mark = scope.greatest_mark().max(form.marks().greatest());
    for _ in 0..cx.limits.expansion_depth {
        cx.limits.signal.poll().ok()?;
        let mut matcher = Matcher::of_syntax(cx, scope.clone());
        let root = matcher.root(&term, span);
        let sugar = matcher.sugar_of(&root)?;
        first.get_or_insert(cx.sugar(sugar).name);
        let expansion = match expand_once(&mut matcher, sugar, &root, &mut last_mark) {
            Ok(expansion) => expansion?.0,
            Err(error) => return (error.severity == Severity::Limit).then_some(error),
        };
        earlier.truncate(LONGEST_CIRCLE - 1);
        earlier.push_front(std::mem::replace(&mut term, matcher.flatten(expansion)));
    }
    // Uses that are spelled alike may differ in their marks, so only the limit shows that they go round.
    let is_alike = |other: &Term| other.fits_in(WIDEST_USE) && other.to_string() == term.to_string();
    let Some(length) = term.fits_in(WIDEST_USE).then(|| earlier.iter().position(is_alike)).flatten() else {
        return Some(cx.limits.endless_expansion(first?).at(span, "in this use"));
    };
    let circle: Vec<String> =
        earlier.iter().take(length + 1).rev().chain([&term]).map(|term| cx.excerpt(term)).collect();
    let error = Diagnostic::invalid(format!("this use of `{}` expands to itself, without end", first?));
    Some(error.at(span, "its expansion never ends").note(format!("it comes to {}", circle.join(" → "))))
}

/// The warning for a form that cannot be expanded in full, though a lazy run of it may end.
pub fn endless_form(cx: &GlobalContext, code: &Code) -> Option<Diagnostic> {
    let mut error = Desugarer::new(cx).desugar(code).err().filter(|error| error.severity == Severity::Limit)?;
    (error.severity, error.notes) = (Severity::Warning, Vec::new());
    Some(error.note("only the lazy engine can run this, since it expands a use when evaluation reaches it"))
}
