//! Strings: their escapes, and their holes.

use super::{Enclosure, Scanner};
use crate::language::concrete::{Escape, EscapeMeaning, LiteralId, StringOpening, TokenValue};
use crate::parse::lexeme::TokenKind;
use crate::syntax::{Diagnostic, UNDECODABLE};
use crate::term::{Span, Term};

#[derive(Clone, Copy)]
pub struct OpenString<'s> {
    opening: StringOpening<'s>,
    span: Span,
}

impl<'s> Scanner<'s> {
    /// The string whose prefix and quote are the next `length` bytes. Of one with holes, only those are taken.
    pub(super) fn string(&mut self, opening: StringOpening<'s>, length: usize) -> Result<(), Diagnostic> {
        let string = OpenString { opening, span: self.ahead(length) };
        if let TokenValue::Refused(message) = opening.value {
            return Err(Diagnostic::invalid(message).at(string.span, "cannot be read"));
        }
        if opening.quoted.holes.is_some() {
            self.enclosures.push(Enclosure::Text(string));
            self.take(TokenKind::OpenString(opening.class), length);
            return Ok(());
        }
        self.offset += length;
        let text = self.text(string, false)?;
        self.offset += opening.quote.len();
        self.push(
            TokenKind::of_class(opening.class, Term::string(text)),
            Span::new(string.span.start, self.ahead(0).end),
        );
        Ok(())
    }

    /// A run of text, if there is one, and the bracket or the quote after it.
    pub(super) fn text_with_holes(&mut self, string: OpenString<'s>, is_in_hole: bool) -> Result<(), Diagnostic> {
        let (start, text) = (self.ahead(0).start, self.text(string, is_in_hole)?);
        let StringOpening { class, quoted, quote, .. } = string.opening;
        if !text.is_empty() {
            self.push(TokenKind::of_class(class, Term::string(text)), Span::new(start, self.ahead(0).end));
        }
        match quoted.holes {
            Some(holes) if self.takes(holes.open) => self.enclosures.push(Enclosure::Hole(string)),
            Some(holes) if self.takes(holes.close) => drop(self.enclosures.pop_if(|_| is_in_hole)),
            _ => {
                self.enclosures.pop();
                self.take(TokenKind::CloseString, quote.len());
                // The parser says what the hole lacks.
                self.enclosures.pop_if(|_| is_in_hole);
            }
        }
        Ok(())
    }

    /// Takes what ends the tokens of a hole, if that comes next.
    pub(super) fn leaves_hole(&mut self, string: OpenString<'s>) -> bool {
        let Some(holes) = string.opening.quoted.holes else { return false };
        let starts_text = holes.text.is_some_and(|mark| self.takes(mark));
        let leaves = starts_text || self.takes(holes.close);
        self.enclosures.pop_if(|_| leaves);
        self.enclosures.extend(starts_text.then_some(Enclosure::TextInHole(string)));
        leaves
    }

    fn is_next(&self, literal: LiteralId) -> bool {
        self.rest().starts_with(&self.syntax.literals[literal].text)
    }

    fn takes(&mut self, literal: LiteralId) -> bool {
        let is_next = self.is_next(literal);
        if is_next {
            self.take(TokenKind::literal(literal), self.syntax.literals[literal].text.len());
        }
        is_next
    }

    /// Reads up to the closing quote, or a hole's bracket.
    fn text(&mut self, string: OpenString, is_in_hole: bool) -> Result<String, Diagnostic> {
        let (StringOpening { quoted, quote, .. }, mut text) = (string.opening, String::new());
        loop {
            let rest = self.rest();
            let is_bracket = quoted.holes.is_some_and(|holes| self.is_next(holes.open) || self.is_next(holes.close));
            let escapes = quoted.escapes.iter().filter(|escape| starts_with_escape(rest, escape));
            // In a hole, two brackets are two brackets, and no escape.
            match escapes.max_by_key(|escape| escape.written.len()).filter(|_| !(is_in_hole && is_bracket)) {
                Some(escape) => self.escape(escape, &mut text)?,
                None if is_bracket || rest.starts_with(quote) => return Ok(text),
                None => match rest.chars().next().filter(|&c| c != '\n' || quoted.is_multiline) {
                    Some(UNDECODABLE) => return Err(self.unexpected_character()),
                    Some(c) => {
                        text.push(c);
                        self.offset += c.len_utf8();
                    }
                    None => return Err(self.unended(string)),
                },
            }
        }
    }

    fn escape(&mut self, Escape { written, meaning }: &Escape, text: &mut String) -> Result<(), Diagnostic> {
        let mut length = written.len();
        match *meaning {
            EscapeMeaning::Text(ref meant) => text.push_str(meant),
            EscapeMeaning::Refused(ref message) => {
                return Err(Diagnostic::invalid(message).at(self.ahead(length), "cannot be read"));
            }
            EscapeMeaning::Code { radix, least, most } => {
                let after = &self.rest()[length..];
                let count = after.chars().take(most).take_while(|c| c.is_digit(radix)).count();
                length += count;
                let code = u32::from_str_radix(&after[..count], radix).ok().filter(|_| count >= least);
                text.push(code.and_then(char::from_u32).ok_or_else(|| {
                    let label = format!("expected a character's code, with {least} or more digits in base {radix}");
                    Diagnostic::invalid("this escape stands for no character").at(self.ahead(length), label)
                })?);
            }
        }
        self.offset += length;
        Ok(())
    }

    pub(super) fn unended(&mut self, OpenString { opening, span }: OpenString) -> Diagnostic {
        self.is_cut_short = opening.quoted.is_multiline;
        Diagnostic::invalid("this string never ends").at(span, format!("expected a `{}` to match it", opening.quote))
    }
}

/// A code that needs no digits is an escape only where it has some.
fn starts_with_escape(text: &str, escape: &Escape) -> bool {
    text.strip_prefix(&escape.written).is_some_and(|after| match escape.meaning {
        EscapeMeaning::Code { radix, least: 0, .. } => after.starts_with(|c: char| c.is_digit(radix)),
        _ => true,
    })
}
