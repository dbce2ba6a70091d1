//! What rules cannot say of a sugar, whatever it expands to.

use super::{AutomatonState, Ineligibility, SugarForm};
use crate::analysis::scope::{Binder, ScopeExtent, SugarScope};
use crate::language::{Clause, Home, Language, Pattern, Shape};
use crate::rewrite::GlobalContext;
use crate::term::{SugarId, Symbol};

pub fn check(cx: &GlobalContext, id: SugarId) -> Result<(), Ineligibility> {
    let (language, sugar) = (&*cx.language, cx.sugar(id));
    // A rule sees what a variable stands for and what an argument has come to. A clause sees only what was written.
    let looks_at_a_term = |part: &Pattern| match &part.shape {
        Shape::List(list) => list.tail.is_some() || (list.head_name().is_some_and(|head| language.is_reserved(head))),
        Shape::Literal(atom) => atom.as_symbol().is_none() || language.value_class(atom).is_some(),
        Shape::Var(var) => !language.is_term_class(var.class) && !language.is_name_class(var.class),
        _ => false,
    };
    let is_awaited_at = |index| {
        sugar
            .clauses
            .iter()
            .any(|clause| clause.left.children().nth(index).is_some_and(|part| language.is_value_pattern(part)))
    };
    let looks_at_syntax = |clause: &Clause| {
        let mut arguments = clause.left.children().enumerate().skip(1);
        clause.left.as_list().is_some_and(|list| list.tail.is_some())
            || arguments.any(|(index, part)| !is_awaited_at(index) && any_syntax(language, part, &looks_at_a_term))
    };
    let reason = if sugar.home != Home::Language {
        "a program defines it, and rules belong to a language"
    } else if language.interleaves {
        "the language interleaves, so the steps of its expansion have no one order"
    } else if language.has_unions() {
        "two frames of the language have their holes in one place"
    } else if sugar.helper {
        "it is a helper"
    } else if sugar.clauses.iter().any(|clause| clause.left.as_list().is_none()) {
        "it is a bare name, which has no arguments to evaluate"
    } else if sugar.clauses.iter().any(looks_at_syntax) {
        "its clauses match syntax other than terms, values and binders"
    } else {
        return Ok(());
    };
    Err(reason.to_owned())
}

/// Whether something holds of a part that is outside every value pattern.
fn any_syntax(language: &Language, pattern: &Pattern, holds: &impl Fn(&Pattern) -> bool) -> bool {
    !language.is_value_pattern(pattern)
        && (holds(pattern) || pattern.children().any(|part| any_syntax(language, part, holds)))
}

/// Rules are tried in order, but before any context. So a clause keeps its priority only if it is a single rule.
pub fn check_overlaps(language: &Language, clauses: &[SugarForm]) -> Result<(), Ineligibility> {
    for (index, earlier) in clauses.iter().enumerate().filter(|(_, one)| !matches!(one.start, AutomatonState::Rule(_)))
    {
        if let Some(later) = clauses[index + 1..].iter().find(|later| language.overlaps(&earlier.left, &later.left)) {
            return Err(format!("its clauses {} and {} overlap", earlier.left, later.left));
        }
    }
    Ok(())
}

/// What the sugar binds, which its rules must declare now that no expansion says it.
pub fn scopes(cx: &GlobalContext, id: SugarId) -> Result<Vec<(Symbol, Symbol)>, Ineligibility> {
    let has_names = cx
        .sugar(id)
        .clauses
        .iter()
        .flat_map(|clause| &clause.variables)
        .any(|one| cx.language.is_name_class(one.class));
    if !has_names {
        return Ok(Vec::new());
    }
    let (mut scopes, undeclarable) = (Vec::new(), || "no `binding` declaration says what it binds".to_owned());
    for rule in SugarScope::of(cx, id).map_err(|error| error.message.clone())?.rules {
        let facts = rule
            .facts
            .filter(|facts| facts.also_references.is_empty() && facts.assigned.is_empty())
            .ok_or_else(undeclarable)?;
        let mut variables =
            rule.clause.variables.iter().enumerate().filter(|(_, one)| cx.language.is_name_class(one.class));
        if let Some((_, name)) = variables.find(|(index, _)| !facts.binders.contains(&Binder::Whole(*index))) {
            return Err(format!("`{}` is a name that it does not bind", name.name));
        }
        for claim in facts.claims {
            let (Binder::Whole(binder), ScopeExtent::Every) = (claim.binder, claim.extent) else {
                return Err(undeclarable());
            };
            scopes.push((rule.clause.variables[binder].name, rule.clause.variables[claim.term].name));
        }
    }
    Ok(scopes)
}

/// A name that no `binding` marks as a binder would be taken for a reference, and substituted for.
pub fn check_binders(language: &Language, left: &Pattern, scopes: &[(Symbol, Symbol)]) -> Result<(), Ineligibility> {
    let has_a_scope = |name| scopes.iter().any(|&(binder, term)| binder == name && left.occurrences(term) > 0);
    match left.vars().find(|var| language.is_name_class(var.class) && !has_a_scope(var.name)) {
        Some(var) => Err(format!("no argument is in the scope of `{}`, so `binding` cannot declare it", var.name)),
        None => Ok(()),
    }
}
