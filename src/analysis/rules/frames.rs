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
        let Some(values) = language.classes_of(Role::Values).next().filter(|_| language.is_value_pattern(part)) else {
            return;
        };
        let argument = clause.variables.len() + demands.len();
        let suffix = part.as_var().and_then(|var| language.suffix(var)).unwrap_or("");
        let demand = Demand { argument, kind: DemandKind::Evaluate(classes.clone()), backwards: false };
        demands.push((demand, language.metavariable(values, suffix, argument)));
        *part = language.metavariable(language.expressions(), suffix, argument);
    });
    (left, demands)
}

/// The frame for each class of contexts that may evaluate the argument. `done` is written for one that has been.
pub fn frames(language: &Language, left: &Pattern, demand: &Demand, done: &Pattern) -> Vec<(ClassId, Pattern)> {
    let DemandKind::Evaluate(classes) = &demand.kind else { return Vec::new() };
    let hole = |class| language.class(class).reference.with_vars(|var| var.hole = true);
    classes.iter().map(|&(class, inner)| (class, demand.placing(left, &hole(inner), done))).collect()
}

impl Demand {
    /// A pattern with `known` in place of the argument.
    pub fn replaced(&self, pattern: &Pattern, known: &Pattern) -> Pattern {
        pattern.replacing(&|var| var.index == self.argument, known)
    }

    /// A pattern with `hole` in place of the argument. Under an ellipsis, `e ...` becomes `done ... hole e ...`.
    pub fn placing(&self, pattern: &Pattern, hole: &Pattern, done: &Pattern) -> Pattern {
        let is_argument = |var: &Var| var.index == self.argument;
        let mut frame = pattern.clone();
        let Shape::List(list) = &mut frame.shape else { return self.replaced(pattern, hole) };
        let Some(at) = list.items.iter().position(|item| item.vars().any(is_argument)) else {
            return self.replaced(pattern, hole);
        };
        let item = list.items[at].clone();
        let current = self.placing(item.unrepeated(), hole, done);
        let items = match (item.is_repeat(), self.backwards) {
            (false, _) => vec![current],
            (true, false) => vec![self.replaced(&item, done), current, item],
            (true, true) => vec![item.clone(), current, self.replaced(&item, done)],
        };
        list.items.splice(at..=at, items);
        frame
    }
}
