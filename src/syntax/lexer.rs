//! Lexemes in their setting. Brackets are matched here, so that an unclosed one is reported where it
//! opens, and so that keywords exist only outside them.

mod header;
mod literal;

use hashbrown::HashSet;
use logos::Logos;

use super::brackets::{closes_nothing, mismatched, never_closed, partner};
use super::lexeme::{Lexeme, Unreadable};
use super::token::Token;
use super::{Diagnostic, Limits, ReaderOption, ReaderOptions, Source, Spanned, UNDECODABLE};
use crate::term::{Span, Symbol};

#[derive(Clone, Copy, PartialEq)]
enum TextKind {
    Program,
    Language,
}

/// Compiling and relating patterns recurses on them, so they are kept to a depth that needs little stack.
const MAX_PATTERN_DEPTH: usize = 100;

/// How many syntax errors are reported for one text.
pub const MAX_ERRORS: usize = 10;

pub struct Tokens<'s> {
    lexemes: logos::Lexer<'s, Lexeme>,
    /// Where in the text the current token starts. It ends where `lexemes` stands.
    start: usize,
    source: &'s Source,
    kind: TextKind,
    pub options: ReaderOptions,
    max_digits: usize,
    open: Vec<(u8, Span)>,
    /// Where each open bracket that has had a dot starts.
    dotted: Vec<u32>,
    /// For each open vector that states its length: how many brackets are open in it, and how many elements it lacks.
    sized: Vec<(usize, i64)>,
    quotes_in_a_row: usize,
    /// The datum labels that the current top-level term has defined.
    labels: HashSet<i64>,
    is_among_bytes: bool,
    has_undecodable: bool,
    pub has_begun: bool,
    /// The name on the `#lang` line, once that has been passed.
    pub lang: Option<Spanned<&'s str>>,
    /// The first string that runs over a line end, which is what a missing quote makes.
    pub long_string: Option<Span>,
    /// Whether the text ended where more of it could have made it right.
    pub cut_short: bool,
    /// The brackets that were open at the end of the text, and then a quote if a string was.
    pub left_open: String,
    /// The errors in single words. Each such word was given as a name, so that reading could go on.
    pub faulty_words: Vec<Diagnostic>,
}

