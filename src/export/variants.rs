//! A sugar's clause, changed to say what Redex needs: that a reference may have been replaced, or a length by itself.

use crate::language::{Builtin, ClassKind, Clause, Language, Pattern, Premise, Shape, Var};
use crate::scoping::{Binder, Facts};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Symbol};

/// The sort of the terms that evaluate to values.
pub fn any_term(language: &Language) -> ClassId {
    let is_value = |var: &Var| language.is_value_class(var.class);
    let holds_values =
        |&sort: &ClassId| language.class(sort).productions.iter().filter_map(|one| one.pattern.as_var()).any(is_value);
    let mut sorts = language.classes_of(Role::Terms);
    sorts.clone().find(holds_values).or(sorts.next()).unwrap_or(Language::ANY)
}

pub fn is_variable_class(language: &Language, class: ClassId) -> bool {
    match &language.class(class).productions[..] {
        [] => language.class(class).kind == ClassKind::Builtin(Builtin::Variable),
        [only] => only
            .pattern
            .as_var()
            .is_some_and(|var| language.class(var.class).kind == ClassKind::Builtin(Builtin::Variable)),
        _ => false,
    }
}

/// Whether a metavariable takes a variable that the expansion refers to, so that Redex may have put a term there.
pub fn is_reference(language: &Language, facts: &Facts, var: &Var) -> bool {
    let is_used = facts.terms.contains(&var.index) || facts.assigned.contains(&var.index);
    is_variable_class(language, var.class) && is_used && !facts.binders.contains(&Binder::Whole(var.index))
}

/// The clause, with any term where it takes a reference.
pub fn widened(language: &Language, clause: &Clause, facts: &Facts) -> Clause {
    changed(clause, |part| {
        if let Shape::Var(var) = &mut part.shape
            && is_reference(language, facts, var)
        {
            var.class = any_term(language);
        }
    })
}

/// The clause as it was before it was widened.
pub fn narrowed(clause: &Clause) -> Clause {
    changed(clause, |part| {
        if let Shape::Var(var) = &mut part.shape {
            var.class = clause.variables[var.index].class;
        }
    })
}

/// A clause with one ellipsis, as two: with no turn of it, and with a first turn written out.
pub fn peeled(clause: &Clause) -> Option<[Clause; 2]> {
    let ellipses = |pattern: &Pattern| pattern.parts().iter().filter(|part| part.as_repeat().is_some()).count();
    let is_flat =
        clause.right[0].parts().iter().filter_map(|part| part.as_repeat()).all(|one| ellipses(&one.item) == 0);
    if ellipses(&clause.left) != 1 || !is_flat || !clause.premises.is_empty() || !clause.equal.is_empty() {
        return None;
    }
    let count = clause.variables.len();
    let first_name = |name: Symbol| Symbol::new(&format!("{name}_{}", count.ilog2()));
    let first_turn = |item: &Pattern| {
        let mut first = item.unrepeated().clone();
        first.each_part_mut(&mut |part| match &mut part.shape {
            Shape::Var(var) if var.depth > 0 => {
                *var = Var { index: var.index + count, name: first_name(var.name), depth: 0, ..*var };
            }
            _ => {}
        });
        first
    };
    let with_items = |replacement: &dyn Fn(Pattern) -> Vec<Pattern>| {
        changed(clause, |part| {
            let items = match &mut part.shape {
                Shape::List(list) => &mut list.items,
                Shape::Call(call) => &mut call.arguments,
                _ => return,
            };
            let replaced = |item: Pattern| if item.as_repeat().is_some() { replacement(item) } else { vec![item] };
            *items = std::mem::take(items).into_iter().flat_map(replaced).collect();
        })
    };
    let mut longer = with_items(&|repeat| vec![first_turn(&repeat), repeat]);
    longer.variables.extend_from_within(..);
    longer.variables[count..].iter_mut().for_each(|variable| variable.ellipses.clear());
    Some([with_items(&|_| Vec::new()), longer])
}

fn changed(clause: &Clause, change: impl Fn(&mut Pattern)) -> Clause {
    let copy = |pattern: &Pattern| {
        let mut pattern = pattern.clone();
        pattern.each_part_mut(&mut |part| change(part));
        pattern
    };
    let premise = |premise: &Premise| match premise {
        Premise::When(test) => Premise::When(copy(test)),
        Premise::Where { pattern, equal, term } => {
            Premise::Where { pattern: copy(pattern), equal: equal.clone(), term: copy(term) }
        }
    };
    Clause {
        left: copy(&clause.left),
        variables: clause.variables.clone(),
        equal: clause.equal.clone(),
        premises: clause.premises.iter().map(premise).collect(),
        right: clause.right.iter().map(copy).collect(),
        fresh: clause.fresh.clone(),
        opens: clause.opens,
    }
}
