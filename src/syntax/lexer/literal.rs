//! The tokens of names and literals.

use std::cell::RefCell;

use hashbrown::HashMap;

use super::Tokens;
use crate::syntax::atom::atom_with;
use crate::syntax::escape::{Escapes, escaped_name, is_delimiter};
use crate::syntax::lexeme::closing;
use crate::syntax::token::{KEYWORDS, Token};
use crate::syntax::{Diagnostic, ReaderOption};
use crate::term::{Span, Symbol, Term};

/// How far ahead a closing bar is looked for, so that a text of many single bars takes linear time.
const MAX_BAR_NAME: usize = 10_000;

/// Like a symbol, it lasts as long as the thread.
fn shared_string(text: String) -> Term {
    thread_local!(static STRINGS: RefCell<HashMap<String, Term>> = RefCell::default());
    STRINGS.with_borrow_mut(|strings| strings.entry(text).or_insert_with_key(|text| Term::string(text)).clone())
}

/// The length of a character that needs no space after it, as in `#\(a` and `#\a#\b`, if a word starts with one.
fn character_length(word: &str) -> Option<usize> {
    let mut rest = word.strip_prefix("#\\")?.chars();
    let is_whole = rest.next().is_some_and(is_delimiter) || rest.as_str().starts_with("#\\");
    is_whole.then(|| word.len() - rest.as_str().len())
}

