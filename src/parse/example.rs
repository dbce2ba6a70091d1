//! Text that a production should read, with each phrase left as a hole. Conflicts are found by reading it.

use super::lexeme::{ScannedToken, TokenKind};
use super::parser::Parser;
use crate::language::concrete::{ConcreteSyntax, Item, LayoutStyle, Notation};
use crate::syntax::Limits;
use crate::term::{Span, Term};

pub struct Example<'e> {
    syntax: &'e ConcreteSyntax,
    notation: &'e Notation,
    /// How many times each repetition goes round, if it can.
    turns: usize,
    lexemes: Vec<ScannedToken>,
    words: Vec<&'e str>,
    is_spaced: bool,
    starts_line: bool,
}

impl<'e> Example<'e> {
    pub fn new(syntax: &'e ConcreteSyntax, notation: &'e Notation, turns: usize) -> Example<'e> {
        let (lexemes, words) = Default::default();
        let mut example = Example { syntax, notation, turns, lexemes, words, is_spaced: true, starts_line: false };
        example.add(&notation.items);
        example.starts_line = true;
        example.push(TokenKind::End, "");
        example
    }

    /// The production that reads the whole of it, if any does.
    pub fn reader(&self, limits: &Limits) -> Option<usize> {
        let phrase = Parser::new(self.syntax, &self.lexemes, None, limits).phrase(self.notation.sort, 0, 0)?;
        phrase.notation.filter(|_| phrase.end + 1 == self.lexemes.len())
    }

    pub fn text(&self) -> String {
        self.words.join(" ")
    }

    fn push(&mut self, kind: TokenKind, word: &'e str) {
        let (is_spaced, starts_line) =
            (std::mem::replace(&mut self.is_spaced, true), std::mem::take(&mut self.starts_line));
        self.lexemes.push(ScannedToken { kind, span: Span::NONE, is_spaced, starts_line, indent: 0 });
        self.words.extend((!word.is_empty()).then_some(word));
    }

    fn add(&mut self, items: &'e [Item]) {
        let (notation, is_offside) = (self.notation, self.syntax.layout.style == LayoutStyle::Offside);
        let name = |variable: usize| notation.variables[variable].name.text();
        for item in items {
            match *item {
                Item::Literal(literal) => self.push(TokenKind::literal(literal), &self.syntax.literals[literal].text),
                Item::Token { variable, class } => self.push(TokenKind::of_class(class, Term::Nil), name(variable)),
                Item::Phrase { variable, sort, .. } => self.push(TokenKind::Phrase(sort), name(variable)),
                Item::Block { variable, sort } => {
                    self.push(TokenKind::Phrase(sort), name(variable));
                    if is_offside {
                        self.push(TokenKind::Newline, "");
                    }
                }
                Item::Repetition(ref repetition) => {
                    for turn in 0..self.turns.clamp(repetition.least, repetition.most) {
                        self.add(if turn > 0 { &repetition.separator } else { &[] });
                        self.add(&repetition.items);
                    }
                }
                Item::Newline if is_offside => self.push(TokenKind::Newline, ""),
                Item::Newline => self.starts_line = true,
                Item::Glued => self.is_spaced = false,
                Item::Within { class, ref items } => {
                    self.push(TokenKind::OpenString(class), "\"");
                    self.add(items);
                    self.push(TokenKind::CloseString, "\"");
                }
                Item::Written { ref items, .. } => self.add(items),
                Item::Space | Item::Break(_) | Item::Spaced | Item::Not(_) => {}
            }
        }
    }
}
