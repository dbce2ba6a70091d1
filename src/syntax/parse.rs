//! The generated parser, and its errors in words.

use std::collections::VecDeque;

use lalrpop_util::{ParseError, lalrpop_mod};

use super::declaration::Declaration;
use super::lexer::{DECLARATION_KEYWORDS, Dialect, KEYWORDS, Token, Tokens};
use super::{Fault, Limits, Source, Spanned};
use crate::term::{Span, Symbol, Term};

lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/treacle.rs"
);

pub fn parse_program(source: &Source, max_digits: usize) -> Result<Vec<Spanned<Term>>, Fault> {
    parse_within(source, &Limits { digits: max_digits, ..Limits::default() }, false)
}

/// A program whose reading can be stopped, since a large one may fill the memory.
pub fn parse_within(source: &Source, limits: &Limits, folds_case: bool) -> Result<Vec<Spanned<Term>>, Fault> {
    let mut tokens = Tokens::new(source, Dialect::Program { max_digits: limits.digits });
    tokens.folds_case = folds_case;
    let tokens = tokens.map(|token| {
        let (start, _, end) = token.as_ref().map_err(Fault::clone)?;
        limits.signal.poll().map_err(|fault| fault.at(Span::new(*start, *end), "while reading this"))?;
        token
    });
    grammar::ProgramParser::new().parse(tokens).map_err(|error| explain(source, error))
}

/// The name on a program's `#lang` line.
pub fn lang_line(source: &Source) -> Option<Spanned<&str>> {
    let mut tokens = Tokens::new(source, Dialect::Program { max_digits: 99 });
    tokens.next();
    tokens.lang
}

pub fn parse_declarations(source: &Source) -> Result<Vec<Spanned<Declaration>>, Fault> {
    let tokens = Tokens::new(source, Dialect::Language);
    grammar::DeclarationsParser::new().parse(Words::new(tokens)).map_err(|error| explain(source, error))
}

type Lexed = Result<(u32, Token, u32), Fault>;

/// The tokens of a language file. Among the names that a `binding` lists, the words that start declarations about
/// types are names too, unless such a declaration does follow.
struct Words<I> {
    tokens: I,
    ahead: VecDeque<Lexed>,
    among_names: bool,
}

impl<I: Iterator<Item = Lexed>> Words<I> {
    fn new(tokens: I) -> Words<I> {
        Words { tokens, ahead: VecDeque::new(), among_names: false }
    }

    /// The token that follows the next `count` terms.
    fn after_terms(&mut self, mut count: usize) -> Option<Token> {
        let (mut place, mut open) = (0, 0);
        loop {
            if place == self.ahead.len() {
                self.ahead.push_back(self.tokens.next()?);
            }
            match &self.ahead[place].as_ref().ok()?.1 {
                token if count == 0 => return Some(token.clone()),
                Token::Open | Token::OpenCall | Token::OpenVisible | Token::OpenVector => open += 1,
                Token::Close if open > 1 => open -= 1,
                Token::Close => (open, count) = (0, count - 1),
                Token::Quote(_) | Token::Label(_) => {}
                _ => count -= usize::from(open == 0),
            }
            place += 1;
        }
    }
}

impl<I: Iterator<Item = Lexed>> Iterator for Words<I> {
    type Item = Lexed;

    fn next(&mut self) -> Option<Lexed> {
        Some(self.ahead.pop_front().or_else(|| self.tokens.next())?.map(|(start, token, end)| {
            let is_a_name = self.among_names
                && match token {
                    Token::Types => !matches!(self.after_terms(1), Some(Token::Produces)),
                    Token::Type => !matches!(self.after_terms(2), Some(Token::Colon)),
                    Token::Subtype => !matches!(self.after_terms(2), Some(Token::Below)),
                    _ => false,
                };
            let token = if is_a_name { Token::Name(Symbol::new(token.spelling())) } else { token };
            self.among_names = match token {
                Token::Binds | Token::In => true,
                Token::Name(_) | Token::Ellipsis | Token::With => self.among_names,
                _ => false,
            };
            (start, token, end)
        }))
    }
}

/// What some lines typed at a prompt amount to so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    Unfinished,
    Declarations,
    Terms,
}

