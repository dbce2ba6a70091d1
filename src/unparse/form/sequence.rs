//! Repetitions and blocks.

use super::{Category, FormWriter, split_leading};
use crate::language::concrete::{Item, LayoutStyle, Repetition, SortId, Terminal};
use crate::unparse::FOREIGN;
use crate::unparse::brackets::OperandPlace;
use crate::unparse::item::{Gap, LayoutBox, TokenStyle};
use crate::unparse::matching::{Filling, HoleRow, count, row_at};
use crate::unparse::tree::PhraseKind;

impl<'s> FormWriter<'s, '_> {
    pub(super) fn repetition(&mut self, repetition: &'s Repetition, row: &HoleRow) {
        let (count, tree) = (count(repetition, row), self.unparser.tree);
        let (items, separator) = (&repetition.items[..], &repetition.separator[..]);
        let is_a_list = count > 1 && !separator.is_empty() && !self.has_breaks(separator);
        let is_atom =
            |(one, _): &(Filling, bool)| one.node().is_some_and(|node| !matches!(tree[node].kind, PhraseKind::List));
        let are_atoms =
            is_a_list && row[repetition.variables.clone()].iter().all(|one| one.items().iter().all(is_atom));
        // After a break, the lines are indented already.
        let is_indented = self.has_broken;
        let separate = |form: &mut Self| match is_indented {
            true => (0..separator.len()).for_each(|at| form.item(separator, at, row)),
            false => form.plain(separator, row),
        };
        let item = |form: &mut Self, index: usize| {
            let (row, has_ellipsis) = row_at(repetition, row, index);
            if index > 0 && is_a_list {
                form.gap(Gap::Join);
            }
            form.repeated(items, &row, &row[repetition.variables.clone()]);
            if has_ellipsis {
                separate(form);
                form.ellipsis();
            }
            if index + 1 < count {
                separate(form);
            }
        };
        let region = if are_atoms { LayoutBox::Filled } else { LayoutBox::Item };
        let all = |form: &mut Self| {
            form.within(LayoutBox::Sequence, |form| {
                (0..count).for_each(|index| form.within(region, |form| item(form, index)))
            });
        };
        match count {
            0 => {}
            _ if is_a_list => self.aligned(all),
            _ => all(self),
        }
    }

    /// One item of a repetition. It breaks with the form, as `else if` does with `if`; but if the form has had no
    /// break yet, only at its start, as the arms of a `match` do.
    fn repeated(&mut self, items: &'s [Item], row: &HoleRow, own: &[&Filling]) {
        let (leading, rest) = split_leading(items);
        if own.len() > 1 && own.iter().all(|filling| self.is_omitted(filling)) {
            self.plain(leading, row);
            return self.token("⋯", TokenStyle::Omission, Some(Terminal::Placeholder));
        }
        if self.has_broken || !rest.iter().any(|item| matches!(item, Item::Break(_))) {
            return self.items(items, row);
        }
        self.plain(leading, row);
        self.aligned(|form| form.items(rest, row));
        self.has_broken = false;
    }

    fn is_omitted(&self, filling: &Filling) -> bool {
        match filling {
            Filling::One(node) => matches!(self.unparser.tree[*node].kind, PhraseKind::Omitted),
            _ => filling.items().first().is_some_and(|(first, _)| self.is_omitted(first)),
        }
    }

    pub fn block(&mut self, inside: impl FnOnce(&mut Self)) {
        let (layout, indent) = (&self.unparser.syntax.layout, self.indent());
        let (region, gap) = match layout.style {
            LayoutStyle::Offside => (LayoutBox::Block(indent), Gap::Newline),
            LayoutStyle::Lines => (LayoutBox::Block(indent), Gap::Break),
            LayoutStyle::Free => (LayoutBox::Indented(indent), Gap::Break),
        };
        self.within(region, |form| {
            form.gap(gap);
            inside(form);
        });
        self.gap(gap);
    }

    pub(super) fn members(&mut self, members: &Filling, sort: SortId) {
        let (layout, members) = (&self.unparser.syntax.layout, members.items());
        if members.is_empty() && layout.style == LayoutStyle::Offside {
            FOREIGN.into_iter().for_each(|bracket| self.token(bracket, TokenStyle::Foreign, None));
        }
        let separator = layout.separator.filter(|_| layout.style == LayoutStyle::Free);
        let member = |form: &mut Self, index: usize| {
            if index > 0 {
                form.gap(if separator.is_some() { Gap::Break } else { Gap::Newline });
            }
            form.filling(&members[index].0, Category::Phrase(OperandPlace::new(sort, 0)));
            if members[index].1 {
                form.ellipsis();
            }
            separator.filter(|_| index + 1 < members.len()).into_iter().for_each(|separator| form.literal(separator));
        };
        self.within(LayoutBox::Sequence, |form| {
            (0..members.len()).for_each(|index| form.within(LayoutBox::Item, |form| member(form, index)));
        });
    }
}