impl<'s> Tokens<'s> {
    pub fn of_program(source: &'s Source, options: &ReaderOptions, max_digits: usize) -> Tokens<'s> {
        let mut tokens = Tokens {
            lexemes: Lexeme::lexer(&source.text),
            start: 0,
            source,
            kind: TextKind::Program,
            options: options.clone(),
            max_digits,
            open: Vec::new(),
            dotted: Vec::new(),
            sized: Vec::new(),
            quotes_in_a_row: 0,
            labels: HashSet::new(),
            is_among_bytes: false,
            has_undecodable: !source.text.is_ascii() && source.text.contains(UNDECODABLE),
            has_begun: false,
            lang: None,
            long_string: None,
            cut_short: false,
            left_open: String::new(),
            faulty_words: Vec::new(),
        };
        tokens.seek(header::script_header(&source.text));
        tokens
    }

    pub fn of_language(source: &'s Source) -> Tokens<'s> {
        Tokens { kind: TextKind::Language, ..Tokens::of_program(source, &ReaderOptions::default(), Limits::DIGITS) }
    }

    /// For finding where terms end. Long numbers are not worked out.
    pub fn skimming(source: &'s Source) -> Tokens<'s> {
        Tokens::of_program(source, &ReaderOptions::LENIENT, 99)
    }

    /// Goes on from this offset in the text, with no bracket open.
    pub fn restart_at(&mut self, offset: usize) {
        self.seek(offset);
        self.sized.clear();
        (self.open, self.quotes_in_a_row, self.is_among_bytes) = (Vec::new(), 0, false);
    }

    /// Makes the current token end at this offset in the text.
    fn seek(&mut self, offset: usize) {
        self.lexemes = Lexeme::lexer(&self.source.text);
        self.lexemes.bump(offset);
    }

    fn lexeme(&mut self) -> Option<Result<Lexeme, Unreadable>> {
        let lexeme = self.lexemes.next();
        self.start = self.lexemes.span().start;
        lexeme
    }

    /// How much of the text has been read.
    pub fn offset(&self) -> usize {
        self.lexemes.span().end
    }

    /// Whether the tokens so far are whole terms.
    pub fn is_between_terms(&self) -> bool {
        self.open.is_empty() && self.quotes_in_a_row == 0
    }

    fn text(&self) -> &'s str {
        &self.source.text[self.start..self.offset()]
    }

    fn span(&self) -> Span {
        Span::new(self.source.start + self.start as u32, self.source.start + self.offset() as u32)
    }

    fn error(&self, message: impl Into<String>, label: &str) -> Diagnostic {
        Diagnostic::invalid(message).at(self.span(), label)
    }

    fn in_language(&self) -> bool {
        self.kind == TextKind::Language
    }

    fn token(&mut self) -> Result<Option<Token>, Diagnostic> {
        // For each `#;` that still waits for its term: how many brackets were open at it.
        let mut skipping = Vec::new();
        loop {
            if self.is_between_terms() && !self.labels.is_empty() {
                self.labels.clear();
            }
            let token = match self.lexeme() {
                None => return self.finish(!skipping.is_empty()).map(|()| None),
                Some(Err(why)) => return Err(self.unreadable(why)),
                Some(Ok(Lexeme::SkipNext | Lexeme::Comment)) => {
                    skipping.push(self.open.len());
                    continue;
                }
                Some(Ok(Lexeme::Open)) => self.open_bracket()?,
                Some(Ok(Lexeme::Close)) => self.close_bracket()?,
                Some(Ok(Lexeme::Quote(name))) => Token::Quote(Symbol::new(name)),
                Some(Ok(Lexeme::String)) => self.string(),
                Some(Ok(Lexeme::ByteString)) => self.byte_string(),
                Some(Ok(Lexeme::Bar)) => self.bar()?,
                Some(Ok(Lexeme::Label)) => self.label(),
                Some(Ok(Lexeme::Word)) if self.is_directive()? => continue,
                Some(Ok(Lexeme::Word | Lexeme::ShortTag)) => self.word()?,
            };
            self.has_begun = true;
            self.quotes_in_a_row =
                if matches!(token, Token::Quote(_) | Token::Label(_)) { self.quotes_in_a_row + 1 } else { 0 };
            if self.in_language() && self.open.len() + self.quotes_in_a_row > MAX_PATTERN_DEPTH {
                return Err(self.error(format!("a pattern may nest {MAX_PATTERN_DEPTH} deep at most"), "too deep"));
            }
            match skipping.last() {
                None if self.has_undecodable
                    && let Some(offset) = self.text().find(UNDECODABLE) =>
                {
                    let start = self.span().start + offset as u32;
                    self.faulty_words.pop_if(|error| error.labels.first().is_some_and(|(span, _)| span.end > start));
                    return Err(Diagnostic::invalid("this cannot be decoded as text")
                        .at(Span::new(start, start + UNDECODABLE.len_utf8() as u32), "expected a character")
                        .note_encoding("save the file as UTF-8", "windows-1252"));
                }
                None if self.sized.is_empty() => return Ok(Some(token)),
                None => return self.count_element().map(|()| Some(token)),
                Some(&depth) if self.open.len() < depth + usize::from(matches!(token, Token::Dot)) => {
                    return Err(self.error("`#;` skips nothing", "expected a term"));
                }
                Some(&depth) if self.open.len() == depth && self.quotes_in_a_row == 0 => drop(skipping.pop()),
                Some(_) => {}
            }
        }
    }

    fn finish(&mut self, skipping: bool) -> Result<(), Diagnostic> {
        self.cut_short = true;
        self.left_open = self.open_brackets();
        match self.open.last() {
            Some(&innermost) => Err(never_closed(self.source, &self.open, innermost)),
            None if skipping => Err(self.error("`#;` skips nothing", "expected a term")),
            None => Ok(()),
        }
    }

    fn open_brackets(&self) -> String {
        self.open.iter().map(|&(bracket, _)| char::from(bracket)).collect()
    }

    /// Notes what is wrong with the current word, and gives a token to stand for it.
    fn faulty_word(&mut self, error: Diagnostic) -> Token {
        if self.faulty_words.len() < MAX_ERRORS {
            self.faulty_words.push(error);
        }
        Token::Name(Symbol::new("_"))
    }

    fn unreadable(&mut self, why: Unreadable) -> Diagnostic {
        self.cut_short = why != Unreadable::Character;
        match (why, self.text()) {
            (Unreadable::OpenString, _) => {
                self.left_open = self.open_brackets() + "\"";
                let error = self.error("this string never ends", "expected a `\"` to match it");
                match (self.long_string, self.lexemes.remainder().lines().next()) {
                    (_, Some(line)) if line.contains(['“', '”']) => {
                        error.note("a curly quote does not end a string")
                    }
                    (Some(earlier), _) => error.at(earlier, "this string runs past its line, so it may lack a `\"`"),
                    _ => error,
                }
            }
            (Unreadable::OpenComment, _) => self.error("this comment never ends", "expected a `|#` to match it"),
            (_, "“" | "”" | "„") => self.error("a curly quote is not a quote", "expected a straight `\"`"),
            (_, "‘" | "’") => self.error("a curly quote is not a quote", "expected a straight `'`"),
            (_, "\x1b") => {
                self.error("this is a terminal's colour code", "expected a term").note("copy the text without colour")
            }
            (_, "\0") => self
                .error("this zero byte is not text", "expected a term")
                .note_encoding("save the file as plain text in UTF-8", "utf-16le"),
            (_, text) => self.error(format!("unexpected character `{}`", text.escape_unicode()), "expected a term"),
        }
    }

    fn open_bracket(&mut self) -> Result<Token, Diagnostic> {
        let text = self.text();
        let bracket = text.bytes().last().unwrap_or(b'(');
        if bracket == b'{' && self.lexemes.remainder().starts_with("\\rtf") {
            return Err(self.error("this is rich text (RTF)", "expected a term").note("save the file as plain text"));
        }
        if bracket == b'{' && !self.in_language() && !self.options.has(ReaderOption::Braces) {
            let error = self.error("a program cannot contain braces", "expected `(` or `[`");
            return Err(error.note("braces call the metalanguage, in language files"));
        }
        self.open.push((bracket, self.span()));
        Ok(match text {
            "{" if self.in_language() => Token::OpenCall,
            "#(" | "#[" => Token::OpenVector,
            _ => Token::Open,
        })
    }

    fn close_bracket(&mut self) -> Result<Token, Diagnostic> {
        let found = self.text();
        match self.open.pop() {
            Some((bracket, opened)) if found.starts_with(partner(bracket)) => {
                self.dotted.pop_if(|start| *start == opened.start);
                Ok(Token::Close)
            }
            Some(opened) => Err(mismatched(found, self.span(), opened)),
            None => Err(closes_nothing(self.source, found, self.span())),
        }
    }

    fn dot(&mut self) -> Result<Token, Diagnostic> {
        match self.open.last() {
            Some((_, opened)) if self.dotted.last() != Some(&opened.start) => self.dotted.push(opened.start),
            Some(_) if !self.options.has(ReaderOption::InfixDots) => {
                return Err(self.error("unexpected `.`", "a list has one dot at most"));
            }
            _ => {}
        }
        Ok(Token::Dot)
    }
}

impl Iterator for Tokens<'_> {
    type Item = Result<(u32, Token, u32), Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        self.token().transpose().map(|token| token.map(|token| (self.span().start, token, self.span().end)))
    }
}
