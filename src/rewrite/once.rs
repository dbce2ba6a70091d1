//! One expansion of one use, outside a run.

use super::{Expansion, GlobalContext, Matcher, Scrutinee};
use crate::syntax::Diagnostic;
use crate::term::{Mark, Scope, SugarId, Term};

/// The sugar that a term is a use of, if any.
pub fn sugar_used(cx: &GlobalContext, term: &Term, scope: &Scope) -> Option<SugarId> {
    let Term::Name(head) = term.as_pair().map_or(term, |cell| &cell.head) else { return None };
    cx.sugar_meant(&cx.meaning(scope, *head)).filter(|&sugar| term.as_pair().is_none() || cx.sugar(sugar).heads_forms)
}

/// The expansion and the number of its clause, or `None` if the clause depends on a value. It takes marks after `last_mark`.
pub fn expand_once(
    matcher: &mut Matcher,
    sugar: SugarId,
    form: &Scrutinee,
    last_mark: &mut Mark,
) -> Result<Option<(Scrutinee, usize)>, Diagnostic> {
    matcher.next_mark = *last_mark;
    let expansion = matcher.expand(sugar, form);
    matcher.error.take().map_or(Ok(()), |error| Err(error.or_at(form.span, "while expanding this")))?;
    *last_mark = matcher.next_mark;
    match expansion {
        Expansion::To(expansion, clause) => Ok(Some((expansion, clause))),
        Expansion::NoClause { for_a_value: false } => Err(matcher.no_clause(sugar, form)),
        _ => Ok(None),
    }
}
