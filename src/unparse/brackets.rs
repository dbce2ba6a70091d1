//! Choosing a production for a node, and the fewest brackets in which the parser will read it as that node.
//!
//! Brackets are needed where a production's level is too low for its place, or where its end would take the token that
//! follows. They are injections like any other, so one search finds both them and the way from one sort to another.

use std::cell::RefCell;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Unparser;
use super::matching::{Filling, HoleRow, Match, count, row_at};
use super::tree::{PhraseId, PhraseKind};
use crate::language::concrete::{
    Continued, Direction, Fixity, Injection, Item, LayoutStyle, Level, LiteralId, Lookahead, Notation, SortId, Terminal,
};
use crate::term::deeper;

pub const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// One pair may change the sort, and another the level.
const MAX_BRACKETS: usize = 2;

/// Whether a node must take a token that follows it, where its sort has no brackets.
pub type KnownRoutes = RefCell<HashMap<(PhraseId, OperandPlace, Lookahead), bool>>;

/// A hole, as the phrase in it sees it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct OperandPlace {
    pub sort: SortId,
    pub level: Level,
    pub position: Adjacency,
    /// A token that would end the hole of a string, if it were in no brackets.
    pub without: Option<LiteralId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Adjacency {
    /// Of this production.
    FirstOperand(usize),
    /// Straight after a phrase of its own sort, as an argument is in `f x`.
    Juxtaposed,
    /// After a sign that would be read as part of a number.
    Negated,
    /// Among the parts of a form that has no production.
    Argument,
    /// A body that starts a line, and so is indented already.
    AfterBreak,
    Elsewhere,
}

pub struct Route<'s, 'm> {
    /// Outermost first.
    pub injections: SmallVec<[&'s Injection; 4]>,
    pub found: &'m Match,
}

impl OperandPlace {
    pub fn new(sort: SortId, level: Level) -> OperandPlace {
        OperandPlace { sort, level, position: Adjacency::Elsewhere, without: None }
    }
}

impl<'s> Unparser<'s, '_> {
    pub(super) fn route(&self, node: PhraseId, place: OperandPlace, next: Option<Lookahead>) -> Option<Route<'s, '_>> {
        let matches = self.best_matches(node, place.sort);
        (0..=MAX_BRACKETS).find_map(|brackets| {
            matches.clone().find_map(|found| {
                let mut route = Route { injections: SmallVec::new(), found };
                self.extend(&mut route, place, next, brackets).then_some(route)
            })
        })
    }

    /// Adds the injections that lead from a place to the route's production, if there are any.
    fn extend(&self, route: &mut Route<'s, '_>, place: OperandPlace, next: Option<Lookahead>, brackets: usize) -> bool {
        let (found, notations) = (route.found, &self.syntax.notations);
        let sort = notations[found.notation].sort;
        if sort == place.sort && self.stands(found.notation, place) && !next.is_some_and(|next| self.takes(found, next))
        {
            return true;
        }
        self.inverse.injections[place.sort].iter().any(|injection| {
            let Some(brackets) = brackets.checked_sub(injection.has_tokens.into()) else { return false };
            if !self.inverse.includes[injection.sort].contains(&sort) || !self.stands(injection.notation, place) {
                return false;
            }
            let is_open = notations[injection.notation].items[injection.at + 1..].iter().all(Item::reads_nothing);
            let without = place.without.filter(|_| is_open);
            route.injections.push(injection);
            let leads_there = self.extend(
                route,
                OperandPlace { without, ..OperandPlace::new(injection.sort, injection.level) },
                next.filter(|_| is_open),
                brackets,
            );
            route.injections.truncate(route.injections.len() - usize::from(!leads_there));
            leads_there
        })
    }

    /// Whether a production may start in a place.
    fn stands(&self, index: usize, place: OperandPlace) -> bool {
        let notation = &self.syntax.notations[index];
        match (place.position, notation.items.first()) {
            (Adjacency::FirstOperand(outer), _)
                if self.syntax.notations[outer].fixity == Some(Fixity::Unmixed)
                    && self.syntax.notations[outer].level == notation.level =>
            {
                outer == index
            }
            (Adjacency::Negated, Some(Item::Token { .. })) if self.is_a_numeral(notation) => false,
            (Adjacency::Argument, _) => {
                notation.fixity.is_none()
                    || !notation.items.iter().any(|item| matches!(item, Item::Space | Item::Break(_)))
            }
            // In `f -x`, the sign would be read as an infix operator.
            (Adjacency::Juxtaposed, Some(&Item::Literal(first)))
                if notation.fixity.is_some() && self.is_infix(place.sort, first) =>
            {
                false
            }
            _ => {
                notation.stands_at(place.level) && !place.without.is_some_and(|end| self.exposes(&notation.items, end))
            }
        }
    }

