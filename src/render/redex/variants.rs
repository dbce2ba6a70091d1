//! A sugar's clause, changed to say what Redex needs: that a reference may have been replaced.

use crate::analysis::scope::{Binder, ScopeFacts};
use crate::language::{Builtin, Clause, Language, Var};
use crate::term::ClassId;

pub fn is_variable_class(language: &Language, class: ClassId) -> bool {
    let class = match &language.class(class).productions[..] {
        [only] if let Some(var) = only.pattern.as_var() => var.class,
        _ => class,
    };
    language.is_builtin(class, &[Builtin::Variable])
}

/// Whether a metavariable takes a variable that the expansion refers to, so that Redex may have put a term there.
pub fn is_reference(language: &Language, facts: &ScopeFacts, var: &Var) -> bool {
    let is_used = facts.terms.contains(&var.index) || facts.assigned.contains(&var.index);
    is_variable_class(language, var.class) && is_used && !facts.binders.contains(&Binder::Whole(var.index))
}

/// The clause, with any term where it takes a reference.
pub fn widened(language: &Language, clause: &Clause, facts: &ScopeFacts) -> Clause {
    let widen =
        |var: &mut Var| var.class = if is_reference(language, facts, var) { language.expressions() } else { var.class };
    clause.map(|pattern| pattern.with_vars(widen))
}
