//! Sample uses: a clause's left side as a term, so that a rule can be derived for it as for any use.

use crate::language::{Builtin, Call, Callee, Clause, Language, List, Pattern, Shape, Var, ellipsis};
use crate::rewrite::{GlobalContext, unroll};
use crate::syntax::Spanned;
use crate::term::{ClassId, Span, SugarId, Symbol, Term, deeper};

/// The spans of leaves start here, past every source.
const FIRST_LEAF: u32 = u32::MAX / 2;
/// A number that no clause is likely to single out.
const UNLIKELY_NUMBER: i64 = 7919;
/// Comparing patterns recurses on them, so only a use of at most this many bytes is compared with the clauses.
const MAX_COMPARED: usize = 300;

pub(super) struct TypedSample {
    pub form: Spanned<Term>,
    /// The metavariables, at each turn of their ellipses. Each has a span of its own.
    pub leaves: Vec<(Span, Var)>,
}

impl TypedSample {
    /// A use that a left side matches, with each ellipsis taken `length` times.
    pub fn of(language: &Language, left: &Pattern, length: usize) -> TypedSample {
        let mut leaves = Vec::new();
        let unrolled = unroll(left, length, &mut Vec::new()).with_parts(|part| {
            part.span = part.as_var().map_or(left.span, |_| span_of(leaves.len()));
            leaves.extend(part.as_var().map(|var| (part.span, *var)));
        });
        let member = |var: &Var| language.member(var.class, UNLIKELY_NUMBER).unwrap_or(Term::symbol(var.name));
        TypedSample {
            form: (unrolled.to_term(&mut |leaf, _| leaf.as_var().map_or(Term::Nil, member)), left.span),
            leaves,
        }
    }

    fn leaf(&self, span: Span) -> Option<&Var> {
        self.leaves.get(span.start.checked_sub(FIRST_LEAF)? as usize).map(|(_, var)| var)
    }

    /// Whether a use within the expansion could expand otherwise for other arguments.
    pub fn is_undecided(&self, cx: &GlobalContext, sugar: SugarId, form: &Term) -> bool {
        let (language, clauses) = (&*cx.language, &cx.sugar(sugar).clauses);
        if !form.fits_in(MAX_COMPARED) {
            let takes_anything =
                |clause: &Clause| clause.left.children().skip(1).all(|part| language.takes_anything(part.unrepeated()));
            return !clauses.iter().all(|clause| takes_anything(clause) && !inspects(clause));
        }
        let all_such =
            as_pattern(form, Span::NONE, &|_, span| self.leaf(span).map(|leaf| Var::new(leaf.name, leaf.class)));
        let first = clauses.iter().find(|clause| language.overlaps(&clause.left, &all_such));
        all_such.vars().next().is_some()
            && first.is_some_and(|clause| {
                inspects(clause) || !clause.equal.is_empty() || !language.covers(&clause.left, &all_such)
            })
    }
}

/// Whether what a clause gives depends on more of its arguments than its pattern shows.
pub(super) fn inspects(clause: &Clause) -> bool {
    let is_a_test = |part: &Pattern| {
        matches!(&part.shape, Shape::Call(call) if !matches!(call.callee, Callee::Expand))
            && part.vars().next().is_some()
    };
    !clause.premises.is_empty() || clause.right.iter().flat_map(Pattern::parts).any(is_a_test)
}

fn span_of(leaf: usize) -> Span {
    Span::new(FIRST_LEAF + leaf as u32, FIRST_LEAF + leaf as u32 + 1)
}

pub(super) fn is_part_of_a_type(language: &Language, class: ClassId) -> bool {
    !language.is_term_class(class) && !language.is_builtin(class, &[Builtin::Variable, Builtin::Any, Builtin::Syntax])
}

/// A term as a pattern, with a metavariable for each part that `as_var` gives one for. `...` repeats what precedes it.
pub(super) fn as_pattern(term: &Term, span: Span, as_var: &impl Fn(&Term, Span) -> Option<Var>) -> Pattern {
    Pattern::from(match (as_var(term, span), term) {
        (Some(var), _) => Shape::Var(var),
        (_, Term::Pair(cell)) if cell.head.as_symbol() == Some(Symbol::CALL) => {
            let mut parts: Vec<Pattern> = as_pattern(&cell.tail, span, as_var).children().cloned().collect();
            let name = Symbol::new(&parts.remove(0).to_string());
            // It is only printed, so any callee serves.
            Shape::Call(Call { name, callee: Callee::Equal, arguments: parts, sealed: false })
        }
        (_, Term::Pair(_) | Term::Nil) => {
            let mut items = Vec::new();
            for cell in term.cells() {
                let item = match items.pop_if(|_| is_ellipsis(&cell.head)) {
                    Some(repeated) => ellipsis::repeated(repeated, 0, 0),
                    None => deeper(|| as_pattern(&cell.head, cell.span, as_var)),
                };
                items.push(item);
            }
            let tail = (!term.is_list()).then(|| Box::new(as_pattern(term.end(), Span::NONE, as_var)));
            Shape::List(List { items, tail, ..List::default() })
        }
        _ => Shape::Literal(term.as_symbol().map_or(term.clone(), Term::symbol)),
    })
}

pub(super) fn is_ellipsis(term: &Term) -> bool {
    term.as_symbol().is_some_and(|name| name.text() == "...")
}
