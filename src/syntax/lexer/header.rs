//! What a text says to its reader: its language, and how to treat case.

use super::Tokens;
use crate::syntax::lexeme::Lexeme;
use crate::syntax::token::Token;
use crate::syntax::{Diagnostic, ReaderOption, Spanned};
use crate::term::Symbol;

const MAX_HEADER_LINES: usize = 10;

/// The length of a `#!` line, with the lines up to a `!#` if they are a header as Guile's scripts have.
pub fn script_header(text: &str) -> usize {
    if !(text.starts_with("#!/") || text.starts_with("#! ")) {
        return 0;
    }
    let lines = text.split_inclusive('\n').take(MAX_HEADER_LINES);
    let count = lines.clone().position(|line| line.trim() == "!#").unwrap_or(0) + 1;
    lines.take(count).map(str::len).sum()
}

impl<'s> Tokens<'s> {
    /// Obeys a word that is addressed to the reader, and is no term.
    pub(super) fn is_directive(&mut self) -> Result<bool, Diagnostic> {
        let word = self.text();
        if !word.starts_with('#') {
            return Ok(false);
        }
        match &*word.to_ascii_lowercase() {
            "#!fold-case" => self.options = self.options.with(ReaderOption::FoldCase, true),
            "#!no-fold-case" => self.options = self.options.with(ReaderOption::FoldCase, false),
            "#!r5rs" | "#!r6rs" | "#!r7rs" => {}
            "#lang" => self.lang = Some(self.lang_name()?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn may_name_language(&self) -> Result<(), Diagnostic> {
        let word = self.text();
        if self.in_language() {
            let message = format!("a language file has no `{word}` line");
            return Err(self.error(message, "expected `language NAME` or `extends NAME`"));
        }
        if self.has_begun || self.lang.is_some() {
            return Err(self.error(format!("`{word}` comes once, before the first term"), "move or remove this line"));
        }
        Ok(())
    }

    fn lang_name(&mut self) -> Result<Spanned<&'s str>, Diagnostic> {
        self.may_name_language()?;
        let unnamed = self.error("this `#lang` names nothing", "expected a name after it");
        let is_on_this_line = self.lexemes.remainder().lines().next().is_some_and(|line| !line.trim().is_empty());
        match self.lexeme() {
            Some(Ok(Lexeme::Word)) if is_on_this_line => Ok((self.text(), self.span())),
            _ => Err(unnamed),
        }
    }

    /// DrRacket's `#reader(lib "NAME" "lang")`, which names the language. It then serves as the tag of the settings
    /// that follow it.
    pub(super) fn reader_header(&mut self) -> Result<Token, Diagnostic> {
        self.may_name_language()?;
        let (start, span) = (self.start, self.span());
        let unknown = self.error("this `#reader` is not supported", r#"expected `#reader(lib "NAME" "lang")`"#);
        let mut strings = Vec::new();
        loop {
            match self.lexeme() {
                Some(Ok(Lexeme::Open | Lexeme::Word)) if strings.is_empty() => {}
                Some(Ok(Lexeme::String)) => strings.push((self.text().trim_matches('"'), self.span())),
                Some(Ok(Lexeme::Close)) => break,
                _ => return Err(unknown),
            }
        }
        match strings[..] {
            [_, ("wxme", _)] => Err(Diagnostic::invalid("this file is in DrRacket's binary format (WXME)")
                .at(span, "DrRacket saves a program so if it has an image or a comment box in it")
                .note("remove those, or choose File > Save Other > Save Definitions As Text")),
            [_, ("lang", _)] if self.lexemes.remainder().trim().is_empty() => {
                Err(Diagnostic::invalid("DrRacket's header is cut short").at(span, "expected its settings after this"))
            }
            [name, ("lang", _)] => {
                (self.lang, self.start) = (Some(name), start);
                Ok(Token::Quote(Symbol::new("#reader")))
            }
            _ => Err(unknown),
        }
    }
}
