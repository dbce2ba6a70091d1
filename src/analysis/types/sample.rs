//! Sample uses: a clause's left side as a term, so that a rule can be derived for it as for any use.

use hashbrown::HashMap;

use super::store::{Type, TypeStore};
use crate::language::{Builtin, Language, List, Pattern, Shape, Var, ellipsis};
use crate::rewrite::{GlobalContext, unroll};
use crate::syntax::Spanned;
use crate::term::{ClassId, Span, SugarId, Symbol, Term, deeper};

/// The spans of leaves start here, past every source.
const FIRST_LEAF: u32 = u32::MAX / 2;
/// A number that no clause is likely to single out.
const UNLIKELY_NUMBER: i64 = 7919;
/// Comparing patterns recurses on them, so only a use of at most this many bytes is compared with the clauses.
const MAX_COMPARED: usize = 300;

#[derive(Default)]
pub(super) struct SampleUse {
    /// The metavariables, at each turn of their ellipses. Each has a span of its own, by which it is known wherever an
    /// expansion takes it.
    pub leaves: Vec<Var>,
    /// For each leaf that is a type, a label or a number: the unknown that stands for it.
    pub given: HashMap<Span, Type>,
    /// The sugars whose uses within the expansion are premises, where the user could have written them.
    pub kept: Vec<SugarId>,
    /// The sugars that were expanded by a clause which other arguments would not have chosen.
    pub undecided: Vec<SugarId>,
}

impl SampleUse {
    /// A use that a left side matches, with each ellipsis taken `length` times.
    pub fn sample(
        &mut self,
        language: &Language,
        store: &mut TypeStore,
        left: &Pattern,
        length: usize,
    ) -> Spanned<Term> {
        let (mut numbered, mut unknowns) = (Vec::new(), HashMap::new());
        let unrolled = unroll(left, length, &mut numbered).with_parts(|part| {
            part.span = part.as_var().map_or(left.span, |_| span_of(self.leaves.len()));
            let Some(var) = part.as_var() else { return };
            self.leaves.push(Var { index: numbered[var.index].0, ..*var });
            if is_part_of_a_type(language, var.class) {
                self.given.insert(part.span, *unknowns.entry(var.name).or_insert_with(|| store.unknown(0)));
            }
        });
        let member = |var: &Var| language.member(var.class, UNLIKELY_NUMBER).unwrap_or(Term::symbol(var.name));
        (unrolled.to_term(&mut |leaf, _| leaf.as_var().map_or(Term::Nil, member)), left.span)
    }

    pub fn leaf(&self, span: Span) -> Option<&Var> {
        self.leaves.get(span.start.checked_sub(FIRST_LEAF)? as usize)
    }

    /// The name and the unknown of each leaf that has one.
    pub fn given_by_name(&self) -> impl Iterator<Item = (Symbol, Type)> {
        (0..).zip(&self.leaves).filter_map(|(index, leaf)| Some((leaf.name, *self.given.get(&span_of(index))?)))
    }

    /// A term with its leaves as metavariables, and no marks.
    pub fn shown(&self, term: &Term, span: Span) -> Term {
        term.replacing(span, &mut |part, span| {
            self.leaf(span).map(|leaf| leaf.name).or(part.as_symbol()).map(Term::symbol)
        })
    }

    pub fn note_use(&mut self, cx: &GlobalContext, sugar: SugarId, form: &Term) {
        let (language, clauses) = (&*cx.language, &cx.sugar(sugar).clauses);
        if self.undecided.contains(&sugar) || !form.fits_in(MAX_COMPARED) {
            return;
        }
        let all_such =
            as_pattern(form, Span::NONE, &|_, span| self.leaf(span).map(|leaf| Var::new(leaf.name, leaf.class)));
        let first = clauses.iter().find(|clause| language.overlaps(&clause.left, &all_such));
        if first.is_some_and(|clause| !clause.premises.is_empty() || !language.covers(&clause.left, &all_such)) {
            self.undecided.push(sugar);
        }
    }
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
