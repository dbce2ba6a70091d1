//! Matching a pattern against a symbolic term, which is itself a pattern: its metavariables are a use's arguments.
//! The ordinary matcher cannot serve, since the term here has ellipses and a match may depend on a value.

use crate::language::{Language, Pattern, Shape, Var};
use crate::term::{Ident, Symbol, Term};

#[derive(Clone)]
pub enum Fit<'p> {
    Yes,
    No,
    /// It depends on whether the value of this metavariable matches this pattern.
    Depends(Var, &'p Pattern),
    Unknown,
}

/// What each metavariable matched: a term, or under an ellipsis one for each turn. A term may itself be repeated.
#[derive(Clone, Default)]
pub struct Matched<'t>(Vec<(usize, &'t Pattern, bool)>);

impl<'t> Matched<'t> {
    pub fn of(&self, index: usize) -> impl Iterator<Item = (&'t Pattern, bool)> {
        self.0.iter().filter(move |(var, ..)| *var == index).map(|&(_, term, is_repeated)| (term, is_repeated))
    }
}

pub struct SymbolicMatcher<'m> {
    pub language: &'m Language,
    /// The patterns that each value is known not to match.
    pub excluded: &'m [(Symbol, Pattern)],
    /// Whether terms are taken as they are written, as a sugar's clause takes them.
    pub as_syntax: bool,
}

/// Stands for a term that still has a step to take.
pub fn unfinished() -> Pattern {
    Shape::Literal(Term::Slot(Ident::plain(Symbol::CALL))).into()
}

impl SymbolicMatcher<'_> {
    pub fn fit<'p, 't>(&self, pattern: &'p Pattern, term: &'t Pattern) -> (Fit<'p>, Matched<'t>) {
        let mut matched = Matched::default();
        (self.one(pattern, term, false, &mut matched), matched)
    }

    fn one<'p, 't>(
        &self,
        pattern: &'p Pattern,
        term: &'t Pattern,
        is_repeated: bool,
        matched: &mut Matched<'t>,
    ) -> Fit<'p> {
        let language = self.language;
        let fits = match (&pattern.shape, &term.shape) {
            (Shape::Var(var), _) if var.hole && language.takes_only_values(term) => return Fit::No,
            (Shape::Var(var), _) if var.hole && is_repeated => return Fit::Unknown,
            (Shape::Var(var), _) => var.hole || language.class_covers(var.class, term),
            (Shape::Literal(a), Shape::Literal(b)) => {
                a.same(b) || (a.as_symbol().is_some() && a.as_symbol() == b.as_symbol())
            }
            (Shape::List(a), Shape::List(b)) if a.tail.is_none() && b.tail.is_none() => {
                let has_keyword = b.head_name().is_some_and(|head| language.is_reserved(head));
                return if a.keyword_free && has_keyword {
                    Fit::No
                } else {
                    self.all(&a.items, &b.items, is_repeated, matched)
                };
            }
            (Shape::Plug(..), _) | (Shape::List(_), Shape::List(_)) => return Fit::Unknown,
            _ => false,
        };
        let is_excluded =
            |var: &Var| self.excluded.iter().any(|(name, known)| *name == var.name && language.covers(known, pattern));
        match &term.shape {
            _ if fits => {
                matched.0.extend(pattern.as_var().map(|var| (var.index, term, is_repeated)));
                Fit::Yes
            }
            Shape::Call(_) => Fit::Unknown,
            Shape::Var(var) if language.is_unexamined(var.class) || language.is_name_class(var.class) => Fit::Unknown,
            Shape::Var(var) if is_excluded(var) => Fit::No,
            Shape::Literal(Term::Slot(_)) => Fit::No,
            _ if !language.overlaps(pattern, term) => Fit::No,
            Shape::Var(var) if !is_repeated && !self.as_syntax && !pattern.has_hole() => Fit::Depends(*var, pattern),
            _ => Fit::Unknown,
        }
    }

    fn all<'p, 't>(
        &self,
        patterns: &'p [Pattern],
        terms: &'t [Pattern],
        is_repeated: bool,
        matched: &mut Matched<'t>,
    ) -> Fit<'p> {
        let is_open = Pattern::is_repeat;
        let Some((first, later)) = patterns.split_first() else {
            return match terms {
                [] => Fit::Yes,
                _ if terms.iter().all(is_open) => Fit::Unknown,
                _ => Fit::No,
            };
        };
        let mut without_a_turn = Fit::No;
        if is_open(first) {
            let before = matched.0.len();
            without_a_turn = self.all(later, terms, is_repeated, matched);
            if matches!(without_a_turn, Fit::Yes) {
                return Fit::Yes;
            }
            matched.0.truncate(before);
        }
        let Some((term, others)) = terms.split_first() else { return without_a_turn };
        if is_open(term) && !is_open(first) {
            return Fit::Unknown;
        }
        let head = self.one(first.unrepeated(), term.unrepeated(), is_repeated || is_open(term), matched);
        let with_a_turn = match head {
            // There may be no such term at all.
            Fit::No if is_open(term) => Fit::Unknown,
            Fit::No => Fit::No,
            head => match (head, self.all(if is_open(first) { patterns } else { later }, others, is_repeated, matched))
            {
                (Fit::Yes, rest) | (_, rest @ Fit::No) => rest,
                (head, _) => head,
            },
        };
        if matches!(with_a_turn, Fit::No) { without_a_turn } else { with_a_turn }
    }
}
