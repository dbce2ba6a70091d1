//! Whether a sugar's use, with its substitutions carried out, still means what it meant.

use hashbrown::HashSet;

use crate::analysis::{Part, Roles};
use crate::rewrite::Setup;
use crate::term::{Ident, Scope, Span, Term};

/// `substituted` says whether an identifier, outside the use, prints as what it is bound to.
pub fn is_faithful(
    setup: &Setup,
    roles: &Roles,
    syntax: &Term,
    printed: &Term,
    substituted: impl Fn(Ident) -> bool,
) -> bool {
    let is_replaced = |term: &Term| match term {
        Term::Name(name) => substituted(*name),
        _ => matches!(term, Term::Slot { .. }),
    };
    let may_choose_otherwise = roles.examined.iter().any(|at| {
        // A wide use would make finding each position quadratic, so it is simply tried again.
        roles.examined.len() > 64 || syntax.at(&at.path).is_some_and(is_replaced)
    });
    !roles.parts.iter().any(|part| plays_two_roles(roles, part, &substituted))
        && (!may_choose_otherwise || Roles::of(setup, printed, Span::NONE, &Scope::default()).clauses == roles.clauses)
}

/// Whether some identifier in a part would have to print as itself in one copy, and as a value in another.
fn plays_two_roles(roles: &Roles, part: &Part, substituted: impl Fn(Ident) -> bool) -> bool {
    if part.chains.len() + usize::from(part.is_binder) < 2 {
        return false;
    }
    let name = |term: &Term| if let Term::Name(name) = term { Some(*name) } else { None };
    let bound_by =
        |&chain: &Option<usize>| roles.chain(chain).filter_map(|link| name(&link.binder)).collect::<HashSet<_>>();
    let mut copies: Vec<HashSet<Ident>> = part.chains.iter().map(bound_by).collect();
    copies.extend(part.is_binder.then(|| name(&part.term).into_iter().collect()));
    let mut disputed = copies.iter().flatten().filter(|name| !copies.iter().all(|bound| bound.contains(*name)));
    disputed.any(|&name| substituted(name) && mentions(&part.term, name))
}

fn mentions(syntax: &Term, name: Ident) -> bool {
    let mut pending = vec![syntax];
    while let Some(term) = pending.pop() {
        match term {
            Term::Name(other) if *other == name => return true,
            Term::Pair(cell) => pending.extend([&cell.head, &cell.tail]),
            _ => {}
        }
    }
    false
}
