//! Sugars that use themselves whatever their arguments are. Their expansion never ends, though a lazy run of it may.
//! Such a sugar is typed as a recursive function is: the uses within its expansion have the types of the use outside.

use std::rc::Rc;

use super::{Checker, Goal, RuleApplication};
use crate::analysis::types::environment::TypeBinding;
use crate::analysis::types::store::Type;
use crate::language::Language;
use crate::syntax::Diagnostic;
use crate::term::{Ident, Stamp, SugarId, Symbol, Term};

/// The types at which a sugar is being used.
pub(super) struct Hypothesis {
    sugar: SugarId,
    arguments: Vec<Type>,
    result: Type,
    outer: Option<Rc<Hypothesis>>,
}

impl Checker<'_> {
    pub(super) fn as_recursive_function(
        &mut self,
        sugar: SugarId,
        goal: &Goal,
    ) -> Result<Option<RuleApplication>, Diagnostic> {
        let language = &*self.cx.language;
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
            return Ok(Some(RuleApplication { premises: arguments(&known.arguments), conclusion: known.result }));
        }

        // The body is proved with a variable for each argument, so that each has one type throughout.
        let types: Vec<Type> = written.iter().map(|_| self.store.unknown(goal.environment.level)).collect();
        let (mut body, mut parameters) = (goal.clone(), Vec::new());
        for &of_type in &types {
            self.last_mark += 1;
            let name = Ident::new(Symbol::new("argument"), self.last_mark);
            body.environment = self.assumptions.extend(&body.environment, name, TypeBinding::Variable(of_type));
            parameters.push((Term::Name(name), goal.span));
        }
        if let Some(head) = goal.term.as_pair() {
            let stamp = Stamp::generated(goal.term.origin());
            body.term = Term::cons(head.head.clone(), goal.span, Term::form(parameters, Term::Nil, stamp), stamp);
        }
        let (mut premises, outer) = (arguments(&types), body.hypotheses.take());
        body.hypotheses = Some(Rc::new(Hypothesis { sugar, arguments: types, result: goal.expected, outer }));
        premises.insert(0, self.expansion_of(sugar, &body)?);
        Ok(Some(RuleApplication { premises, conclusion: goal.expected }))
    }
}

/// One that only ever becomes another use, as `(Loop e) = (Loop e)` does, defines nothing, and meets the limit.
fn is_recursive_function(language: &Language, sugar: SugarId) -> bool {
    let leads_back = |start: SugarId| {
        let is_followed = |sugar| is_plain(language, sugar);
        is_followed(start) && language.sugars_reached(&language.sugars[start].clauses, is_followed).contains(&sugar)
    };
    let head = || language.sugar_named.get(&language.sugars[sugar].clauses[0].right[0].head()?);
    leads_back(sugar) && !head().is_some_and(|&head| leads_back(head))
}

/// Whether a sugar has one clause, which takes any arguments and only puts them in place.
fn is_plain(language: &Language, sugar: SugarId) -> bool {
    let Some([clause]) = language.sugars.get(sugar).map(|sugar| &sugar.clauses[..]) else { return false };
    clause.left.children().skip(1).all(|part| language.takes_anything(part))
        && clause.left.as_list().is_none_or(|list| list.tail.is_none())
        && !clause.computes()
}