impl Tokens<'_> {
    pub(super) fn string(&mut self) -> Token {
        if self.long_string.is_none() && self.text().contains('\n') {
            self.long_string = Some(Span::new(self.span().start, self.span().start + 1));
        }
        let escapes = if self.options.has(ReaderOption::CEscapes) { Escapes::C } else { Escapes::Terminated };
        match self.quoted_text(1, escapes) {
            Ok(text) if self.options.has(ReaderOption::SharedStrings) => Token::Literal(shared_string(text)),
            Ok(text) => Token::Literal(Term::string(text)),
            Err(error) => self.faulty_word(error),
        }
    }

    pub(super) fn byte_string(&mut self) -> Token {
        let bytes = self.quoted_text(2, Escapes::C).and_then(|text| {
            let bytes: Result<_, _> = text.chars().map(u8::try_from).collect();
            bytes.map_err(|_| self.error("a byte string has no character above 255", "in this text"))
        });
        bytes.map_or_else(|error| self.faulty_word(error), |bytes| Token::Literal(Term::constant_bytes(bytes)))
    }

    /// The current token, without an opening of this length and a closing quote.
    fn quoted_text(&self, opening: usize, escapes: Escapes) -> Result<String, Diagnostic> {
        let text = self.text();
        (escapes.decode(&text[opening..text.len() - 1])).map_err(|escape| {
            self.error(format!("`{escape}` is not an escape"), "in this text").note(escapes.summary())
        })
    }

    /// A separator of alternatives, the start of `|a quoted name|`, or of an operator such as `|>`.
    pub(super) fn bar(&mut self) -> Result<Token, Diagnostic> {
        if self.in_language() && self.open.is_empty() {
            return Ok(Token::Bar);
        }
        if self.options.has(ReaderOption::EscapedNames) {
            return self.escaped_name();
        }
        let rest = self.lexemes.remainder();
        let rest = &rest[..rest.floor_char_boundary(MAX_BAR_NAME)];
        let run = &rest[..rest.find(['(', ')', '[', ']', '\n']).unwrap_or(rest.len())];
        let plain = closing(run, b'|').filter(|_| !run.starts_with(' '));
        // Two uses of `|>` are not one name, since no delimiter follows the second bar.
        let general = || closing(rest, b'|').filter(|end| rest[end + 1..].chars().next().is_none_or(is_delimiter));
        if let Some(end) = plain.or_else(|| self.options.has(ReaderOption::BarNames).then(general)?) {
            self.lexemes.bump(end + 1);
            let name = self.quoted_text(1, Escapes::Terminated);
            return Ok(name.map_or_else(|error| self.faulty_word(error), |name| Token::Name(Symbol::new(&name))));
        }
        if self.options.has(ReaderOption::BarNames) && rest.starts_with(char::is_alphanumeric) && !rest.contains('|') {
            return Err(self.unended_name());
        }
        self.lexemes.bump(run.find(|c: char| c.is_whitespace() || "{};\"".contains(c)).unwrap_or(run.len()));
        Ok(Token::Name(Symbol::new(self.text())))
    }

    fn unended_name(&mut self) -> Diagnostic {
        self.cut_short = true;
        self.error("this name never ends", "expected a closing `|`")
    }

    fn escaped_name(&mut self) -> Result<Token, Diagnostic> {
        let Some((name, length)) = escaped_name(&self.source.text[self.start..]) else {
            return Err(self.unended_name());
        };
        self.seek(self.start + length);
        Ok(match name.strip_prefix("#:").filter(|_| self.text().starts_with('#')) {
            Some(keyword) => Token::Literal(Term::keyword(keyword)),
            None => Token::Name(Symbol::new(&name)),
        })
    }

    pub(super) fn label(&mut self) -> Token {
        let label = self.text().trim_matches(['#', '=']).parse().unwrap_or(i64::MAX);
        self.labels.insert(label);
        Token::Label(label)
    }

    fn label_reference(&mut self, label: i64) -> Token {
        if !self.in_language() && !self.labels.contains(&label) {
            let error = self.error("this datum label is not defined", &format!("expected `#{label}=` before it"));
            return self.faulty_word(error);
        }
        Token::Literal(Term::list([Term::symbol(Symbol::LABEL), Term::Int(label)]))
    }

    pub(super) fn word(&mut self) -> Result<Token, Diagnostic> {
        if self.options.has(ReaderOption::EscapedNames) && !self.text().starts_with("#\\") {
            if self.text().contains('\\') || self.lexemes.remainder().starts_with('|') {
                return self.escaped_name();
            }
            if let Some(quote) = self.text().find('\'') {
                self.seek(self.start + quote);
            }
        }
        if let Some(length) = character_length(self.text()) {
            self.seek(self.start + length);
        }
        let (word, rest) = (self.text(), self.lexemes.remainder());
        if self.in_language() {
            let plain = match word {
                "!" if rest.starts_with(['(', '[']) => {
                    self.lexemes.bump(1);
                    return self.open_bracket().map(|_| Token::OpenVisible);
                }
                "…" if !self.open.is_empty() => return Ok(Token::Name(Symbol::new("..."))),
                "…" => "...",
                "→" | "⟶" => "-->",
                _ => word,
            };
            if self.open.is_empty()
                && let Some((_, keyword)) = KEYWORDS.iter().find(|(spelling, _)| *spelling == plain)
            {
                return Ok(keyword.clone());
            }
        }
        match word.strip_prefix('#') {
            None if word == "." => self.dot(),
            None => Ok(self.atom()),
            Some("reader") => self.reader_header(),
            Some("u8" | "U8" | "vu8") if rest.starts_with(['(', '[']) && !self.is_among_bytes => self.bytevector(),
            Some(name) if name.starts_with("<<") && self.options.has(ReaderOption::HereStrings) => self.here_string(),
            Some(name) if let Some(Ok(label)) = name.strip_suffix('#').map(str::parse) => {
                Ok(self.label_reference(label))
            }
            Some(digits)
                if self.options.has(ReaderOption::Tags)
                    && rest.starts_with(['(', '['])
                    && let Ok(length) = digits.parse::<u32>() =>
            {
                self.lexemes.bump(1);
                self.open_bracket()?;
                // The opening is counted as an element too.
                self.sized.push((self.open.len(), i64::from(length) + 1));
                Ok(Token::OpenVector)
            }
            Some(_) => Ok(self.atom()),
        }
    }

    fn atom(&mut self) -> Token {
        let word = self.text();
        match atom_with(word, self.max_digits, self.options.has(ReaderOption::ExactDecimals)) {
            Ok(Term::Name(_)) if self.options.has(ReaderOption::FoldCase) => {
                Token::Name(Symbol::new(&word.to_lowercase()))
            }
            Ok(Term::Name(name)) => Token::Name(name.symbol()),
            Ok(literal) => Token::Literal(literal),
            Err(_) if self.is_tag() => Token::Quote(Symbol::new(word)),
            Err(error) => self.faulty_word(error.at(self.span(), "cannot be read")),
        }
    }

    fn is_tag(&self) -> bool {
        let is_attached = self.text() == "#&" || self.lexemes.remainder().starts_with(['"', '(', '[', '{']);
        self.options.has(ReaderOption::Tags) && is_attached && crate::term::is_tag(self.text())
    }

    /// Notes a token within a vector such as `#2(a b)`.
    pub(super) fn count_element(&mut self) -> Result<(), Diagnostic> {
        if self.sized.pop_if(|(depth, _)| self.open.len() < *depth).is_some_and(|(_, lacking)| lacking != 0) {
            return Err(self.error("this vector does not have the length that it states", "expected every element"));
        }
        if let Some((depth, lacking)) = self.sized.last_mut() {
            *lacking -= i64::from(self.open.len() == *depth && self.quotes_in_a_row == 0);
        }
        Ok(())
    }

    /// The rest of `#u8(…)`, as one token.
    fn bytevector(&mut self) -> Result<Token, Diagnostic> {
        let (start, mut bytes) = (self.start, Vec::new());
        self.lexemes.bump(1);
        self.open_bracket()?;
        self.is_among_bytes = true;
        loop {
            match self.token()? {
                Some(Token::Literal(Term::Int(byte @ 0..=255))) => bytes.push(byte as u8),
                Some(Token::Close) => break,
                _ => return Err(self.error("this is not a byte", "expected an exact integer from 0 to 255")),
            }
        }
        (self.start, self.is_among_bytes) = (start, false);
        Ok(Token::Literal(Term::constant_bytes(bytes)))
    }

    fn here_string(&mut self) -> Result<Token, Diagnostic> {
        let after = &self.source.text[self.start + "#<<".len()..];
        let (terminator, body) = after.split_once('\n').unwrap_or((after, ""));
        let mut length = 0;
        for line in body.split('\n') {
            if line == terminator && !line.is_empty() {
                self.seek(self.source.text.len() - body.len() + length + line.len());
                return Ok(Token::Literal(Term::string(&body[..length.saturating_sub(1)])));
            }
            length += line.len() + 1;
        }
        self.cut_short = true;
        Err(self.error("this string never ends", &format!("expected a line that is `{terminator}`")))
    }
}
