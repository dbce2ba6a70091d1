//! A sugar's contexts in a language that interleaves. Its arguments have no one order: each has a context, in which
//! only those that it must wait for are values.

use super::frames::{having_met, placing};
use super::order::{Demand, DemandKind};
use crate::analysis::Derived;
use crate::language::{Clause, Pattern};
use crate::rewrite::{Expansion, GlobalContext, Matcher, SampleLeaf, sample, unroll};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, SugarId};

/// An ellipsis is tried at this length, with the hole in its middle turn.
const LENGTH: usize = 3;

/// `as_a_value` gives what is written for an argument that has been evaluated.
pub fn interleaved_contexts(
    cx: &GlobalContext,
    (sugar, number): (SugarId, usize),
    as_a_value: impl Fn(&Demand) -> Pattern,
) -> Vec<Derived> {
    let (language, clause, mut leaves) = (&*cx.language, &cx.sugar(sugar).clauses[number], Vec::new());
    let sample = SampleUse { cx, sugar, clause, left: unroll(&clause.left, LENGTH, &mut leaves) };
    let is_a_term = |leaf: &usize| language.is_unexamined(clause.variables[leaves[*leaf].0].class);
    let terms: Vec<usize> = (0..leaves.len()).filter(is_a_term).collect();
    let mut all = Vec::new();
    for class in language.classes_of(Role::Contexts) {
        for &hole in terms.iter().filter(|&&leaf| leaves[leaf].1.iter().all(|&turn| turn == LENGTH / 2)) {
            let Some((inner, awaited)) = sample.context_for(hole, class, &terms) else { continue };
            let inner = language.class(inner).reference.with_vars(|var| var.hole = true);
            all.push(match frame(&clause.left, (&leaves, hole, &awaited), &inner, &as_a_value) {
                Some(form) => Derived::Production { role: Role::Contexts, class: language.class(class).name, form },
                None => {
                    let name = clause.variables[leaves[hole].0].name;
                    Derived::Comment(format!("In {}, `{name}` is evaluated in place when its turn comes.", clause.left))
                }
            });
        }
    }
    all
}

struct SampleUse<'s> {
    cx: &'s GlobalContext,
    sugar: SugarId,
    clause: &'s Clause,
    /// With its ellipses unrolled, and its metavariables numbered as leaves.
    left: Pattern,
}

impl SampleUse<'_> {
    /// The class of the hole at one leaf, if there can be one, and the fewest of `terms` that must then be values.
    fn context_for(&self, hole: usize, class: ClassId, terms: &[usize]) -> Option<(ClassId, Vec<usize>)> {
        let mut values: Vec<usize> = terms.iter().copied().filter(|&leaf| leaf != hole).collect();
        self.hole_at(hole, class, &values)?;
        for leaf in terms {
            let fewer: Vec<usize> = values.iter().copied().filter(|other| other != leaf).collect();
            values = if self.hole_at(hole, class, &fewer).is_some() { fewer } else { values };
        }
        Some((self.hole_at(hole, class, &values)?, values))
    }

    fn hole_at(&self, hole: usize, class: ClassId, values: &[usize]) -> Option<ClassId> {
        let language = &*self.cx.language;
        let value = language.operand_values().map(|class| &language.class(class).reference);
        let known = |leaf: &Pattern| {
            value.filter(|_| leaf.as_var().is_some_and(|var| values.contains(&var.index))).unwrap_or(leaf).clone()
        };
        let mut matcher = Matcher::of_syntax(self.cx, self.cx.scope_of_sugar(self.sugar));
        matcher.probes.assumed = Some(self.clause);
        let form = sample(&mut matcher, &self.left, &known);
        let Expansion::To(_, number) = matcher.expand(self.sugar, &form) else { return None };
        std::ptr::eq(&self.cx.sugar(self.sugar).clauses[number], self.clause).then_some(())?;
        let is_the_hole =
            |path: &[u32]| self.left.at(path).and_then(Pattern::as_var).is_some_and(|var| var.index == hole);
        matcher.holes(&form, class).into_iter().find(|(at, _)| is_the_hole(&at.position.path)).map(|(_, inner)| inner)
    }
}

/// `None` if the leaves that the hole waits for are no whole metavariables, nor all the turns on one side of it.
fn frame(
    left: &Pattern,
    (leaves, hole, awaited): (&[SampleLeaf], usize, &[usize]),
    inner: &Pattern,
    as_a_value: &impl Fn(&Demand) -> Pattern,
) -> Option<Pattern> {
    let met = |argument, backwards| {
        let demand = Demand { backwards, ..Demand::new(argument, DemandKind::Evaluate(Vec::new())) };
        (demand.clone(), as_a_value(&demand))
    };
    let (argument, turns) = &leaves[hole];
    let (own, others): (Vec<usize>, Vec<usize>) = awaited.iter().partition(|&&leaf| leaves[leaf].0 == *argument);
    let is_whole =
        |&one: &usize| (0..leaves.len()).all(|leaf| leaves[leaf].0 != leaves[one].0 || others.contains(&leaf));
    let own = match own[..] {
        _ if !others.iter().all(is_whole) => return None,
        [] => (met(*argument, false).0, left.parts().into_iter().find(|part| is_var(part, *argument))?.clone()),
        [side] if turns.len() == 1 => met(*argument, side > hole),
        _ => return None,
    };
    let others: Vec<_> = others.iter().map(|&leaf| met(leaves[leaf].0, false)).collect();
    Some(placing(&having_met(left, &others), inner, &[own], 0))
}

fn is_var(part: &Pattern, index: usize) -> bool {
    part.as_var().is_some_and(|var| var.index == index)
}
