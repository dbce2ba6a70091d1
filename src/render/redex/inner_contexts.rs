//! Contexts inside an argument that another sugar takes apart. They depend on the argument's shape, so no schema has them.

use crate::analysis::rules::{Demand, DemandKind, Order, evaluation_order};
use crate::language::{Clause, Language, Pattern};
use crate::rewrite::{GlobalContext, unroll};

pub const WHY: &str = "its contexts are inside an argument that another sugar takes apart";

/// Whether a case evaluates part of an argument whose shape it has assumed.
pub fn looks_inside(case: &[Demand]) -> bool {
    case.iter().enumerate().any(|(place, demand)| {
        matches!(demand.kind, DemandKind::Evaluate(_))
            && case[..place].iter().any(|other| other.argument == demand.argument)
    })
}

/// Whether an argument that no case evaluates would have a part evaluated, if it had a shape that some sugar looks for.
pub fn has_inner_contexts(
    cx: &GlobalContext,
    which: (usize, usize),
    clause: &Clause,
    left: &Pattern,
    cases: &[Vec<Demand>],
) -> bool {
    let (language, mut leaves) = (&*cx.language, Vec::new());
    let left = unroll(left, 1, &mut leaves);
    let is_evaluated = |leaf: usize| cases.iter().flatten().any(|demand| demand.argument == leaves[leaf].0);
    let has_contexts = |leaf: usize, shape: &Pattern| {
        let shape = unroll(shape, 1, &mut Vec::new()).with_vars(|var| var.index += leaves.len());
        let left = left.replacing(&|var| var.index == leaf, &shape).with_vars(|var| var.depth = 0);
        matches!(evaluation_order(cx, which, &left), Ok(Order::Cases(cases))
            if cases.iter().flatten().any(|demand| demand.argument >= leaves.len()))
    };
    let shapes = shapes_sought(language, clause);
    let mut waiting = left.vars().filter(|var| language.is_unexamined(var.class) && !is_evaluated(var.index));
    waiting.any(|var| shapes.iter().any(|shape| has_contexts(var.index, shape)))
}

/// The lists with terms in them that are matched by the sugars which a clause may come to use.
fn shapes_sought<'l>(language: &'l Language, clause: &'l Clause) -> Vec<&'l Pattern> {
    let sugars = language.sugars_reached(std::slice::from_ref(clause), |_| true);
    let clauses = sugars.into_iter().flat_map(|sugar| &language.sugars[sugar].clauses);
    let parts = clauses.flat_map(|clause| clause.left.children()).flat_map(Pattern::parts);
    parts.filter(|part| part.as_list().is_some() && part.vars().any(|var| language.is_unexamined(var.class))).collect()
}
