//! Terms in a language's own syntax. Each region is a list, and so is each token and gap, with no parts and its text
//! as its prefix. `assets/phrases.js` lays them out.

use super::{FocusedTerm, Id, ListStyle, SharedTerm, TermTable};
use crate::unparse::{Gap, LayoutBox, LayoutItem, PhraseId, TokenStyle, Unparsed};

impl TermTable {
    pub(super) fn phrases(&mut self, unparsed: &Unparsed, redex: Option<PhraseId>) -> FocusedTerm {
        // The open regions, each with where its parts start, and which of them holds the redex.
        let mut open: Vec<(LayoutBox, usize, Option<usize>)> = Vec::new();
        let (mut parts, mut layers, mut focus) = (Vec::new(), Vec::new(), None);
        self.work += unparsed.pieces.len() / 4;
        let whole = [LayoutItem::Begin(LayoutBox::Item), LayoutItem::End];
        for piece in whole[..1].iter().chain(&unparsed.pieces).chain(&whole[1..]) {
            let (style, cells) = match *piece {
                LayoutItem::Token(ref token) => (self.piece_style(&token.text, "token", class(token.kind), 0), 0),
                LayoutItem::Gap(gap) => (self.gap_style(gap), 0),
                LayoutItem::Begin(region) => {
                    open.push((region, parts.len(), None));
                    continue;
                }
                LayoutItem::End => {
                    let Some((region, start, hole)) = open.pop() else { continue };
                    let (style, own) = (self.region_style(region), parts.split_off(start));
                    let is_focus = redex.map(LayoutBox::Phrase) == Some(region) && focus.is_none();
                    if let Some(hole) = hole {
                        let (before, after) = (&own[..hole], &own[hole + 1..]);
                        layers.push([style, self.linked(before.iter()), self.linked(after.iter().rev())]);
                        parts.push(0);
                    } else {
                        let cells = self.linked(own.iter().rev());
                        parts.push(self.terms.id(SharedTerm::List { style, cells }));
                        focus = if is_focus { parts.last().copied() } else { focus };
                    }
                    if let Some((_, outer, holder)) = open.last_mut().filter(|_| is_focus || hole.is_some()) {
                        *holder = Some(start - *outer);
                    }
                    continue;
                }
            };
            parts.push(self.terms.id(SharedTerm::List { style, cells }));
        }
        let Some(focus) = focus else { return FocusedTerm { context: None, focus: parts[0] } };
        let context =
            layers.iter().rfold(0, |outer, &[style, before, after]| self.layers.id([outer, style, before, after]));
        FocusedTerm { context: Some(context), focus }
    }

    fn linked<'i>(&mut self, terms: impl Iterator<Item = &'i Id>) -> Id {
        terms.fold(0, |rest, &term| self.cells.id([term, rest]))
    }

    fn gap_style(&mut self, gap: Gap) -> Id {
        match gap {
            Gap::Tight | Gap::Glued => self.piece_style("", "token", "", 0),
            Gap::Space => self.piece_style(" ", "token", "", 0),
            Gap::Join => self.piece_style("", "break", "", 0),
            Gap::Break => self.piece_style(" ", "break", "", 0),
            Gap::Newline => self.piece_style(" ", "newline", "", 0),
        }
    }

    fn region_style(&mut self, region: LayoutBox) -> Id {
        let (kind, indent) = match region {
            LayoutBox::Phrase(_) => ("phrase", 0),
            LayoutBox::Group => ("group", 0),
            LayoutBox::Filled => ("filled", 0),
            LayoutBox::Indented(indent) => ("indented", indent),
            LayoutBox::Block(indent) => ("block", indent),
            LayoutBox::Aligned => ("aligned", 0),
            LayoutBox::Sequence => ("sequence", 0),
            LayoutBox::Item | LayoutBox::Quoted => ("row", 0),
        };
        self.piece_style("", kind, "", indent)
    }

    fn piece_style(&mut self, text: &str, kind: &'static str, class: &'static str, indent: usize) -> Id {
        self.styles.id(ListStyle {
            prefix: text.to_owned(),
            piece: Some((kind, class, indent)),
            ..ListStyle::default()
        })
    }
}

fn class(kind: TokenStyle) -> &'static str {
    match kind {
        TokenStyle::Keyword => "keyword",
        TokenStyle::Number => "literal",
        TokenStyle::Text => "string",
        TokenStyle::Omission | TokenStyle::Foreign => "bracket",
        TokenStyle::Punctuation | TokenStyle::Name | TokenStyle::Metavariable | TokenStyle::Ellipsis => "",
    }
}
