//! Truth, the store, and primitives themselves as values.

use super::argument::{chain, expected, symbol};
use super::{ANY, Computed, Primitive, explain, predicate, pure};
use crate::syntax::Limits;
use crate::term::{Ident, Term, deeper};

pub static PRIMITIVES: &[Primitive] = &[
    predicate!("not", Term::False),
    predicate!("boolean?", Term::False | Term::True),
    pure("boolean=?", 1..=ANY, |all, _| {
        let boolean = |at: usize| match all[at] {
            Term::False | Term::True => Ok(is_true(all[at])),
            _ => Err(expected(at, &"a boolean")),
        };
        chain(all, boolean, bool::eq)
    }),
    pure("and", 0..=ANY, |all, _| Ok(Term::boolean(all.iter().all(|one| is_true(one))))),
    pure("or", 0..=ANY, |all, _| Ok(Term::boolean(all.iter().any(|one| is_true(one))))),
    pure("same?", 2..=2, |all, _| Ok(Term::boolean(all[0].same(all[1])))),
    pure(
        "get",
        1..=1,
        |all, _| if let Term::Cell(cell) = all[0] { Ok(cell.get()) } else { Err(expected(0, &"a cell")) },
    ),
    predicate!("primitive?", Term::Primitive(_)),
    pure("primitive", 1..=1, |all, _| {
        let name = symbol(all, 0)?;
        Primitive::named(name.text()).ok_or_else(|| expected(0, &"the name of a primitive"))?;
        Ok(Term::Primitive(Ident::plain(name)))
    }),
    pure("refusal", 1..=ANY, refusal),
    predicate!("procedure?", Term::Closure(_) | Term::Primitive(_)),
    pure("procedure-name", 1..=1, |all, _| {
        let name = if let Term::Closure(closure) = all[0] { closure.name() } else { None };
        Ok(Term::string(name.map_or("procedure", |name| name.text())))
    }),
    pure("cell-name", 1..=1, |all, _| match all[0] {
        Term::Cell(cell) => Ok(Term::string(cell.name.symbol().text())),
        _ => Err(expected(0, &"a cell")),
    }),
];

fn is_true(term: &Term) -> bool {
    !matches!(term, Term::False)
}

/// Why the first argument refuses the others, or false if it does not.
fn refusal(all: &[&Term], limits: &Limits) -> Computed {
    let named = if let Term::Primitive(name) = all[0] { Primitive::named(name.symbol().text()) } else { None };
    let (primitive, arguments) = (named.ok_or_else(|| expected(0, &"a primitive"))?, &all[1..]);
    if !primitive.arity.contains(&arguments.len()) {
        return Ok(Term::string(explain(primitive, arguments, None)));
    }
    Ok(match deeper(|| (primitive.apply)(arguments, limits)) {
        Ok(_) => Term::False,
        Err(refusal) => Term::string(explain(primitive, arguments, Some(refusal))),
    })
}
