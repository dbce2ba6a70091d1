//! Writing a whole tree. It goes from right to left, so that the token after each phrase is known.

use std::cmp::Reverse;

use super::brackets::{Adjacency, OperandPlace};
use super::form::{Category, FormWriter, Slot};
use super::item::{Gap, LayoutBox, LayoutItem, TokenStyle};
use super::tree::{PhraseId, PhraseKind, PhraseNode, PhraseTree};
use super::{FOREIGN, Unparser};
use crate::language::concrete::{Continued, LayoutStyle, Lookahead, SortId, Terminal};
use crate::language::{Language, Pattern, Shape, Var};
use crate::term::Symbol;

impl<'s> Unparser<'s, '_> {
    pub(super) fn pieces(&self) -> Vec<LayoutItem<'s>> {
        let (mut pieces, mut next) = (Vec::with_capacity(4 * self.tree.len()), None::<Lookahead>);
        let mut form = FormWriter::new(self);
        form.hole(PhraseTree::ROOT, Category::AnySort);
        while let Some(slot) = form.slots.pop() {
            match slot {
                Slot::Hole(node, wanted, enclosure) => {
                    form.enclosure = enclosure;
                    self.write(&mut form, node, wanted, next);
                }
                Slot::Piece(piece) => {
                    next = match &piece {
                        LayoutItem::Token(token) => token.lexeme.map(|lexeme| Lookahead { lexeme, is_spaced: false }),
                        LayoutItem::Gap(Gap::Newline) if self.syntax.layout.style != LayoutStyle::Free => None,
                        LayoutItem::Gap(Gap::Space | Gap::Break | Gap::Newline) => {
                            next.map(|next| Lookahead { is_spaced: true, ..next })
                        }
                        _ => next,
                    };
                    pieces.push(piece);
                }
            }
        }
        pieces.reverse();
        pieces
    }

    fn write(&self, form: &mut FormWriter<'s, '_>, node: PhraseId, wanted: Category<'s>, next: Option<Lookahead>) {
        let route = match wanted {
            Category::Phrase(place) => {
                // What the hole itself would take is no concern of the phrase in it: brackets there would not help.
                let is_operand = matches!(place.position, Adjacency::FirstOperand(_));
                let concerns_it =
                    |&next: &_| is_operand || !self.continues(Continued::Phrase(place.sort, place.level), next);
                self.route(node, place, next.filter(concerns_it))
            }
            Category::AnySort => {
                self.likeliest_sort(node).and_then(|sort| self.route(node, OperandPlace::new(sort, 0), None))
            }
            Category::Argument => self.likeliest_sort(node).and_then(|sort| {
                let place = OperandPlace::new(sort, 0);
                self.route(node, OperandPlace { position: Adjacency::Argument, ..place }, None)
                    .or_else(|| self.route(node, place, None))
            }),
            Category::Token(class)
                if let Some(token) =
                    self.tree.atom(node).and_then(|atom| self.token(class, atom, &form.enclosure.quotes)) =>
            {
                return form.within(LayoutBox::Phrase(node), |form| form.push(LayoutItem::Token(token)));
            }
            Category::Token(_) | Category::Bare(_) => None,
        };
        match (route, wanted) {
            (Some(route), _) => form.route(
                node,
                &route,
                !matches!(wanted, Category::Phrase(place) if place.position != Adjacency::AfterBreak),
            ),
            (None, Category::Phrase(place)) => self.write_misfit(form, node, place),
            (None, _) => form.within(LayoutBox::Phrase(node), |form| self.write_foreign(form, node, wanted)),
        }
    }

    /// Of those that a node can be a member of, the one with the most productions: expressions, and then statements.
    fn likeliest_sort(&self, node: PhraseId) -> Option<SortId> {
        let sorts = self.matches(node).iter().map(|one| (one.faults, self.syntax.notations[one.notation].sort));
        let best = sorts.min_by_key(|&(faults, sort)| (faults, Reverse(self.syntax.sorts[sort].notations.len())));
        best.map(|(_, sort)| sort)
    }

    /// A node that is no member of its hole's sort. It still gets the `else` and the indentation that one would have.
    fn write_misfit(
        &self,
        form: &mut FormWriter<'s, '_>,
        node: PhraseId,
        OperandPlace { sort, position, .. }: OperandPlace,
    ) {
        let is_body = &self.inverse.is_body;
        let inside = |form: &mut FormWriter<'s, '_>| match self.matches(node) {
            [] => form.hole(node, Category::AnySort),
            _ => foreign(form, FOREIGN, |form| form.aligned(|form| form.hole(node, Category::AnySort))),
        };
        match self.inverse.injections[sort].iter().find(|one| one.has_tokens && is_body[one.sort]) {
            _ if position == Adjacency::AfterBreak => inside(form),
            _ if is_body[sort] => form.block(inside),
            Some(injection) => form.injected(&[injection], |form| form.block(inside)),
            None => inside(form),
        }
    }

    /// A node that has no production, with as many of its parts in the syntax as are known to be terms.
    fn write_foreign(&self, form: &mut FormWriter<'s, '_>, node: PhraseId, wanted: Category<'s>) {
        let (parts, placeholder) = (self.tree[node].parts.clone(), Some(Terminal::Placeholder));
        let is_bare = matches!(wanted, Category::Bare(_));
        match &self.tree[node].kind {
            &PhraseKind::Placeholder(text, kind) => form.token(text, kind, placeholder),
            PhraseKind::Omitted => form.token("⋯", TokenStyle::Omission, placeholder),
            PhraseKind::Atom(atom) => {
                let text = if atom.as_symbol() == Some(Symbol::VECTOR) { "#".to_owned() } else { atom.to_string() };
                let write = |form: &mut FormWriter<'s, '_>| form.token(text, TokenStyle::Name, placeholder);
                if is_bare { write(form) } else { foreign(form, FOREIGN, write) }
            }
            PhraseKind::Repeated => {
                form.hole(parts.start, wanted);
                form.ellipsis();
            }
            PhraseKind::Fold => foreign(form, FOREIGN, |form| {
                form.hole(parts.start, Category::Bare(None));
                parts.skip(1).for_each(|part| {
                    form.filled(|form| form.within(LayoutBox::Aligned, |form| form.hole(part, Category::AnySort)))
                });
            }),
            PhraseKind::List | PhraseKind::Dotted => {
                let guide = if let Category::Bare(guide) = wanted { guide } else { self.grammar_of(node) };
                let brackets = if is_bare { ["(", ")"] } else { FOREIGN };
                form.aligned(|form| foreign(form, brackets, |form| self.write_elements(form, node, guide, is_bare)));
            }
        }
    }

    /// Atoms fill the line. Anything else gets a line each.
    fn write_elements(&self, form: &mut FormWriter<'s, '_>, list: PhraseId, guide: Option<&'s Pattern>, is_bare: bool) {
        let PhraseNode { kind, parts } = &self.tree[list];
        let are_atoms = parts.clone().all(|part| self.tree.atom(part).is_some());
        let element = |form: &mut FormWriter<'s, '_>, index: usize, part: PhraseId| {
            let wanted = match guide.and_then(|guide| item_for(guide, index, parts.len())) {
                Some(Pattern { shape: Shape::Var(var), .. }) if self.holds_terms(var) => Category::Argument,
                None if !is_bare && index > 0 => Category::Argument,
                item => Category::Bare(item.filter(|item| item.as_list().is_some())),
            };
            if index > 0 {
                form.gap(Gap::Break);
            }
            if matches!(kind, PhraseKind::Dotted) && part + 1 == parts.end {
                form.token(". ", TokenStyle::Foreign, None);
            }
            form.within(LayoutBox::Aligned, |form| form.hole(part, wanted));
        };
        let region = if are_atoms { LayoutBox::Filled } else { LayoutBox::Item };
        form.within(LayoutBox::Indented(if is_bare { 1 } else { 2 }), |form| {
            form.within(LayoutBox::Sequence, |form| {
                parts
                    .clone()
                    .enumerate()
                    .for_each(|(index, part)| form.within(region, |form| element(form, index, part)));
            });
        });
    }

    fn holds_terms(&self, var: &Var) -> bool {
        self.language.class(var.class).holds_terms || var.class == Language::ANY
    }

    /// The production or the sugar's left side that says which parts of a form are terms, and not lists of binders.
    fn grammar_of(&self, node: PhraseId) -> Option<&'s Pattern> {
        let (language, head) = (self.language, self.tree.head(node)?);
        let clauses = language.sugar_named.get(&head).into_iter().flat_map(|&sugar| &language.sugars[sugar].clauses);
        let productions = language.classes.iter().flat_map(|class| &class.productions);
        let mut all = clauses.map(|clause| &clause.left).chain(productions.map(|one| &one.pattern));
        all.find(|pattern| {
            pattern.as_list().is_some_and(|list| list.head_name() == Some(head))
                && item_for(pattern, 0, self.tree[node].parts.len()).is_some()
        })
    }
}

/// The item of a list pattern that takes one of so many elements, if the first ellipsis takes all that are spare.
fn item_for(pattern: &Pattern, index: usize, length: usize) -> Option<&Pattern> {
    let items = &pattern.as_list()?.items;
    let Some(repeat) = items.iter().position(|item| item.as_repeat().is_some()) else {
        return items.get(index).filter(|_| items.len() == length);
    };
    let from_end = (index + items.len()).saturating_sub(length);
    Some(items[if index < repeat { index } else { from_end.max(repeat) }].unrepeated())
}

fn foreign<'s, 'u>(
    form: &mut FormWriter<'s, 'u>,
    [open, close]: [&'static str; 2],
    inside: impl FnOnce(&mut FormWriter<'s, 'u>),
) {
    form.token(open, TokenStyle::Foreign, Some(Terminal::Placeholder));
    inside(form);
    form.token(close, TokenStyle::Foreign, None);
}
