//! One production's items as pieces.

mod breaks;
mod sequence;

use std::borrow::Cow;

use super::Unparser;
use super::brackets::{Adjacency, OperandPlace, Route, nesting};
use super::item::{Gap, LayoutBox, LayoutItem, PrintedToken, TokenStyle};
use super::matching::{Filling, HoleRow, count};
use super::token::EnclosingStrings;
use super::tree::PhraseId;
use crate::language::Pattern;
use crate::language::concrete::{Injection, Item, LayoutStyle, LiteralId, Terminal, TokenClassId};

pub enum Slot<'s> {
    Piece(LayoutItem<'s>),
    Hole(PhraseId, Category<'s>, EnclosingStrings<'s>),
}

#[derive(Clone, Copy)]
pub enum Category<'s> {
    Phrase(OperandPlace),
    Token(TokenClassId),
    AnySort,
    /// A part of a form that has no production. It has brackets if spaces would make it seem to be several.
    Argument,
    /// An S-expression, inside foreign brackets. A pattern may say which of its parts are terms.
    Bare(Option<&'s Pattern>),
}

pub struct FormWriter<'s, 'u> {
    unparser: &'u Unparser<'s, 'u>,
    /// What is still to be written, from left to right.
    pub slots: Vec<Slot<'s>>,
    pub enclosure: EnclosingStrings<'s>,
    /// The production that is being written.
    notation: usize,
    /// Whether it breaks its lines unasked, since it has no break or block of its own.
    fills: bool,
    /// Whether one of its own breaks has been passed.
    has_broken: bool,
}

impl<'s, 'u> FormWriter<'s, 'u> {
    pub fn new(unparser: &'u Unparser<'s, 'u>) -> FormWriter<'s, 'u> {
        FormWriter {
            unparser,
            slots: Vec::new(),
            enclosure: EnclosingStrings::default(),
            fills: false,
            has_broken: false,
            notation: 0,
        }
    }

    /// A production, inside the injections that lead to it. `is_alone` if a block here needs no indentation.
    pub fn route(&mut self, node: PhraseId, Route { injections, found }: &Route<'s, '_>, is_alone: bool) {
        let (notation, row) = (&self.unparser.syntax.notations[found.notation], found.row());
        let (leading, items) = split_leading(&notation.items);
        let phrase = |form: &mut Self| {
            let (has_breaks, has_block) = (form.has_breaks(items), form.has_block(items));
            (form.notation, form.fills, form.has_broken) = (found.notation, !has_breaks && !has_block, false);
            match *items {
                // Several statements as one are not indented. A body of another sort breaks with the form that it is in.
                [Item::Block { variable, sort }] if is_alone || sort == notation.sort => {
                    form.within(LayoutBox::Group, |form| form.members(row[variable], sort));
                }
                [Item::Block { .. }] => return form.items(items, &row),
                _ if has_breaks => form.aligned(|form| form.items(items, &row)),
                _ if has_block => form.within(LayoutBox::Group, |form| form.items(items, &row)),
                _ => form.items(items, &row),
            }
            // A block ends with a break, in case a keyword follows.
            let last = form.slots.iter_mut().rfind(|slot| !matches!(slot, Slot::Piece(LayoutItem::End)));
            if let Some(Slot::Piece(LayoutItem::Gap(gap @ Gap::Break))) = last.filter(|_| has_block) {
                *gap = Gap::Tight;
            }
        };
        self.injected(injections, |form| match leading {
            // As a comprehension's `for` is.
            [Item::Space] if !row.is_empty() => form.filled(|form| form.within(LayoutBox::Phrase(node), phrase)),
            _ => {
                form.plain(leading, &row);
                form.within(LayoutBox::Phrase(node), phrase);
            }
        });
    }

    pub fn injected(&mut self, injections: &[&Injection], inside: impl FnOnce(&mut Self)) {
        let Some((outer, inner)) = injections.split_first() else { return inside(self) };
        let items = &self.unparser.syntax.notations[outer.notation].items;
        let enclosed = |form: &mut Self| {
            form.plain(&items[..outer.at], &HoleRow::new());
            form.injected(inner, inside);
            form.plain(&items[outer.at + 1..], &HoleRow::new());
        };
        // A phrase is one part of the form around it, with or without brackets, so that the page can compare steps.
        if outer.has_tokens { self.within(LayoutBox::Item, enclosed) } else { enclosed(self) }
    }

    fn plain(&mut self, items: &'s [Item], row: &HoleRow) {
        for (at, item) in items.iter().enumerate() {
            match *item {
                Item::Break(indent) => self.within(LayoutBox::Indented(indent), |form| form.gap(Gap::Break)),
                _ => self.item(items, at, row),
            }
        }
    }

