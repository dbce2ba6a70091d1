//! Rules on a whole configuration, such as `(state s {plug E r})`, in a language that has no frame `(state s E)`.
//!
//! ```text
//! (state s C[t]) → (state s C[t'])    if t is a sugar's use, no derived context applies to it, and it expands to t'
//! ```
//!
//! So the `plug` stands for that frame as far as sugars go. No other rule of the core applies under it.

use crate::rewrite::{Descent, Matcher, Scrutinee, Thoroughness};

/// The first such step in the parts of a form that its rules have just searched: the sugar, its clause, and the form
/// after the step.
pub fn expansion_under_a_plug(matcher: &mut Matcher, form: &Scrutinee) -> Option<(usize, usize, Scrutinee)> {
    let mut searched = std::mem::take(&mut matcher.machine.searched);
    searched.sort();
    searched.dedup();
    searched.into_iter().find_map(|(position, class)| {
        let (part, form) = matcher.detachable(form, &position)?;
        matcher.recorder.reusable = false;
        let mut descent = Descent::new(part.clone(), class, Thoroughness::Full);
        let due = loop {
            let reached = descent.next(matcher)?;
            let inner = matcher.with_own_position(reached.scrutinee.clone());
            if matcher.sugar_of(&inner).is_some() && matcher.holes(&inner, reached.class).is_empty() {
                break descent.as_written(&reached).clone();
            }
        };
        let (sugar, clause, expansion) = matcher.expansion_of(&due.scrutinee)?;
        let whole = descent.context_of(matcher, &due).plug(matcher.term_of(expansion));
        let whole = matcher.piece(Scrutinee { span: part.span, ..Scrutinee::data(whole, None) });
        Some((sugar, clause, Scrutinee { term: form.term.fill([(&position, whole)]), ..form }))
    })
}
