//! The generated parser, and its errors in words.

use std::collections::VecDeque;

use lalrpop_util::{ParseError, lalrpop_mod};

use super::declaration::Declaration;
use super::lexer::{MAX_ERRORS, Tokens};
use super::token::{DECLARATION_KEYWORDS, KEYWORDS, Token};
use super::{Diagnostic, Limits, ReaderOption, ReaderOptions, Severity, Source, Spanned};
use crate::term::{Span, Symbol, Term};

lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/treacle.rs"
);

pub fn parse_program(source: &Source, max_digits: usize) -> Result<Vec<Spanned<Term>>, Diagnostic> {
    parse_with(source, &Limits { digits: max_digits, ..Limits::default() }, &ReaderOptions::default())
}

/// Reading polls the limits, since a large program may fill the memory.
pub fn parse_with(source: &Source, limits: &Limits, options: &ReaderOptions) -> Result<Vec<Spanned<Term>>, Diagnostic> {
    reporting_all(source, Tokens::of_program(source, options, limits.digits), |tokens| {
        grammar::ProgramParser::new().parse(tokens.map(|token| {
            let (start, _, end) = token.as_ref().map_err(Diagnostic::clone)?;
            limits.signal.poll().map_err(|error| error.at(Span::new(*start, *end), "while reading this"))?;
            token
        }))
    })
}

pub fn parse_declarations(source: &Source) -> Result<Vec<Spanned<Declaration>>, Diagnostic> {
    reporting_all(source, Tokens::of_language(source), |tokens| {
        grammar::DeclarationsParser::new().parse(Words::new(tokens))
    })
}

/// The result of `parse`, or else the first syntax error, with the later ones as its `further` errors. After an error
/// in the structure, parsing starts again at the next line that begins a top-level form or declaration.
fn reporting_all<'s, T>(
    source: &Source,
    mut tokens: Tokens<'s>,
    parse: impl Fn(&mut Tokens<'s>) -> Result<T, ParseError<u32, Token, Diagnostic>>,
) -> Result<T, Diagnostic> {
    let mut errors: Vec<Diagnostic> = Vec::new();
    while errors.len() < MAX_ERRORS {
        let error = match parse(&mut tokens) {
            Ok(parsed) if errors.is_empty() && tokens.faulty_words.is_empty() => return Ok(parsed),
            Ok(_) => break,
            Err(error) => explain(source, error),
        };
        if error.severity != Severity::Invalid {
            return Err(error);
        }
        let restart = next_form(source, &error).filter(|_| tokens.long_string.is_none() && tokens.has_begun);
        errors.push(error);
        let Some(offset) = restart else { break };
        tokens.restart_at(offset);
    }
    errors.splice(..0, tokens.faulty_words);
    let place = |error: &Diagnostic| error.labels.first().map(|(span, _)| span.start);
    errors.sort_by_key(place);
    errors.dedup_by_key(|error| place(error));
    errors.truncate(MAX_ERRORS);
    let mut first = errors.remove(0);
    first.further = errors;
    Err(first)
}

/// The offset of the first line after an error that starts with a bracket, or with a declaration's keyword.
fn next_form(source: &Source, error: &Diagnostic) -> Option<usize> {
    let end = error.labels.iter().map(|(span, _)| source.range(*span).end).max()?;
    let starts_form = |line: &str| line.starts_with('(');
    let starts_declaration = |line: &str| {
        declaration_keywords().any(|word| line.strip_prefix(word).is_some_and(|rest| rest.starts_with(' ')))
    };
    let begins: &dyn Fn(&str) -> bool = if declares(&source.text) { &starts_declaration } else { &starts_form };
    source.text[end..].match_indices('\n').map(|(at, _)| end + at + 1).find(|&start| begins(&source.text[start..]))
}

/// The name on a program's `#lang` line, or in its `#reader` header.
pub fn lang_line(source: &Source) -> Option<Spanned<&str>> {
    let mut tokens = Tokens::skimming(source);
    tokens.next();
    tokens.lang
}

/// Where the term that starts at an offset ends.
pub(super) fn end_of_term(source: &Source, start: u32) -> u32 {
    let mut tokens = Tokens::skimming(source);
    tokens.restart_at((start - source.start) as usize);
    while matches!(tokens.next(), Some(Ok(_))) && !tokens.is_between_terms() {}
    source.start + tokens.offset() as u32
}

/// What the start of a text holds.
pub enum FirstTerm {
    /// A term, and how many bytes of the text it took.
    Read(Term, usize),
    /// Only space and comments.
    Absent,
    /// The start of a term, or of a comment; and the brackets and the quote that are open, unless it ends in a comment.
    Unfinished(Diagnostic, String),
    /// An error, and how many bytes were read to find it.
    Faulty(Diagnostic, usize),
}

