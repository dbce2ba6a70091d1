//! Blocks, in each style of layout. A program is one.

use super::lexeme::TokenKind;
use super::parser::{Expectation, Parser, TokenIndex};
use crate::language::concrete::{LayoutStyle, SortId};
use crate::syntax::Spanned;
use crate::term::Term;

type Members = Vec<Spanned<Term>>;

impl Parser<'_> {
    /// The error is where the top-level form starts whose reading got furthest.
    pub fn program(&mut self) -> Result<Members, TokenIndex> {
        let (mut forms, mut at, mut blamed) = (Vec::new(), 0, 0);
        while !matches!(self.lexemes[at].kind, TokenKind::End) {
            let furthest = self.furthest;
            let end = self.top_level(at, &mut forms).filter(|_| self.error.is_none());
            blamed = if furthest <= at || self.furthest > furthest { at } else { blamed };
            at = end.ok_or(blamed)?;
        }
        Ok(forms)
    }

    /// Nothing is read again once it is part of a top-level form.
    pub fn top_level(&mut self, at: TokenIndex, forms: &mut Members) -> Option<TokenIndex> {
        self.known = Default::default();
        match self.syntax.layout.style {
            LayoutStyle::Offside => self.line(0, at, forms, true),
            _ => {
                let (end, is_ended) = self.member(0, at, forms)?;
                self.expect(is_ended, end, Expectation::Described(END_OF_LINE)).map(|_| end)
            }
        }
    }

    pub fn block(&mut self, sort: SortId, mut at: TokenIndex, members: &mut Members) -> Option<TokenIndex> {
        if self.syntax.layout.style != LayoutStyle::Offside {
            while let Some((end, is_ended)) = self.member(sort, at, members) {
                at = end;
                if !is_ended {
                    break;
                }
            }
            return Some(at);
        }
        if !matches!(self.lexemes[at].kind, TokenKind::Newline) {
            return self.line(sort, at, members, false);
        }
        let is_indented = matches!(self.lexemes[at + 1].kind, TokenKind::Indent);
        at = self.expect(is_indented, at + 1, Expectation::Described("an indented block"))?;
        while !matches!(self.lexemes[at].kind, TokenKind::Dedent) {
            at = self.line(sort, at, members, true)?;
        }
        Some(at + 1)
    }

    /// A phrase and any separator, and whether another may follow.
    fn member(&mut self, sort: SortId, at: TokenIndex, members: &mut Members) -> Option<(TokenIndex, bool)> {
        let end = self.nonempty(sort, at, members)?;
        let is_ended = self.syntax.layout.style == LayoutStyle::Free || self.lexemes[end].starts_line;
        Some(self.separator(end).map_or((end, is_ended), |after| (after, true)))
    }

    /// Phrases with separators between them, up to the end of a line; or one that has lines of its own.
    fn line(
        &mut self,
        sort: SortId,
        mut at: TokenIndex,
        members: &mut Members,
        mut is_first: bool,
    ) -> Option<TokenIndex> {
        loop {
            let end = self.nonempty(sort, at, members)?;
            if self.lexemes[end - 1].kind.ends_line() {
                if !is_first {
                    let error = crate::syntax::Diagnostic::invalid("this must start a line of its own");
                    self.error.get_or_insert(error.at(self.lexemes[at].span, "expected a new line before this"));
                }
                return is_first.then_some(end);
            }
            let after = self.separator(end);
            if let Some(next) = self.newline(after.unwrap_or(end)) {
                return Some(next);
            }
            (at, is_first) = (after?, false);
        }
    }

    fn nonempty(&mut self, sort: SortId, at: TokenIndex, members: &mut Members) -> Option<TokenIndex> {
        let phrase = self.phrase(sort, 0, at).filter(|phrase| phrase.end > at)?;
        members.push((phrase.term, self.span(at, phrase.end)));
        Some(phrase.end)
    }

    fn separator(&self, at: TokenIndex) -> Option<TokenIndex> {
        self.syntax.layout.separator.filter(|&separator| self.lexemes[at].kind.is_literal(separator)).map(|_| at + 1)
    }

    pub fn newline(&mut self, at: TokenIndex) -> Option<TokenIndex> {
        let (next, expectation) = (&self.lexemes[at], Expectation::Described(END_OF_LINE));
        match self.syntax.layout.style {
            LayoutStyle::Offside => self.expect(matches!(next.kind, TokenKind::Newline), at, expectation),
            _ => self.expect(next.starts_line, at, expectation).map(|_| at),
        }
    }
}

const END_OF_LINE: &str = "the end of the line";
