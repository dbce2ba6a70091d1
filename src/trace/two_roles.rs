//! Identifiers that one use of a sugar takes in two ways, so that no one replacement is right for them.

use hashbrown::HashSet;

use crate::desugar::{Part, Roles};
use crate::term::{Ident, Term};

/// The identifiers in a part that the use binds in one copy of it, and not in another; or quotes, and evaluates too.
pub fn in_two_roles(roles: &Roles, part: &Part) -> Vec<Ident> {
    if part.chains.len() + usize::from(part.is_binder || part.is_quoted) < 2 {
        return Vec::new();
    }
    let name = |term: &Term| if let Term::Name(name) = term { Some(*name) } else { None };
    let bound_by =
        |&chain: &Option<usize>| roles.chain(chain).filter_map(|link| name(&link.binder)).collect::<HashSet<_>>();
    let mut copies: Vec<HashSet<Ident>> = part.chains.iter().map(bound_by).collect();
    copies.extend(part.is_binder.then(|| name(&part.term).into_iter().collect()));
    let (mut found, mut pending) = (Vec::new(), vec![&part.term]);
    while let Some(term) = pending.pop() {
        match term {
            Term::Name(name)
                if !found.contains(name)
                    && (part.is_quoted && !part.is_binder
                        || copies.iter().any(|bound| bound.contains(name) != copies[0].contains(name))) =>
            {
                found.push(*name)
            }
            Term::Pair(cell) => pending.extend([&cell.tail, &cell.head]),
            _ => {}
        }
    }
    found
}