/// Reads no further than the end of the first term. A directive before that changes `options`.
pub fn first_term(text: String, options: &mut ReaderOptions, max_digits: usize) -> FirstTerm {
    let source = Source::unnamed(text);
    let (mut tokens, mut is_whole) = (Tokens::of_program(&source, options, max_digits), false);
    let parsed = grammar::ProgramParser::new().parse(std::iter::from_fn(|| {
        let token = (!is_whole).then(|| tokens.next())?;
        is_whole = tokens.is_between_terms();
        token
    }));
    *options = tokens.options.clone();
    match (tokens.faulty_words.first(), parsed) {
        (Some(error), _) => FirstTerm::Faulty(error.clone(), tokens.offset()),
        (None, Err(error)) if tokens.cut_short => FirstTerm::Unfinished(explain(&source, error), tokens.left_open),
        (None, Err(error)) => FirstTerm::Faulty(explain(&source, error), tokens.offset()),
        (None, Ok(mut terms)) => {
            terms.pop().map_or(FirstTerm::Absent, |(term, _)| FirstTerm::Read(term, tokens.offset()))
        }
    }
}

/// More words than a `syntax` declaration has before its `::=`.
const MAX_OPTIONS: usize = 8;

type Lexed = Result<(u32, Token, u32), Diagnostic>;

/// The tokens of a language file. Among the names that a `binding` lists, the words that start declarations about
/// types are names too, unless such a declaration does follow. `dialect` is a keyword only as the first word, and
/// `autoload` only outside brackets and before a string.
struct Words<I> {
    tokens: I,
    ahead: VecDeque<Lexed>,
    among_names: bool,
    /// How many brackets are open, once a token has been given.
    depth: Option<usize>,
    /// The last token outside brackets, but for the brackets themselves.
    last: Option<Token>,
    in_a_property: bool,
}

impl<I: Iterator<Item = Lexed>> Words<I> {
    fn new(tokens: I) -> Words<I> {
        Words { tokens, ahead: VecDeque::new(), among_names: false, depth: None, last: None, in_a_property: false }
    }

    /// Whether a name, any options and `::=` come next.
    fn is_before_productions(&mut self) -> bool {
        let end = (0..MAX_OPTIONS).find_map(|count| {
            self.after_terms(count).filter(|token| !matches!(token, Token::Name(_) | Token::Literal(_)))
        });
        matches!(end, Some(Token::Produces)) || matches!(self.after_terms(1), Some(Token::Produces))
    }

    /// The keyword that a name outside brackets is, if a declaration about judgments goes on as it does here.
    fn word_of_judgments(&mut self, name: &str) -> Option<Token> {
        let is_a_rules_name = matches!(self.last, Some(Token::Rule | Token::Type | Token::Subtype | Token::Infer));
        match name {
            "gives" if matches!(self.last, Some(Token::Judgment)) => Some(Token::Gives),
            "judgment" if !is_a_rules_name && matches!(self.after_terms(0), Some(Token::Open)) => Some(Token::Judgment),
            "infer" if matches!(self.after_terms(1), Some(Token::Open)) => {
                let next = self.after_terms(2);
                let is_a_claim =
                    matches!(next, Some(Token::Binds | Token::Assigns | Token::Encloses | Token::Distinct));
                (!is_a_claim && !matches!(next, Some(Token::Equals | Token::Arrow))).then_some(Token::Infer)
            }
            _ => self.word_of_properties(name),
        }
    }

