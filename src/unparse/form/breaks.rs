//! Where a production's lines may break. One that has `\n` or a block breaks there. Any other breaks inside its
//! brackets, after its separators, and before its infix operators.

use super::FormWriter;
use crate::language::concrete::Item;
use crate::unparse::brackets::{BRACKETS, nesting};
use crate::unparse::item::{Gap, LayoutBox};
use crate::unparse::matching::HoleRow;

impl<'s> FormWriter<'s, '_> {
    pub(super) fn has_block(&self, items: &[Item]) -> bool {
        items.iter().any(|item| match item {
            Item::Block { .. } => true,
            Item::Phrase { sort, .. } => self.unparser.inverse.is_body[*sort],
            _ => self.has_block(item.children()),
        })
    }

    /// Whether these items say where their lines break, themselves or by a sort whose productions start with a break.
    pub(super) fn has_breaks(&self, items: &[Item]) -> bool {
        items.iter().any(|item| match item {
            Item::Break(_) => true,
            Item::Phrase { sort, .. } => self.unparser.inverse.starts_a_line[*sort],
            Item::Repetition(one) => self.has_breaks(&one.items) || self.has_breaks(&one.separator),
            _ => false,
        })
    }

    pub(super) fn items(&mut self, items: &'s [Item], row: &HoleRow) {
        let mut at = 0;
        while at < items.len() {
            let until =
                |is_end: &dyn Fn(usize) -> bool| (at + 1..items.len()).find(|&at| is_end(at)).unwrap_or(items.len());
            at = match items[at] {
                Item::Break(indent) => {
                    let end = until(&|at| starts_a_line(&items[at]));
                    self.has_broken = true;
                    self.within(LayoutBox::Indented(indent), |form| {
                        form.gap(Gap::Break);
                        form.items(&items[at + 1..end], row);
                    });
                    end
                }
                _ if let Some(close) = self.closing(items, at) => {
                    self.bracketed(&items[at..=close], row);
                    close + 1
                }
                _ if self.is_before_an_operator(items, at) => {
                    let end = until(&|at| self.is_before_an_operator(items, at) || self.is_bracket(&items[at]));
                    self.filled(|form| (at + 1..end).for_each(|at| form.item(items, at, row)));
                    end
                }
                _ => {
                    self.item(items, at, row);
                    at + 1
                }
            };
        }
    }

    /// Whether an item is a space that follows an operand, or starts a repeated part.
    fn is_before_an_operator(&self, items: &[Item], at: usize) -> bool {
        let is_infix = self.unparser.syntax.notations[self.notation].first_operand().is_some();
        let before = items[..at].iter().rposition(|item| !item.reads_nothing());
        let follows_an_operand = |before: usize| match items[before] {
            Item::Phrase { .. } => before > 0 || is_infix,
            Item::Repetition(_) => before > 0,
            _ => false,
        };
        self.fills
            && matches!(items[at], Item::Space)
            && !items[at..].iter().all(Item::reads_nothing)
            && before.is_none_or(follows_an_operand)
    }

    pub(super) fn text_of(&self, item: &Item) -> Option<&'s str> {
        if let Item::Literal(literal) = *item { Some(&self.unparser.syntax.literals[literal].text) } else { None }
    }

    fn is_bracket(&self, item: &Item) -> bool {
        self.text_of(item).is_some_and(|text| nesting(text) > 0)
    }

    /// Where the bracket that opens at an item is closed, if the lines between may be broken unasked.
    fn closing(&self, items: &[Item], at: usize) -> Option<usize> {
        let text = self.text_of(&items[at])?;
        let (_, close) = BRACKETS.into_iter().find(|&(open, _)| open == text)?;
        let end = (at..items.len()).find(|&at| self.text_of(&items[at]) == Some(close))?;
        let inside = &items[at + 1..end];
        let is_plain = !inside.iter().any(|item| self.text_of(item) == Some(text));
        (is_plain && !self.has_breaks(inside) && !self.has_block(inside)).then_some(end)
    }

    fn bracketed(&mut self, items: &'s [Item], row: &HoleRow) {
        // In `[list: 1, 2]`, the word stays with the bracket.
        let opening = items[..items.len() - 1].iter().take_while(|item| matches!(item, Item::Literal(_))).count();
        self.within(LayoutBox::Group, |form| {
            form.plain(&items[..opening], row);
            form.within(LayoutBox::Indented(form.indent()), |form| {
                form.gap(Gap::Join);
                form.items(&items[opening..items.len() - 1], row);
            });
            form.gap(Gap::Join);
            form.plain(&items[items.len() - 1..], row);
        });
    }
}

fn starts_a_line(item: &Item) -> bool {
    matches!(item, Item::Break(_)) || matches!(item.children().first(), Some(Item::Break(_)))
}