    fn item(&mut self, items: &'s [Item], at: usize, row: &HoleRow) {
        match items[at] {
            Item::Literal(literal) => self.literal(literal),
            // As in `lambda: 0`.
            Item::Space
                if let [Item::Repetition(repetition), next, ..] = &items[at + 1..]
                    && count(repetition, row) == 0
                    && self
                        .text_of(next)
                        .is_some_and(|text| !text.starts_with(char::is_alphabetic) && nesting(text) == 0) => {}
            Item::Space | Item::Spaced => self.gap(Gap::Space),
            Item::Break(_) => self.gap(Gap::Break),
            Item::Newline => self.gap(Gap::Newline),
            Item::Phrase { variable, sort, level } => {
                let notation = &self.unparser.syntax.notations[self.notation];
                let position = match items[..at].iter().rfind(|item| !item.reads_nothing()) {
                    _ if std::ptr::eq(&items[at], &notation.items[0]) && sort == notation.sort => {
                        Adjacency::FirstOperand(self.notation)
                    }
                    _ if self.unparser.inverse.reads_negatives
                        && self.unparser.inverse.negations.contains(&self.notation) =>
                    {
                        Adjacency::Negated
                    }
                    _ if self.unparser.inverse.is_body[sort]
                        && matches!(self.slots.last(), Some(Slot::Piece(LayoutItem::Gap(Gap::Break)))) =>
                    {
                        Adjacency::AfterBreak
                    }
                    Some(&Item::Phrase { sort: before, .. }) if before == sort => Adjacency::Juxtaposed,
                    _ => Adjacency::Elsewhere,
                };
                let without = self.enclosure.text_start.filter(|_| self.enclosure.brackets == 1);
                self.filling(row[variable], Category::Phrase(OperandPlace { sort, level, position, without }));
            }
            Item::Token { variable, class } => self.filling(row[variable], Category::Token(class)),
            Item::Repetition(ref repetition) => self.repetition(repetition, row),
            Item::Block { variable, sort } => self.block(|form| form.members(row[variable], sort)),
            Item::Within { class, ref items } => self.string(class, items, row),
            Item::Glued => self.gap(Gap::Glued),
            Item::Not(_) | Item::Written { .. } => {}
        }
    }

    fn string(&mut self, class: TokenClassId, items: &'s [Item], row: &HoleRow) {
        let Some((quoted, quote)) = self.unparser.quote_around(class, row, &self.enclosure.quotes) else { return };
        let (outer, prefix) = (self.enclosure.clone(), quoted.prefixes.first().map_or("", |prefix| prefix));
        self.within(LayoutBox::Quoted, |form| {
            form.token([prefix, quote].concat(), TokenStyle::Text, Some(Terminal::Class(class)));
            form.enclosure.quotes.push(quote);
            (form.enclosure.text_start, form.enclosure.brackets) = (quoted.holes.and_then(|holes| holes.text), 0);
            form.plain(items, row);
            form.enclosure = outer;
            form.token(quote, TokenStyle::Text, None);
        });
    }

    fn indent(&self) -> usize {
        if self.unparser.syntax.layout.style == LayoutStyle::Offside { 4 } else { 2 }
    }

    /// A part that goes on the next line, if that helps it to fit.
    pub fn filled(&mut self, inside: impl FnOnce(&mut Self)) {
        self.within(LayoutBox::Filled, |form| {
            // Under `lines`, each operator must be indented further than the phrase that it goes on with.
            if form.unparser.syntax.layout.style == LayoutStyle::Lines {
                return form.within(LayoutBox::Block(2), |form| {
                    form.gap(Gap::Break);
                    inside(form);
                });
            }
            form.within(LayoutBox::Indented(2), |form| form.gap(Gap::Break));
            inside(form);
        });
    }

    pub fn aligned(&mut self, inside: impl FnOnce(&mut Self)) {
        self.within(LayoutBox::Aligned, |form| form.within(LayoutBox::Group, inside));
    }

    pub fn within(&mut self, region: LayoutBox, inside: impl FnOnce(&mut Self)) {
        self.push(LayoutItem::Begin(region));
        inside(self);
        self.push(LayoutItem::End);
    }

    fn filling(&mut self, filling: &Filling, wanted: Category<'s>) {
        filling.node().into_iter().for_each(|node| self.hole(node, wanted));
    }

    pub fn hole(&mut self, node: PhraseId, wanted: Category<'s>) {
        self.slots.push(Slot::Hole(node, wanted, self.enclosure.clone()));
    }

    fn literal(&mut self, literal: LiteralId) {
        let text = &self.unparser.syntax.literals[literal].text[..];
        let kind = if text.starts_with(char::is_alphabetic) { TokenStyle::Keyword } else { TokenStyle::Punctuation };
        self.enclosure.brackets = self.enclosure.brackets.saturating_add_signed(nesting(text));
        self.token(text, kind, Some(Terminal::Literal(literal)));
    }

    pub fn ellipsis(&mut self) {
        self.gap(Gap::Space);
        self.token("...", TokenStyle::Ellipsis, None);
    }

    pub fn token(&mut self, text: impl Into<Cow<'s, str>>, kind: TokenStyle, lexeme: Option<Terminal>) {
        self.push(LayoutItem::Token(PrintedToken::new(text, kind, lexeme)));
    }

    pub fn gap(&mut self, gap: Gap) {
        self.push(LayoutItem::Gap(gap));
    }

    pub fn push(&mut self, piece: LayoutItem<'s>) {
        self.slots.push(Slot::Piece(piece));
    }
}

/// The items that read nothing at the start, and the others.
fn split_leading(items: &[Item]) -> (&[Item], &[Item]) {
    items.split_at(items.iter().take_while(|item| item.reads_nothing()).count())
}
