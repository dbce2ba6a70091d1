//! Terms in a language's own syntax. Each region is a list, and so is each token and gap, with no parts and its text
//! as its prefix. `assets/phrases.js` lays them out.

use super::{FocusedTerm, Id, Node, Style, TermTable};
use crate::unparse::{Gap, NodeId, Piece, Region, TokenKind, Unparsed};

impl TermTable {
    pub(super) fn phrases(&mut self, unparsed: &Unparsed, redex: Option<NodeId>) -> FocusedTerm {
        // The open regions, each with where its parts start, and which of them holds the redex.
        let mut open: Vec<(Region, usize, Option<usize>)> = Vec::new();
        let (mut parts, mut layers, mut focus) = (Vec::new(), Vec::new(), None);
        self.work += unparsed.pieces.len() / 4;
        let whole = [Piece::Begin(Region::Item), Piece::End];
        for piece in whole[..1].iter().chain(&unparsed.pieces).chain(&whole[1..]) {
            let (style, cells) = match *piece {
                Piece::Token(ref token) => (self.piece_style(&token.text, "token", class(token.kind), 0), 0),
                Piece::Gap(gap) => (self.gap_style(gap), 0),
                Piece::Begin(region) => {
                    open.push((region, parts.len(), None));
                    continue;
                }
                Piece::End => {
                    let Some((region, start, hole)) = open.pop() else { continue };
                    let (style, own) = (self.region_style(region), parts.split_off(start));
                    let is_focus = redex.map(Region::Phrase) == Some(region) && focus.is_none();
                    if let Some(hole) = hole {
                        let (before, after) = (&own[..hole], &own[hole + 1..]);
                        layers.push([style, self.linked(before.iter()), self.linked(after.iter().rev())]);
                        parts.push(0);
                    } else {
                        let cells = self.linked(own.iter().rev());
                        parts.push(self.terms.id(Node::List { style, cells }));
                        focus = if is_focus { parts.last().copied() } else { focus };
                    }
                    if let Some((_, outer, holder)) = open.last_mut().filter(|_| is_focus || hole.is_some()) {
                        *holder = Some(start - *outer);
                    }
                    continue;
                }
            };
            parts.push(self.terms.id(Node::List { style, cells }));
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

    fn region_style(&mut self, region: Region) -> Id {
        let (kind, indent) = match region {
            Region::Phrase(_) => ("phrase", 0),
            Region::Group => ("group", 0),
            Region::Filled => ("filled", 0),
            Region::Indented(indent) => ("indented", indent),
            Region::Block(indent) => ("block", indent),
            Region::Aligned => ("aligned", 0),
            Region::Sequence => ("sequence", 0),
            Region::Item | Region::Quoted => ("row", 0),
        };
        self.piece_style("", kind, "", indent)
    }

    fn piece_style(&mut self, text: &str, kind: &'static str, class: &'static str, indent: usize) -> Id {
        self.styles.id(Style { prefix: text.to_owned(), piece: Some((kind, class, indent)), ..Style::default() })
    }
}

fn class(kind: TokenKind) -> &'static str {
    match kind {
        TokenKind::Keyword => "keyword",
        TokenKind::Number => "literal",
        TokenKind::Text => "string",
        TokenKind::Omission | TokenKind::Foreign => "bracket",
        TokenKind::Punctuation | TokenKind::Name | TokenKind::Metavariable | TokenKind::Ellipsis => "",
    }
}
