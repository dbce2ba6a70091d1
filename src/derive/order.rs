//! The order in which a clause's arguments are evaluated, as data for those who write rules in another notation.

use super::schema::{Event, LONGEST, derive, schema};
use crate::language::Clause;
use crate::rewrite::Setup;
use crate::syntax::Fault;

pub enum Order {
    /// For each case, its events. The last case assumes nothing.
    Cases(Vec<Vec<Event>>),
    /// An earlier clause takes all its uses.
    Shadowed,
    /// No one schema fits every length.
    Irregular,
}

/// `which` is a sugar and one of its clauses. `clause` is that clause, or one that takes only some of its uses.
pub fn evaluation_order(setup: &Setup, which: (usize, usize), clause: &Clause) -> Result<Order, Fault> {
    let longest = match clause.left.vars().map(|var| var.depth).max() {
        None | Some(0) => 0,
        Some(1 | 2) => LONGEST,
        Some(_) => 1,
    };
    let all = (0..=longest).map(|length| derive(setup, which, clause, length)).collect::<Result<Vec<_>, _>>()?;
    let otherwise = if all.iter().all(|one| one.cases.is_empty()) { Order::Shadowed } else { Order::Irregular };
    Ok(schema(&all).map_or(otherwise, Order::Cases))
}
