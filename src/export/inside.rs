//! Contexts inside an argument that another sugar takes apart. They depend on the argument's shape, so no schema has them.

use crate::derive::{Event, EventKind, Order, evaluation_order, replace, unroll};
use crate::language::{Clause, Language, Pattern, Shape};
use crate::rewrite::Setup;

pub const WHY: &str = "its contexts are inside an argument that another sugar takes apart";

/// Whether a case evaluates part of an argument whose shape it has assumed.
pub fn looks_inside(case: &[Event]) -> bool {
    case.iter().enumerate().any(|(place, event)| {
        matches!(event.kind, EventKind::Evaluate(_)) && case[..place].iter().any(|other| other.subject == event.subject)
    })
}

/// Whether an argument that no case evaluates would have a part evaluated, if it had a shape that some sugar looks for.
pub fn has_inner_contexts(setup: &Setup, which: (usize, usize), clause: &Clause, cases: &[Vec<Event>]) -> bool {
    let (language, mut leaves) = (&*setup.language, Vec::new());
    let left = unroll(&clause.left, 1, &mut leaves);
    let is_evaluated = |leaf: usize| cases.iter().flatten().any(|event| event.subject == leaves[leaf].0);
    let has_contexts = |leaf: usize, shape: &Pattern| {
        let (mut shape, mut left) = (unroll(shape, 1, &mut Vec::new()), left.clone());
        shape.each_part_mut(&mut |part| {
            if let Shape::Var(var) = &mut part.shape {
                var.index += leaves.len();
            }
        });
        replace(&mut left, leaf, &shape);
        left.each_part_mut(&mut |part| {
            if let Shape::Var(var) = &mut part.shape {
                var.depth = 0;
            }
        });
        let (variables, equal, premises, right, fresh) = Default::default();
        let probe = Clause { left, variables, equal, premises, right, fresh, opens: false };
        matches!(evaluation_order(setup, which, &probe), Ok(Order::Cases(cases))
            if cases.iter().flatten().any(|event| event.subject >= leaves.len()))
    };
    let shapes = shapes_sought(language, clause);
    let mut waiting = left.vars().filter(|var| language.is_unexamined(var.class) && !is_evaluated(var.index));
    waiting.any(|var| shapes.iter().any(|shape| has_contexts(var.index, shape)))
}

/// The lists with terms in them that are matched by the sugars which a clause may come to use.
fn shapes_sought<'l>(language: &'l Language, clause: &'l Clause) -> Vec<&'l Pattern> {
    let (mut pending, mut sugars) = (vec![clause], Vec::new());
    while let Some(clause) = pending.pop() {
        for name in clause.right[0].parts().into_iter().filter_map(Pattern::as_name) {
            if let Some(&sugar) = language.sugar_named.get(&name).filter(|sugar| !sugars.contains(*sugar)) {
                sugars.push(sugar);
                pending.extend(&language.sugars[sugar].clauses);
            }
        }
    }
    let clauses = sugars.into_iter().flat_map(|sugar| &language.sugars[sugar].clauses);
    let parts = clauses.flat_map(|clause| clause.left.children()).flat_map(Pattern::parts);
    parts.filter(|part| part.as_list().is_some() && part.vars().any(|var| language.is_unexamined(var.class))).collect()
}
