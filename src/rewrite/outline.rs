//! Passing over the patterns that a glance at a term rules out, which is most of those that are tried.

use super::{At, Matcher, Scrutinee, Sight};
use crate::language::{Builtin, ClassKind, Language, List, Pattern, Shape};
use crate::term::{Ident, Meaning, Symbol, Term, Variants};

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

    /// True only if a list is headed by the keyword or the sugar that heads a pattern, which need not be matched then.
    pub(super) fn has_the_head_of(&self, pattern: &List, list: &Scrutinee) -> bool {
        let Some(Pattern { shape: Shape::Literal(Term::Name(head)), .. }) = pattern.items.first() else { return false };
        let is_watched = self.explanation.is_wanted || self.probes.examined.is_some();
        !(pattern.ignores_head || is_watched)
            && (list.is_syntax() && list.term.as_pair().is_some())
            && matches!(self.meaning_of_head(list), Some(Meaning::Free(name)) if Ident::plain(name) == *head)
            && (self.language.is_keyword(head.symbol())
                || (self.sees_only_syntax(list) && self.language.is_reserved(head.symbol())))
    }

    /// False only if a clause is sure not to match a use, or a metafunction's arguments, of this outline.
    pub(super) fn may_apply(&self, left: &Pattern, form: &Scrutinee, outline: Outline) -> bool {
        match outline {
            Outline::List(..) if self.sees_only_syntax(form) => self.may_match_syntax(left, &form.term),
            _ => outline.may_match(left, self.language),
        }
    }

    fn sees_only_syntax(&self, form: &Scrutinee) -> bool {
        form.sight == Sight::Syntax
            && !form.transparent
            && self.application.seen_by_value.is_empty()
            && self.application.awaited.is_none()
            && self.probes.examined.is_none()
    }

    /// It looks no further than a list's first ellipsis, and takes any name for any other.
    fn may_match_syntax(&self, pattern: &Pattern, term: &Term) -> bool {
        match (&pattern.shape, self.as_written(term)) {
            (Shape::Literal(Term::Name(_)), Some(term)) => matches!(term, Term::Name(_)),
            (Shape::Literal(atom), Some(term)) => atom.same(term),
            (Shape::List(list), Some(mut rest)) => {
                for item in list.items.iter().take_while(|item| item.as_repeat().is_none()) {
                    let Term::Pair(cell) = rest else { return false };
                    if !matches!(item.shape, Shape::Var(_)) && !self.may_match_syntax(item, &cell.head) {
                        return false;
                    }
                    let Some(tail) = self.as_written(&cell.tail) else { return true };
                    rest = tail;
                }
                matches!(rest, Term::Nil)
                    || list.tail.is_some()
                    || list.items.iter().any(|item| item.as_repeat().is_some())
            }
            _ => true,
        }
    }

    /// `None` if a pattern might see something else than this syntax.
    fn as_written<'t>(&'t self, term: &'t Term) -> Option<&'t Term> {
        match term {
            &Term::Piece(index) => {
                let piece = Some(&self.pieces[index]).filter(|piece| piece.is_syntax() && !piece.transparent)?;
                self.as_written(&piece.term)
            }
            Term::Slot(_) | Term::BinderSlot(_) => None,
            _ => Some(term),
        }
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
    /// True only if a pattern that may match is a built-in class, which asks no more than the kind of an atom.
    pub fn is_sure_to_match(self, pattern: &Pattern, language: &Language) -> bool {
        let class = pattern.as_var().filter(|var| !var.hole).map(|var| language.class(var.class).kind);
        matches!((self, class), (Outline::Atom(_), Some(ClassKind::Builtin(builtin))) if builtin != Builtin::Natural)
    }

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