    /// Whether the items have a token that starts as this one does, outside their brackets.
    fn exposes(&self, items: &[Item], token: LiteralId) -> bool {
        let (literals, mut depth) = (&self.syntax.literals, 0);
        items.iter().any(|item| {
            let Item::Literal(literal) = *item else { return false };
            depth += nesting(&literals[literal].text);
            depth == 0 && literals[literal].text.starts_with(&literals[token].text)
        })
    }

    fn is_a_numeral(&self, notation: &Notation) -> bool {
        let [Item::Token { class, .. }] = notation.items[..] else { return false };
        self.syntax.tokens[class].forms.iter().any(|form| form.value.is_a_number())
    }

    fn is_infix(&self, sort: SortId, literal: LiteralId) -> bool {
        let mut all = self.syntax.sorts[sort].notations.iter().map(|&index| &self.syntax.notations[index]);
        all.any(|notation| {
            let second = notation.items.iter().filter(|item| !matches!(item, Item::Space | Item::Break(_))).nth(1);
            notation.first_operand().is_some() && matches!(second, Some(&Item::Literal(other)) if other == literal)
        })
    }

    /// Whether the parser would take the token after a phrase as part of it.
    fn takes(&self, found: &Match, next: Lookahead) -> bool {
        let notation = &self.syntax.notations[found.notation];
        // A repetition that is never read takes nothing.
        let is_unread =
            notation.direction == Direction::PrintOnly && matches!(notation.items[..], [Item::Repetition(_)]);
        self.continues(Continued::Production(found.notation), next)
            || (!is_unread && self.end_takes(&notation.items, &found.row(), next))
    }

    fn end_takes(&self, items: &[Item], row: &HoleRow, next: Lookahead) -> bool {
        let answer = items.iter().rev().find_map(|item| match *item {
            Item::Phrase { variable, sort, level } => {
                Some(self.phrase_takes(row[variable], OperandPlace::new(sort, level), next))
            }
            Item::Repetition(ref repetition) => {
                let count = count(repetition, row);
                let is_separated = count > 0 && !repetition.separator.iter().all(Item::reads_nothing);
                let more = if is_separated { &repetition.separator } else { &repetition.items };
                if count < repetition.most && self.starts(more, next) {
                    return Some(true);
                }
                Some(self.end_takes(&repetition.items, &row_at(repetition, row, count.checked_sub(1)?).0, next))
            }
            Item::Block { variable, sort } if self.syntax.layout.style != LayoutStyle::Offside => Some(
                self.syntax.layout.separator.map(Terminal::Literal) == Some(next.lexeme)
                    || self.start_of_phrase(sort, 0, next) == Some(true)
                    || row[variable]
                        .items()
                        .last()
                        .is_some_and(|(last, _)| self.phrase_takes(last, OperandPlace::new(sort, 0), next)),
            ),
            Item::Not(ref items) => (items.len() == 1 && self.starts(items, next)).then_some(true),
            _ => (!item.reads_nothing()).then_some(false),
        });
        answer.unwrap_or(false)
    }

    /// A last phrase that has brackets of its own can look after itself. Otherwise they must go further out.
    fn phrase_takes(&self, filling: &Filling, place: OperandPlace, next: Lookahead) -> bool {
        if self.continues(Continued::Phrase(place.sort, place.level), next) {
            return true;
        }
        let has_brackets =
            self.inverse.injections[place.sort].iter().any(|one| one.has_tokens && one.sort == place.sort);
        let Some(node) =
            filling.node().filter(|&node| !has_brackets && matches!(self.tree[node].kind, PhraseKind::List))
        else {
            return false;
        };
        if let Some(&known) = self.routes.borrow().get(&(node, place, next)) {
            return known;
        }
        let takes = deeper(|| self.route(node, place, Some(next)).is_none() && self.route(node, place, None).is_some());
        self.routes.borrow_mut().insert((node, place, next), takes);
        takes
    }
}

/// 1 for an opening bracket, and -1 for a closing one.
pub fn nesting(token: &str) -> isize {
    BRACKETS.iter().map(|&(open, close)| isize::from(token == open) - isize::from(token == close)).sum()
}