    /// `property` is a keyword before a name and a clause, and its other words are keywords until it ends.
    fn word_of_properties(&mut self, name: &str) -> Option<Token> {
        if name == "property" {
            let is_named = matches!(self.after_terms(0), Some(Token::Name(_)));
            let starts_a_clause = match self.after_terms(1)? {
                Token::Name(word) => matches!(word.text(), "for" | "holds"),
                token => is_named && matches!(token, Token::When | Token::Where),
            };
            // A sugar's right side may be this name, before a rule that is called `for`.
            let is_another = matches!(self.after_terms(2), Some(Token::Produces | Token::Equals))
                || matches!(self.after_terms(3), Some(Token::Arrow | Token::Colon | Token::Below));
            return (starts_a_clause && (is_named || !is_another)).then_some(Token::Property);
        }
        let words = [("for", Token::For), ("holds", Token::Holds), ("and", Token::And), ("or", Token::Or)];
        let is_a_word = self.in_a_property && !matches!(self.last, Some(Token::Property));
        words.into_iter().find(|&(word, _)| is_a_word && word == name).map(|(_, token)| token)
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
                    Token::Syntax | Token::Lexical | Token::Escapes => !self.is_before_productions(),
                    Token::Comment | Token::Extension => !matches!(self.after_terms(0), Some(Token::Literal(_))),
                    Token::Layout => !matches!(self.after_terms(0), Some(Token::Name(style)) if matches!(style.text(), "free" | "lines" | "offside")),
                    _ => false,
                };
            let token = match token {
                _ if is_a_name => Token::Name(Symbol::new(token.spelling())),
                Token::Name(name) if self.depth.is_none() && name.text() == "dialect" => Token::Dialect,
                Token::Name(name)
                    if self.depth.unwrap_or(0) == 0
                        && name.text() == "autoload"
                        && matches!(self.after_terms(0), Some(Token::Literal(Term::Str(_)))) =>
                {
                    Token::Autoload
                }
                Token::Contexts
                    if matches!(self.after_terms(0), Some(Token::Name(name)) if name.text() == "interleave")
                        && !matches!(
                            self.after_terms(1),
                            Some(Token::Produces | Token::Arrow | Token::Colon | Token::Below)
                        ) =>
                {
                    Token::Interleave
                }
                Token::Name(name) if self.depth.unwrap_or(0) == 0 => self.word_of_judgments(name.text()).unwrap_or(token),
                token => token,
            };
            if self.depth.unwrap_or(0) == 0 && !matches!(token, Token::Open) {
                self.in_a_property = match (&self.last, &token) {
                    (Some(Token::Property), _) | (_, Token::Property) => true,
                    (_, Token::Judgment | Token::Infer) => false,
                    _ => self.in_a_property && declaration_keywords().all(|word| word != token.spelling()),
                };
                self.last = Some(token.clone());
            }
            self.depth = Some(match token {
                Token::Open | Token::OpenCall | Token::OpenVisible | Token::OpenVector => self.depth.unwrap_or(0) + 1,
                Token::Close => self.depth.unwrap_or(0).saturating_sub(1),
                _ => self.depth.unwrap_or(0),
            });
            self.among_names = match token {
                Token::Binds | Token::In | Token::Gives => true,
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

/// Faulty text counts as finished, so that its error is reported at once.
pub fn classify(text: &str, options: &ReaderOptions) -> Entry {
    let source = Source::unnamed(text);
    let declares = declares(text);
    let mut tokens = if declares { Tokens::of_language(&source) } else { Tokens::skimming(&source) };
    // A `#lang` line may yet turn other options on, but what bars mean cannot be left open.
    for option in [ReaderOption::BarNames, ReaderOption::EscapedNames] {
        tokens.options = tokens.options.with(option, !declares && options.has(option));
    }
    let (entry, failed) = if declares {
        (Entry::Declarations, grammar::DeclarationsParser::new().parse(Words::new(&mut tokens)).is_err())
    } else {
        // Only the brackets matter here. A faulty word is reported when the whole entry is read.
        (Entry::Terms, tokens.any(|token| token.is_err()))
    };
    if failed && tokens.cut_short { Entry::Unfinished } else { entry }
}

/// Whether a text starts as a declaration does, and not as a term.
pub fn declares(text: &str) -> bool {
    let source = Source::unnamed(text.trim_start_matches('\u{feff}').replace('\r', "\n"));
    let mut tokens = Tokens::of_language(&source);
    // By itself, `type` is more likely a program's variable.
    let first = tokens.next().and_then(Result::ok).filter(|(_, token, _)| {
        let is_concrete = matches!(
            token,
            Token::Syntax | Token::Lexical | Token::Escapes | Token::Comment | Token::Layout | Token::Extension
        );
        !(is_concrete || matches!(token, Token::Types | Token::Type | Token::Subtype | Token::Variant))
            || tokens.next().is_some()
    });
    first.is_some_and(|(_, token, _)| declaration_keywords().any(|word| word == token.spelling()))
        || matches!(
            Words::new(Tokens::of_language(&source)).next(),
            Some(Ok((_, Token::Judgment | Token::Infer | Token::Property, _)))
        )
}

fn declaration_keywords() -> impl Iterator<Item = &'static str> {
    KEYWORDS.into_iter().take(DECLARATION_KEYWORDS).map(|(spelling, _)| spelling)
}

fn explain(source: &Source, error: ParseError<u32, Token, Diagnostic>) -> Diagnostic {
    match error {
        ParseError::User { error } => error,
        ParseError::UnrecognizedEof { location, expected } => Diagnostic::invalid("the text ends too soon")
            .at(Span::new(location.max(source.start), location.max(source.start)), expectation(&expected)),
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
            let found = &source.text[source.range(Span::new(start, end))];
            let found = &found[..found.floor_char_boundary(40)];
            let error =
                Diagnostic::invalid(format!("unexpected `{found}`")).at(Span::new(start, end), expectation(&expected));
            if starts_declaration(&expected) {
                let keywords: Vec<_> = declaration_keywords().chain(["judgment", "infer", "property"]).collect();
                error
                    .note(format!("a declaration starts with one of: {}", keywords.join(", ")))
                    .suggest(found, keywords)
            } else if expected.iter().any(|token| token == "\"-->\"") && found.ends_with(['>', '⇒']) {
                error.note("did you mean `-->`? `→` serves too")
            } else {
                error
            }
        }
        ParseError::ExtraToken { token: (location, ..) } | ParseError::InvalidToken { location } => {
            Diagnostic::invalid("unexpected text").at(Span::new(location, location), "expected the end")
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
