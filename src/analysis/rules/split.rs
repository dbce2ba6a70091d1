//! A clause that no one schema fits, as several clauses for uses of different lengths.

use super::order::{Order, evaluation_order};
use crate::language::{Clause, Pattern, Var, stem};
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::Symbol;

/// How many turns are written out in search of a schema for the rest.
const MAX_TURNS: usize = 3;

#[derive(Clone, Copy)]
enum RepetitionEnd {
    First,
    Last,
}

/// Clauses that together take the uses of this one, each with its order. They are as few as can be found.
pub fn schemas(cx: &GlobalContext, which: (usize, usize), clause: &Clause) -> Result<Vec<(Clause, Order)>, Diagnostic> {
    let order = evaluation_order(cx, which, &as_declared(clause))?;
    for turns in (1..=MAX_TURNS).filter(|_| may_be_split(&order)) {
        if let Some(parts) = regular_parts(cx, which, clause, turns)? {
            return Ok(parts);
        }
    }
    Ok(vec![(clause.clone(), order)])
}

/// Cases are followed only so deep, so a longer use may have some that no sample shows.
fn may_be_split(order: &Order) -> bool {
    matches!(order, Order::Irregular(lengths) if lengths.iter().all(|one| one.cases.len() <= 1))
}

fn regular_parts(
    cx: &GlobalContext,
    which: (usize, usize),
    clause: &Clause,
    turns: usize,
) -> Result<Option<Vec<(Clause, Order)>>, Diagnostic> {
    let order = evaluation_order(cx, which, &as_declared(clause))?;
    if !may_be_split(&order) {
        return Ok((!matches!(order, Order::Irregular(_))).then(|| vec![(clause.clone(), order)]));
    }
    let ellipses = clause.left.parts().into_iter().filter_map(|part| Some(part.as_repeat()?.id)).filter(|_| turns > 0);
    for [empty, longer] in
        ellipses.flat_map(|id| [RepetitionEnd::First, RepetitionEnd::Last].map(|end| split(clause, id, end))).flatten()
    {
        if let Some(mut parts) = regular_parts(cx, which, &empty, turns - 1)?
            && let Some(others) = regular_parts(cx, which, &longer, turns - 1)?
        {
            parts.extend(others);
            return Ok(Some(parts));
        }
    }
    Ok(None)
}

/// The left side, with each metavariable in the class that it was declared in.
pub fn as_declared(clause: &Clause) -> Pattern {
    clause.left.with_vars(|var| var.class = clause.variables[var.index].class)
}

/// The clause with no turn of an ellipsis, and with one turn written out at an end of it.
fn split(clause: &Clause, ellipsis: u16, end: RepetitionEnd) -> Option<[Clause; 2]> {
    let is_under = |var: &Var| clause.variables[var.index].ellipses.contains(&ellipsis);
    let is_its = |item: &Pattern| item.is_repeat() && item.vars().any(is_under);
    let is_simple = |item: &Pattern| item.nesting() == 1 && item.vars().all(|var| var.depth == 0 || is_under(var));
    let parts = || clause.lefts().into_iter().chain(clause.rights()).flat_map(Pattern::parts);
    if !parts().filter(|part| is_its(part)).all(is_simple) || !parts().any(is_its) || !clause.equal.is_empty() {
        return None;
    }
    let mut variables = clause.variables.clone();
    for variable in &clause.variables {
        let (name, mut copy) = (variable.name.text(), variable.clone());
        let mut names =
            (1..).map(|number| Symbol::new(&format!("{name}{}{number}", if stem(name) == name { "" } else { "_" })));
        if std::mem::take(&mut copy.ellipses) == [ellipsis] {
            copy.name = names.find(|name| variables.iter().all(|other| other.name != *name))?;
        }
        variables.push(copy);
    }
    let one_turn = |var: &mut Var| {
        if is_under(var) {
            let index = var.index + clause.variables.len();
            *var = Var { index, name: variables[index].name, depth: 0, ..*var };
        }
    };
    let with_items = |replacement: &dyn Fn(Pattern) -> Vec<Pattern>| {
        let each = &|item: &Pattern| if is_its(item) { replacement(item.clone()) } else { vec![item.clone()] };
        clause.map(|pattern| pattern.with_parts(|part| *part = part.spliced(&mut { each })))
    };
    let longer = with_items(&|repeat| match (end, repeat.unrepeated().with_vars(one_turn)) {
        (RepetitionEnd::First, turn) => vec![turn, repeat],
        (RepetitionEnd::Last, turn) => vec![repeat, turn],
    });
    Some([with_items(&|_| Vec::new()), Clause { variables, ..longer }])
}
