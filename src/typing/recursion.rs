//! Sugars that use themselves whatever their arguments are. Their expansion never ends, though a lazy run of it may.
//! Such a sugar is typed as a recursive function is: the uses within its expansion have the types of the use outside.

use std::rc::Rc;

use super::checker::{Checker, Goal, Step};
use super::environment::Assumption;
use super::store::Type;
use crate::language::{Language, Pattern};
use crate::syntax::Fault;
use crate::term::{Ident, Stamp, SugarId, Symbol, Term};

/// The types at which a sugar is being used.
pub(super) struct Hypothesis {
    sugar: SugarId,
    arguments: Vec<Type>,
    result: Type,
    outer: Option<Rc<Hypothesis>>,
}

impl Checker<'_> {
    pub(super) fn as_recursive_function(&mut self, sugar: SugarId, goal: &Goal) -> Result<Option<Step>, Fault> {
        let language = &*self.setup.language;
        let is_recursive = *self.recursive.entry(sugar).or_insert_with(|| is_recursive_function(language, sugar));
        if !is_recursive || goal.term.cells().skip(1).count() != language.sugars[sugar].clauses[0].variables.len() {
            return Ok(None);
        }
        let written: Vec<_> = goal.term.cells().skip(1).collect();
        let arguments = |types: &[Type]| -> Vec<Goal> {
            written
                .iter()
                .zip(types)
                .map(|(cell, &expected)| goal.part((cell.head.clone(), cell.span), expected))
                .collect()
        };
        let mut hypotheses = std::iter::successors(goal.hypotheses.as_ref(), |one| one.outer.as_ref());
        if let Some(known) = hypotheses.find(|one| one.sugar == sugar) {
            return Ok(Some(Step { premises: arguments(&known.arguments), conclusion: known.result }));
        }

        // The body is proved with a variable for each argument, so that each has one type throughout.
        let types: Vec<Type> = written.iter().map(|_| self.store.unknown(goal.environment.level)).collect();
        let (mut body, mut parameters) = (goal.clone(), Vec::new());
        for &of_type in &types {
            self.last_mark += 1;
            let name = Ident::new(Symbol::new("argument"), self.last_mark);
            body.environment = self.assumptions.extend(&body.environment, name, Assumption::Variable(of_type));
            parameters.push((Term::Name(name), goal.span));
        }
        if let Some(head) = goal.term.as_pair() {
            let stamp = Stamp::generated(goal.term.origin());
            body.term = Term::cons(head.head.clone(), goal.span, Term::form(parameters, Term::Nil, stamp), stamp);
        }
        let (mut premises, outer) = (arguments(&types), body.hypotheses.take());
        body.hypotheses = Some(Rc::new(Hypothesis { sugar, arguments: types, result: goal.expected, outer }));
        premises.insert(0, self.expansion_of(sugar, &body)?);
        Ok(Some(Step { premises, conclusion: goal.expected }))
    }
}

/// One that only ever becomes another use, as `(Loop e) = (Loop e)` does, defines nothing, and meets the limit.
fn is_recursive_function(language: &Language, sugar: SugarId) -> bool {
    template(language, sugar).is_some_and(|right| {
        let head = right.as_list().and_then(|list| list.items.first()).unwrap_or(right);
        leads_to(language, right, sugar) && !(head.as_name().is_some() && leads_to(language, head, sugar))
    })
}

/// The right side of a sugar that has one clause, takes any arguments, and only puts them in place.
fn template(language: &Language, sugar: SugarId) -> Option<&Pattern> {
    let [clause] = &language.sugars.get(sugar)?.clauses[..] else { return None };
    let takes_any = |part: &Pattern| part.as_var().is_some_and(|var| language.is_unexamined(var.class));
    let is_plain =
        clause.left.children().skip(1).all(takes_any) && clause.left.as_list().is_none_or(|list| list.tail.is_none());
    (is_plain && !clause.computes()).then(|| &clause.right[0])
}

fn leads_to(language: &Language, start: &Pattern, sugar: SugarId) -> bool {
    let (mut pending, mut reached) = (vec![start], Vec::new());
    while let Some(right) = pending.pop() {
        for &used in right.parts().into_iter().filter_map(|part| language.sugar_named.get(&part.as_name()?)) {
            if !reached.contains(&used) {
                reached.push(used);
                pending.extend(template(language, used));
            }
        }
    }
    reached.contains(&sugar)
}
