//! A sugar's clause, changed to say what Redex needs: that a reference may have been replaced, or a length by itself.

use crate::analysis::scope::{Binder, ScopeFacts};
use crate::language::{Builtin, Clause, Language, Pattern, Var};
use crate::term::{ClassId, Symbol};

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

/// The left side as it was before its clause was widened.
pub fn narrowed(clause: &Clause) -> Pattern {
    clause.left.with_vars(|var| var.class = clause.variables[var.index].class)
}

/// A clause with one ellipsis, as two: with no turn of it, and with a first turn written out.
pub fn peeled(clause: &Clause) -> Option<[Clause; 2]> {
    let ellipses = clause.left.parts().into_iter().filter(|part| part.is_repeat()).count();
    if ellipses != 1 || clause.right[0].nesting() > 1 || !clause.premises.is_empty() || !clause.equal.is_empty() {
        return None;
    }
    let count = clause.variables.len();
    let first_name = |name: Symbol| Symbol::new(&format!("{name}_{}", count.ilog2()));
    let first_turn = |var: &mut Var| {
        if var.depth > 0 {
            *var = Var { index: var.index + count, name: first_name(var.name), depth: 0, ..*var };
        }
    };
    let with_items = |replacement: &dyn Fn(Pattern) -> Vec<Pattern>| {
        let each = &|item: &Pattern| if item.is_repeat() { replacement(item.clone()) } else { vec![item.clone()] };
        clause.map(|pattern| pattern.with_parts(|part| *part = part.spliced(&mut { each })))
    };
    let mut longer = with_items(&|repeat| vec![repeat.unrepeated().with_vars(first_turn), repeat]);
    longer.variables.extend_from_within(..);
    longer.variables[count..].iter_mut().for_each(|variable| variable.ellipses.clear());
    Some([with_items(&|_| Vec::new()), longer])
}
