//! A clause that no one schema fits, as several clauses for uses of different lengths.

use hashbrown::HashMap;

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
    let mut splitter = Splitter { cx, which, orders: HashMap::new() };
    for turns in 1..=MAX_TURNS {
        if let Some(parts) = splitter.regular_parts(clause, &[], turns)? {
            return Ok(parts);
        }
    }
    Ok(vec![(clause.clone(), splitter.order(clause, &[])?)])
}

/// A search by iterative deepening, which derives each part's order once.
struct Splitter<'s> {
    cx: &'s GlobalContext,
    which: (usize, usize),
    /// By the path to a part: for each split, its number and which of its two halves was taken.
    orders: HashMap<Vec<[usize; 2]>, Order>,
}

impl Splitter<'_> {
    fn order(&mut self, part: &Clause, path: &[[usize; 2]]) -> Result<Order, Diagnostic> {
        if !self.orders.contains_key(path) {
            self.orders.insert(path.to_vec(), evaluation_order(self.cx, self.which, &as_declared(part))?);
        }
        Ok(self.orders[path].clone())
    }

    fn regular_parts(
        &mut self,
        clause: &Clause,
        path: &[[usize; 2]],
        turns: usize,
    ) -> Result<Option<Vec<(Clause, Order)>>, Diagnostic> {
        match self.order(clause, path)? {
            // Cases are followed only so deep, so a longer use may have some that no sample shows.
            Order::Irregular(lengths) if turns == 0 || lengths.iter().any(|one| one.cases.len() > 1) => {
                return Ok(None);
            }
            Order::Irregular(_) => {}
            order => return Ok(Some(vec![(clause.clone(), order)])),
        }
        let ellipses = clause.left.parts().into_iter().filter_map(|part| Some(part.as_repeat()?.id));
        let splits =
            ellipses.flat_map(|id| [RepetitionEnd::First, RepetitionEnd::Last].map(|end| split(clause, id, end)));
        for (number, halves) in splits.flatten().enumerate() {
            let mut parts_of = |half| self.regular_parts(&halves[half], &[path, &[[number, half]]].concat(), turns - 1);
            if let Some(empty) = parts_of(0)?
                && let Some(longer) = parts_of(1)?
            {
                return Ok(Some([empty, longer].concat()));
            }
        }
        Ok(None)
    }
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
