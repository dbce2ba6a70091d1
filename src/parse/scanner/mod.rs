//! From text to tokens. Comments are dropped, and under the offside rule indentation becomes tokens too.

mod string;
mod value;

use super::lexeme::{Scanned, ScannedToken, TokenKind};
use crate::language::Language;
use crate::language::concrete::{Comment, ConcreteSyntax, LayoutStyle, LiteralId, Longest};
use crate::syntax::{Diagnostic, Limits, Source, UNDECODABLE};
use crate::term::Span;
use string::OpenString;

/// What the scanner is inside of.
#[derive(Clone, Copy)]
enum Enclosure<'s> {
    /// With what closes it.
    Bracket(LiteralId, Span),
    Text(OpenString<'s>),
    Hole(OpenString<'s>),
    /// The text at the end of a hole.
    TextInHole(OpenString<'s>),
}

/// A line's indentation, with a tab going to the next multiple of 8, and with a tab as one column.
#[derive(Clone, Copy, Default, PartialEq)]
struct Indentation(u32, u32);

struct Scanner<'s> {
    language: &'s Language,
    syntax: &'s ConcreteSyntax,
    source: &'s Source,
    limits: &'s Limits,
    offset: usize,
    lexemes: Vec<ScannedToken>,
    enclosures: Vec<Enclosure<'s>>,
    /// Those of the blocks that are open.
    indentations: Vec<Indentation>,
    indent: u32,
    is_spaced: bool,
    starts_line: bool,
    is_cut_short: bool,
}

/// A fault ends the tokens. It is reported only if the parser gets that far.
pub fn scan(language: &Language, syntax: &ConcreteSyntax, source: &Source, limits: &Limits) -> Scanned {
    let mut scanner = Scanner {
        language,
        syntax,
        source,
        limits,
        offset: 0,
        lexemes: Vec::new(),
        enclosures: Vec::new(),
        indentations: Vec::new(),
        indent: 0,
        is_spaced: true,
        starts_line: true,
        is_cut_short: false,
    };
    let fault = scanner.all().err();
    scanner.mark(if fault.is_some() { TokenKind::Faulty } else { TokenKind::End });
    let unclosed = match scanner.enclosures.last() {
        Some(&Enclosure::Bracket(_, span)) if fault.is_none() => Some(span),
        _ => None,
    };
    Scanned { lexemes: scanner.lexemes, fault, unclosed, is_cut_short: scanner.is_cut_short }
}

impl<'s> Scanner<'s> {
    fn all(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.limits.signal.poll().map_err(|error| error.at(self.ahead(0), "while reading this"))?;
            match self.enclosures.last().copied() {
                Some(Enclosure::Text(string)) => self.text_with_holes(string, false)?,
                Some(Enclosure::TextInHole(string)) => self.text_with_holes(string, true)?,
                innermost => {
                    self.skip_space()?;
                    if self.rest().is_empty() {
                        return self.finish();
                    }
                    if self.starts_line {
                        self.begin_line()?;
                    }
                    if !matches!(innermost, Some(Enclosure::Hole(string)) if self.leaves_hole(string)) {
                        self.token()?;
                    }
                }
            }
        }
    }

    fn rest(&self) -> &'s str {
        &self.source.text[self.offset..]
    }

    /// The span of the next `length` bytes.
    fn ahead(&self, length: usize) -> Span {
        let start = self.source.start + self.offset as u32;
        Span::new(start, start + length as u32)
    }

    fn push(&mut self, kind: TokenKind, span: Span) {
        let (is_spaced, starts_line) = (std::mem::take(&mut self.is_spaced), std::mem::take(&mut self.starts_line));
        self.lexemes.push(ScannedToken { kind, span, is_spaced, starts_line, indent: self.indent });
    }

    fn take(&mut self, kind: TokenKind, length: usize) {
        self.push(kind, self.ahead(length));
        self.offset += length;
    }

    /// Adds a token that has no text.
    fn mark(&mut self, kind: TokenKind) {
        let end = self.lexemes.last().map_or(self.source.start, |last| last.span.end);
        self.lexemes.push(ScannedToken {
            kind,
            span: Span::new(end, end),
            is_spaced: true,
            starts_line: true,
            indent: 0,
        });
    }

    fn skip_space(&mut self) -> Result<(), Diagnostic> {
        let continuation = self.syntax.layout.continuation.as_deref();
        loop {
            let rest = self.rest();
            self.offset += match rest.bytes().next() {
                Some(b' ' | b'\t' | b'\x0c') => 1,
                Some(b'\n') => {
                    self.starts_line |= self.enclosures.is_empty();
                    1
                }
                _ if let Some(comment) = self.syntax.comment_at(rest) => self.comment(comment)?,
                _ if let Some(after) = continuation.and_then(|mark| rest.strip_prefix(mark)?.strip_prefix('\n')) => {
                    rest.len() - after.len()
                }
                _ => return Ok(()),
            };
            self.is_spaced = true;
        }
    }

    /// The length of the comment that comes next.
    fn comment(&mut self, Comment { open, close }: &Comment) -> Result<usize, Diagnostic> {
        let rest = self.rest();
        let Some(close) = close else { return Ok(rest.find('\n').unwrap_or(rest.len())) };
        let (mut length, mut depth) = (open.len(), 1);
        while depth > 0 {
            (length, depth) = match &rest.as_bytes()[length..] {
                [] => {
                    self.is_cut_short = true;
                    let error = Diagnostic::invalid("this comment never ends");
                    return Err(error.at(self.ahead(open.len()), format!("expected a `{close}` to match it")));
                }
                text if text.starts_with(close.as_bytes()) => (length + close.len(), depth - 1),
                text if text.starts_with(open.as_bytes()) => (length + open.len(), depth + 1),
                _ => (length + 1, depth),
            };
        }
        Ok(length)
    }

    fn begin_line(&mut self) -> Result<(), Diagnostic> {
        let before = &self.source.text[..self.offset];
        let line = &before[before.rfind(['\n', '\x0c']).map_or(0, |end| end + 1)..];
        let new = line.chars().fold(Indentation::default(), |Indentation(wide, narrow), c| {
            Indentation(if c == '\t' { wide / 8 * 8 + 8 } else { wide + 1 }, narrow + 1)
        });
        self.indent = new.0;
        if self.syntax.layout.style != LayoutStyle::Offside {
            return Ok(());
        }
        self.end_line();
        let dedents = self.close_blocks_beyond(new.0);
        let old = self.indentations.last().copied().unwrap_or_default();
        let message = match new.0 > old.0 {
            true if dedents > 0 => "this line's indentation matches no block around it",
            true if new.1 > old.1 => {
                self.indentations.push(new);
                self.mark(TokenKind::Indent);
                return Ok(());
            }
            false if new == old => return Ok(()),
            _ => "this line's indentation mixes tabs and spaces unlike the lines above",
        };
        let indentation = Span::new(self.ahead(0).start - line.len() as u32, self.ahead(0).start);
        Err(Diagnostic::invalid(message).at(indentation, "expected the same indentation as the rest of its block"))
    }

    fn end_line(&mut self) {
        if !self.lexemes.is_empty() {
            self.mark(TokenKind::Newline);
        }
    }

    /// Gives how many there were.
    fn close_blocks_beyond(&mut self, indent: u32) -> usize {
        let mut count = 0;
        while self.indentations.pop_if(|open| open.0 > indent).is_some() {
            self.mark(TokenKind::Dedent);
            count += 1;
        }
        count
    }

    fn finish(&mut self) -> Result<(), Diagnostic> {
        match self.enclosures.last() {
            Some(&Enclosure::Hole(string)) => return Err(self.unended(string)),
            None if self.syntax.layout.style == LayoutStyle::Offside => {
                self.end_line();
                self.close_blocks_beyond(0);
            }
            _ => {}
        }
        Ok(())
    }

    fn token(&mut self) -> Result<(), Diagnostic> {
        let longest = self.syntax.longest_token(self.rest());
        if let Some(opening) = longest.string {
            return self.string(opening, longest.length);
        }
        let text = &self.rest()[..longest.length];
        if text.is_empty() || text.contains(UNDECODABLE) {
            self.offset += text.find(UNDECODABLE).unwrap_or(0);
            return Err(self.unexpected_character());
        }
        let Longest { length, literal, forms, .. } = longest;
        let values = forms.iter().map(|&(class, form)| Ok((class, self.value(&form.value, text)?)));
        let values = values.collect::<Result<_, Diagnostic>>()?;
        if let Some(literal) = literal {
            self.note_bracket(literal, self.ahead(length));
        }
        self.take(TokenKind::Word(literal, values), length);
        Ok(())
    }

    fn note_bracket(&mut self, literal: LiteralId, span: Span) {
        if self.enclosures.pop_if(|last| matches!(last, Enclosure::Bracket(close, _) if *close == literal)).is_none()
            && let Some(&(_, close)) = self.syntax.layout.brackets.iter().find(|(open, _)| *open == literal)
        {
            self.enclosures.push(Enclosure::Bracket(close, span));
        }
    }

    fn unexpected_character(&self) -> Diagnostic {
        let found = self.rest().chars().next().unwrap_or_default();
        let error = |message: &str, label| Diagnostic::invalid(message).at(self.ahead(found.len_utf8()), label);
        match found {
            UNDECODABLE => error("this cannot be decoded as text", "expected a character")
                .note_encoding("save the file as UTF-8", "windows-1252"),
            '“' | '”' | '„' | '‘' | '’' => error("a curly quote is not a quote", "expected a straight one"),
            '\\' => error("unexpected character `\\`", "no token starts with this"),
            _ => error(&format!("unexpected character `{}`", found.escape_debug()), "no token starts with this"),
        }
    }
}
