//! From a term to the tokens of a language's concrete syntax, which the parser would read as that term.
//!
//! `matching` finds the productions that could write each part, `brackets` chooses among them, `form` turns one into
//! pieces, and `spacing` settles the white space. No width is known here: `render::layout` chooses among the breaks.

mod brackets;
mod emit;
mod form;
mod item;
mod lookahead;
mod matching;
mod spacing;
mod token;
mod tree;

use std::cell::OnceCell;
use std::ops::Range;

pub use item::{Gap, LayoutBox, LayoutItem, PrintedToken, TokenStyle};
pub use tree::{PhraseId, PhraseTree};

use crate::language::Language;
use crate::language::concrete::{ConcreteSyntax, Inverse};
use matching::Matches;

/// What encloses a fold, or a term that the syntax cannot write.
const FOREIGN: [&str; 2] = ["⟨", "⟩"];

pub struct Unparsed<'s> {
    pub pieces: Vec<LayoutItem<'s>>,
    tree: PhraseTree,
    /// For each node, whether it has a `LayoutBox::Phrase`. One that is part of a production's pattern has none.
    is_phrase: Vec<bool>,
}

struct Unparser<'s, 't> {
    language: &'s Language,
    syntax: &'s ConcreteSyntax,
    inverse: &'s Inverse,
    tree: &'t PhraseTree,
    /// For each node.
    matches: Vec<OnceCell<Matches>>,
    routes: brackets::KnownRoutes,
}

pub fn unparse<'s>(language: &'s Language, syntax: &'s ConcreteSyntax, tree: PhraseTree) -> Unparsed<'s> {
    let (matches, routes) = (vec![OnceCell::new(); tree.len()], Default::default());
    let unparser = Unparser { language, syntax, inverse: syntax.inverse(), tree: &tree, matches, routes };
    let (pieces, mut is_phrase) = (spacing::spaced(syntax, unparser.pieces()), vec![false; tree.len()]);
    for piece in &pieces {
        if let LayoutItem::Begin(LayoutBox::Phrase(node)) = *piece {
            is_phrase[node] = true;
        }
    }
    Unparsed { pieces, tree, is_phrase }
}

impl Unparsed<'_> {
    /// The innermost phrase that holds the part at a path, and whether it is just that part.
    pub fn phrase_at(&self, path: &[u32]) -> (PhraseId, bool) {
        self.phrases_along(path).last().map_or((PhraseTree::ROOT, false), |(depth, node)| (node, depth == path.len()))
    }

    /// The phrases on a path from the root, each with its depth.
    pub fn phrases_along(&self, path: &[u32]) -> impl Iterator<Item = (usize, PhraseId)> {
        self.tree.along(path).enumerate().filter(|&(_, node)| self.is_phrase[node])
    }

    /// Whether all of it is in the language's syntax.
    pub fn is_readable(&self) -> bool {
        let is_foreign = |token: &PrintedToken| matches!(token.kind, TokenStyle::Foreign | TokenStyle::Omission);
        !self.pieces.iter().any(|piece| matches!(piece, LayoutItem::Token(token) if is_foreign(token)))
    }

    /// For a pattern, which no one reads back.
    pub fn on_one_line(mut self) -> Self {
        for piece in &mut self.pieces {
            if let LayoutItem::Gap(gap @ Gap::Newline) = piece {
                *gap = Gap::Space;
            }
        }
        self
    }

    /// The text with only the line breaks that it needs, and the bytes of it that one phrase takes.
    pub fn text(&self, wanted: Option<PhraseId>) -> (String, Option<Range<usize>>) {
        let (mut text, mut found, mut column) = (String::new(), None, 0);
        // For each open region: its indentation, and where it starts if it is the one that is wanted.
        let mut open: Vec<(usize, Option<usize>)> = Vec::new();
        for piece in &self.pieces {
            let indent = open.last().map_or(0, |&(indent, _)| indent);
            match *piece {
                LayoutItem::Token(ref token) => {
                    text += &token.text;
                    column += token.text.chars().count();
                }
                LayoutItem::Gap(Gap::Newline) => {
                    text.push('\n');
                    text.extend(std::iter::repeat_n(' ', indent));
                    column = indent;
                }
                LayoutItem::Gap(Gap::Space | Gap::Break) => {
                    text.push(' ');
                    column += 1;
                }
                LayoutItem::Gap(Gap::Tight | Gap::Glued | Gap::Join) => {}
                LayoutItem::Begin(region) => {
                    let start = (wanted.map(LayoutBox::Phrase) == Some(region)).then_some(text.len());
                    open.push((region.indentation(indent, column, item::USUAL_WIDTH), start));
                }
                LayoutItem::End => found = open.pop().and_then(|(_, start)| Some(start?..text.len())).or(found),
            }
        }
        (text, found)
    }
}