/// Faulty text counts as finished, so that its fault is reported at once.
pub fn classify(text: &str) -> Entry {
    let source = Source { name: String::new(), text: text.to_owned(), start: 1 };
    let declares = declares(text);
    let mut tokens =
        Tokens::new(&source, if declares { Dialect::Language } else { Dialect::Program { max_digits: 99 } });
    let (entry, failed) = if declares {
        (Entry::Declarations, grammar::DeclarationsParser::new().parse(Words::new(&mut tokens)).is_err())
    } else {
        // Only the brackets matter here; a limit on literals is applied when the entry is read.
        let mut faults = tokens.by_ref().filter_map(Result::err);
        (Entry::Terms, faults.find(|fault| fault.severity != super::Severity::Limit).is_some())
    };
    if failed && tokens.cut_short { Entry::Unfinished } else { entry }
}

/// Whether a text starts as a declaration does, and not as a term.
pub fn declares(text: &str) -> bool {
    let source =
        Source { name: String::new(), text: text.trim_start_matches('\u{feff}').replace('\r', "\n"), start: 1 };
    let mut tokens = Tokens::new(&source, Dialect::Language);
    // By itself, `type` is more likely a program's variable.
    let first = tokens.next().and_then(Result::ok).filter(|(_, token, _)| {
        !matches!(token, Token::Types | Token::Type | Token::Subtype | Token::Variant) || tokens.next().is_some()
    });
    first.is_some_and(|(_, token, _)| declaration_keywords().any(|word| word == token.spelling()))
}

fn declaration_keywords() -> impl Iterator<Item = &'static str> {
    KEYWORDS.into_iter().take(DECLARATION_KEYWORDS).map(|(spelling, _)| spelling)
}

fn explain(source: &Source, error: ParseError<u32, Token, Fault>) -> Fault {
    match error {
        ParseError::User { error } => error,
        ParseError::UnrecognizedEof { location, expected } => Fault::invalid("the text ends too soon")
            .at(Span::new(location.max(source.start), location.max(source.start)), expectation(&expected)),
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
            let found = &source.text[source.range(Span::new(start, end))];
            let found = &found[..found.floor_char_boundary(40)];
            let fault =
                Fault::invalid(format!("unexpected `{found}`")).at(Span::new(start, end), expectation(&expected));
            if starts_declaration(&expected) {
                let keywords: Vec<_> = declaration_keywords().collect();
                fault
                    .note(format!("a declaration starts with one of: {}", keywords.join(", ")))
                    .suggest(found, keywords)
            } else if expected.iter().any(|token| token == "\"-->\"") && found.ends_with(['>', '⇒']) {
                fault.note("did you mean `-->`? `→` serves too")
            } else {
                fault
            }
        }
        ParseError::ExtraToken { token: (location, ..) } | ParseError::InvalidToken { location } => {
            Fault::invalid("unexpected text").at(Span::new(location, location), "expected the end")
        }
    }
}

fn starts_declaration(expected: &[String]) -> bool {
    expected.iter().any(|token| token == "\"sugar\"") && !expected.iter().any(|token| token == "\"in\"")
}

/// Keywords are also names, so listing every token that could come next would say little.
fn expectation(expected: &[String]) -> String {
    let expected: Vec<&str> = expected.iter().map(|token| token.trim_matches('"')).collect();
    let any_name = ["a name", "where", "in"].iter().all(|token| expected.contains(token));
    let mut choices = Vec::new();
    if expected.contains(&"a literal") {
        choices.push("a term".to_owned());
    } else if expected.contains(&"a name") {
        choices.push("a name".to_owned());
    }
    let punctuation: &[&str] =
        if any_name { &[")"] } else { &[")", "::=", "-->", "=", "|", "except", "binds", "in", "when", "where"] };
    choices.extend(punctuation.iter().filter(|token| expected.contains(token)).map(|token| format!("`{token}`")));
    let colons = [":", "<:"].into_iter().filter(|token| expected.contains(token) && !expected.contains(&"a name"));
    choices.extend(colons.map(|token| format!("`{token}`")));
    if !any_name && expected.contains(&"sugar") {
        choices.push("a declaration".to_owned());
    }
    format!("expected {}", choices.join(" or "))
}
