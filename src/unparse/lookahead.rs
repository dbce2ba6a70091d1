//! Whether the parser, having read some text, would take the next token as more of the same phrase.

use super::Unparser;
use crate::language::concrete::{Continued, Direction, Item, Level, Lookahead, Notation, SortId, Terminal};

impl<'s> Unparser<'s, '_> {
    pub(super) fn continues(&self, read: Continued, next: Lookahead) -> bool {
        if let Some(&known) = self.inverse.continuations.borrow().get(&(read, next)) {
            return known;
        }
        let answer = match read {
            Continued::Phrase(sort, level) => self.extends_phrase(sort, level, next),
            Continued::Production(notation) => self.extends_production(&self.syntax.notations[notation], next),
        };
        self.inverse.continuations.borrow_mut().insert((read, next), answer);
        answer
    }

    /// By an infix or a postfix operator.
    fn extends_phrase(&self, sort: SortId, level: Level, next: Lookahead) -> bool {
        self.readable(sort, level).any(|notation| {
            let [Item::Phrase { sort: first, level, .. }, ref rest @ ..] = notation.items[..] else { return false };
            let is_all = || first != sort && self.continues(Continued::Phrase(first, level), next);
            self.start(rest, next).unwrap_or_else(is_all)
        })
    }

    /// By a longer production that starts alike, as `if a then b else c` does with `if a then b`.
    fn extends_production(&self, short: &Notation, next: Lookahead) -> bool {
        self.readable(short.sort, 0).any(|long| {
            let mut rest = long.items.iter();
            let mut shared = short.items.iter().filter(|item| !item.reads_nothing());
            shared.all(|item| rest.find(|other| !other.reads_nothing()).is_some_and(|other| are_alike(item, other)))
                && self.starts(rest.as_slice(), next)
        })
    }

    pub(super) fn starts(&self, items: &[Item], next: Lookahead) -> bool {
        self.start(items, next) == Some(true)
    }

    /// Whether the items may start with the token. `None` if they do not, but may read nothing.
    fn start(&self, items: &[Item], next: Lookahead) -> Option<bool> {
        items.iter().find_map(|item| match *item {
            Item::Literal(literal) => Some(next.lexeme == Terminal::Literal(literal)),
            Item::Token { class, .. } | Item::Within { class, .. } => {
                Some([Terminal::Class(class), Terminal::Placeholder].contains(&next.lexeme))
            }
            Item::Phrase { sort, level, .. } => self.start_of_phrase(sort, level, next),
            Item::Block { sort, .. } => self.start_of_phrase(sort, 0, next).filter(|&starts| starts),
            Item::Repetition(ref one) => self.start(&one.items, next).filter(|&starts| starts || one.least > 0),
            Item::Written { ref items, .. } => self.start(items, next),
            Item::Newline => Some(false),
            Item::Glued => next.is_spaced.then_some(false),
            Item::Spaced => (!next.is_spaced).then_some(false),
            Item::Not(ref items) => (items.len() == 1 && self.starts(items, next)).then_some(false),
            Item::Space | Item::Break(_) => None,
        })
    }

    pub(super) fn start_of_phrase(&self, sort: SortId, level: Level, next: Lookahead) -> Option<bool> {
        let mut answer = Some(false);
        for notation in self.readable(sort, 0).filter(|one| one.first_operand().is_none() && one.stands_at(level)) {
            match self.start(&notation.items, next) {
                Some(true) => return Some(true),
                Some(false) => {}
                None => answer = None,
            }
        }
        answer
    }

    fn readable(&self, sort: SortId, level: Level) -> impl Iterator<Item = &'s Notation> {
        let syntax = self.syntax;
        let all = syntax.sorts[sort].notations.iter().map(|&index| &syntax.notations[index]);
        all.filter(move |notation| notation.direction != Direction::PrintOnly && notation.level >= level)
    }
}

fn are_alike(one: &Item, other: &Item) -> bool {
    match (one, other) {
        (Item::Literal(one), Item::Literal(other))
        | (Item::Phrase { sort: one, .. }, Item::Phrase { sort: other, .. })
        | (Item::Block { sort: one, .. }, Item::Block { sort: other, .. })
        | (Item::Token { class: one, .. }, Item::Token { class: other, .. }) => one == other,
        (Item::Repetition(one), Item::Repetition(other)) => {
            one.items.len() == other.items.len() && one.items.iter().zip(&other.items).all(|(a, b)| are_alike(a, b))
        }
        _ => one.reads_nothing() && other.reads_nothing(),
    }
}
