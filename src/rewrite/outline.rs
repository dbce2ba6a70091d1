//! Passing over the patterns that a glance at a term rules out, which is most of those that are tried.

use super::{At, Matcher, Scrutinee};
use crate::language::{Builtin, ClassKind, Language, Pattern, Shape};
use crate::term::{Meaning, Symbol, Term, Variants};

/// No list is counted further than this.
const MAX_COUNTED: usize = 8;

/// The outermost shape of a term that no pattern will see through.
#[derive(Clone, Copy)]
pub enum Outline<'t> {
    Unknown,
    /// A literal, a datum or a cell.
    Atom(&'t Term),
    /// Syntax with at least so many elements, and whether it is a list of just those.
    List(usize, bool),
}

impl Matcher<'_> {
    /// The spelling of an unbound name, if only a literal of that spelling can match it.
    pub(super) fn plain_name(&self, scrutinee: &Scrutinee) -> Option<Symbol> {
        let is_plain = scrutinee.is_syntax() && self.speculation.evaluated.is_empty() && self.probes.examined.is_none();
        let meaning @ Meaning::Free(name) = self.meaning(scrutinee).filter(|_| is_plain)? else { return None };
        (self.cx.sugar_meant(&meaning).is_none() && !self.cx.world.modules.borrow().aliased.contains(&name))
            .then_some(name)
    }

    /// The term must come from `look`. An analysis or an explanation needs to hear of each way that a pattern fails.
    pub fn outline<'t>(&self, scrutinee: &'t Scrutinee) -> Outline<'t> {
        let (mut rest, mut length) = (&scrutinee.term, 0);
        match rest {
            _ if self.explanation.is_wanted || self.probes.assumed.is_some() => return Outline::Unknown,
            _ if matches!(scrutinee.at, At::Unknown | At::Schematic(_)) => return Outline::Unknown,
            Term::Pair(_) if scrutinee.is_syntax() => {}
            _ if rest.is_literal() || (Variants::DATUM | Variants::CELL).admit(rest) => {
                return Outline::Atom(&scrutinee.term);
            }
            _ => return Outline::Unknown,
        }
        loop {
            match rest {
                Term::Pair(cell) if length < MAX_COUNTED => (rest, length) = (&cell.tail, length + 1),
                &Term::Piece(index) if self.pieces[index].is_syntax() => rest = &self.pieces[index].term,
                _ => return Outline::List(length, matches!(rest, Term::Nil)),
            }
        }
    }
}

impl Outline<'_> {
    /// False only if the pattern is sure not to match.
    #[inline]
    pub fn may_match(self, pattern: &Pattern, language: &Language) -> bool {
        match (self, &pattern.shape) {
            (Outline::Unknown, _) => true,
            (_, Shape::Var(var)) => match (self, language.class(var.class).kind) {
                (_, ClassKind::Declared(_) | ClassKind::Builtin(Builtin::Any | Builtin::Syntax)) => true,
                // Whether an integer is a natural number needs a guard.
                (Outline::Atom(atom), ClassKind::Builtin(builtin)) => {
                    builtin == Builtin::Natural || builtin.admits(atom)
                }
                _ => false,
            },
            (Outline::Atom(atom), Shape::Literal(literal)) => literal.variant().admit(atom),
            (Outline::Atom(_), Shape::List(list)) => list.tail.is_some(),
            (Outline::List(..), Shape::Literal(_)) => false,
            (Outline::List(length, is_all), Shape::List(list)) => {
                let fixed = list.items.iter().filter(|item| item.as_repeat().is_none()).count();
                (length >= fixed || !is_all) && (length <= fixed || fixed < list.items.len() || list.tail.is_some())
            }
            _ => true,
        }
    }
}
