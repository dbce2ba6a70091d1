//! The evaluation frames that a demand puts in a left side.

use super::order::{Demand, DemandKind};
use crate::language::{Clause, Language, Pattern, Shape, Var};
use crate::syntax::declaration::Role;
use crate::term::ClassId;

/// A left side with any term in place of each value pattern. Those are evaluated first, from left to right: each has
/// a demand, and a metavariable for its value.
pub fn value_demands(language: &Language, clause: &Clause) -> (Pattern, Vec<(Demand, Pattern)>) {
    let classes: Vec<_> = language.classes_of(Role::Contexts).map(|class| (class, class)).collect();
    let mut demands = Vec::new();
    let left = clause.left.with_parts(|part| {
        let Some(values) = language.operand_values().filter(|_| language.is_value_pattern(part)) else {
            return;
        };
        let argument = clause.variables.len() + demands.len();
        let suffix = part.as_var().and_then(|var| language.suffix(var)).unwrap_or("");
        let demand = Demand::new(argument, DemandKind::Evaluate(classes.clone()));
        demands.push((demand, language.metavariable(values, suffix, argument)));
        *part = language.metavariable(language.expressions(), suffix, argument);
    });
    (left, demands)
}

/// The frames of demands that go through an ellipsis together, for each class of contexts that may evaluate them. With
/// each demand comes what is written for an argument that has met it.
pub fn frames(language: &Language, left: &Pattern, pass: &[(Demand, Pattern)]) -> Vec<(ClassId, Pattern)> {
    let hole = |class| language.class(class).reference.with_vars(|var| var.hole = true);
    let mut all = Vec::new();
    for (place, (demand, _)) in pass.iter().enumerate() {
        let DemandKind::Evaluate(classes) = &demand.kind else { continue };
        all.extend(classes.iter().map(|&(class, inner)| (class, placing(left, &hole(inner), pass, place))));
    }
    all
}

/// A pattern in which these demands have been met.
pub fn having_met(pattern: &Pattern, demands: &[(Demand, Pattern)]) -> Pattern {
    demands
        .iter()
        .fold(pattern.clone(), |pattern, (demand, known)| pattern.replacing(&|var| var.index == demand.argument, known))
}

/// A pattern with `hole` for the argument of one demand. Under an ellipsis, `e ...` becomes `v ... hole e ...`.
pub fn placing(pattern: &Pattern, hole: &Pattern, pass: &[(Demand, Pattern)], place: usize) -> Pattern {
    let is_argument = |var: &Var| var.index == pass[place].0.argument;
    let mut frame = pattern.clone();
    let Shape::List(list) = &mut frame.shape else { return pattern.replacing(&is_argument, hole) };
    let Some(at) = list.items.iter().position(|item| item.vars().any(is_argument)) else {
        return pattern.replacing(&is_argument, hole);
    };
    let item = list.items[at].clone();
    let items = match item.as_repeat() {
        None => vec![placing(&item, hole, pass, place)],
        Some(repeat) => {
            let current = placing(&having_met(&repeat.item, &pass[..place]), hole, &pass[place..=place], 0);
            let done = having_met(&item, pass);
            if pass[place].0.backwards { vec![item, current, done] } else { vec![done, current, item] }
        }
    };
    list.items.splice(at..=at, items);
    frame
}
