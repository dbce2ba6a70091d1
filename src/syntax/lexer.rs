//! Lexemes in their setting. Brackets are matched here, so that an unclosed one is reported where it
//! opens, and so that keywords exist only outside them.

use logos::Logos;

use super::lexeme::{Lexeme, Unreadable, closing, unescape};
use super::{Fault, Source};
use crate::term::{Span, Symbol, Term};

#[derive(Clone)]
pub enum Token {
    Name(Symbol),
    Literal(Term),
    Quote(Symbol),
    Open,
    OpenCall,
    OpenVisible,
    Close,
    Dot,
    Bar,
    Produces,
    Arrow,
    Ellipsis,
    Equals,
    Language,
    Extends,
    Terms,
    Values,
    Contexts,
    Class,
    Display,
    Binding,
    Rule,
    Sugar,
    Helper,
    Function,
    Show,
    Unprinted,
    Except,
    Binds,
    In,
    When,
    Where,
}

pub const DECLARATION_KEYWORDS: usize = 14;

/// Those that start a declaration come first.
pub const KEYWORDS: [(&str, Token); 23] = [
    ("language", Token::Language),
    ("extends", Token::Extends),
    ("terms", Token::Terms),
    ("values", Token::Values),
    ("contexts", Token::Contexts),
    ("class", Token::Class),
    ("display", Token::Display),
    ("binding", Token::Binding),
    ("rule", Token::Rule),
    ("sugar", Token::Sugar),
    ("helper", Token::Helper),
    ("function", Token::Function),
    ("show", Token::Show),
    ("unprinted", Token::Unprinted),
    ("except", Token::Except),
    ("binds", Token::Binds),
    ("in", Token::In),
    ("when", Token::When),
    ("where", Token::Where),
    ("=", Token::Equals),
    ("::=", Token::Produces),
    ("-->", Token::Arrow),
    ("...", Token::Ellipsis),
];

impl Token {
    pub fn spelling(&self) -> &'static str {
        let kind = std::mem::discriminant(self);
        KEYWORDS.iter().find(|(_, token)| std::mem::discriminant(token) == kind).map_or("", |(spelling, _)| spelling)
    }
}

impl std::fmt::Debug for Token {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.spelling())
    }
}

#[derive(Clone, Copy)]
pub enum Dialect {
    Program { max_digits: usize },
    Language,
}

/// Compiling and relating patterns recurses on them, so they are kept to a depth that needs little stack.
const MAX_PATTERN_DEPTH: usize = 100;

pub struct Tokens<'s> {
    lexemes: logos::Lexer<'s, Lexeme>,
    start: u32,
    dialect: Dialect,
    open: Vec<(u8, Span)>,
    quotes_in_a_row: usize,
    /// Whether the text ended where more of it could have made it right.
    pub cut_short: bool,
}

impl<'s> Tokens<'s> {
    pub fn new(source: &'s Source, dialect: Dialect) -> Tokens<'s> {
        let mut lexemes = Lexeme::lexer(&source.text);
        if source.text.starts_with("#!") {
            lexemes.bump(source.text.find('\n').unwrap_or(source.text.len()));
        }
        Tokens { lexemes, start: source.start, dialect, open: Vec::new(), quotes_in_a_row: 0, cut_short: false }
    }

    fn span(&self) -> Span {
        let range = self.lexemes.span();
        Span::new(self.start + range.start as u32, self.start + range.end as u32)
    }

    fn fault(&self, message: impl Into<String>, label: &str) -> Fault {
        Fault::invalid(message).at(self.span(), label)
    }

    fn in_language(&self) -> bool {
        matches!(self.dialect, Dialect::Language)
    }

    fn token(&mut self) -> Result<Option<Token>, Fault> {
        // For each `#;` that still waits for its term: how many brackets were open at it.
        let mut skipping = Vec::new();
        loop {
            let token = match self.lexemes.next() {
                None => return self.finish(!skipping.is_empty()).map(|()| None),
                Some(Err(why)) => return Err(self.unreadable(why)),
                Some(Ok(Lexeme::SkipNext | Lexeme::Comment)) => {
                    skipping.push(self.open.len());
                    continue;
                }
                Some(Ok(Lexeme::Open)) => self.open_bracket()?,
                Some(Ok(Lexeme::Close)) => self.close_bracket()?,
                Some(Ok(Lexeme::Quote(name))) => Token::Quote(Symbol::new(name)),
                Some(Ok(Lexeme::String)) => Token::Literal(Term::string(self.quoted_text()?)),
                Some(Ok(Lexeme::Bar)) => self.bar()?,
                Some(Ok(Lexeme::Word)) => self.word()?,
            };
            self.quotes_in_a_row = if matches!(token, Token::Quote(_)) { self.quotes_in_a_row + 1 } else { 0 };
            if self.in_language() && self.open.len() + self.quotes_in_a_row > MAX_PATTERN_DEPTH {
                return Err(self.fault(format!("a pattern may nest {MAX_PATTERN_DEPTH} deep at most"), "too deep"));
            }
            match skipping.last() {
                None => return Ok(Some(token)),
                Some(&depth) if self.open.len() < depth => {
                    return Err(self.fault("`#;` skips nothing", "expected a term"));
                }
                Some(&depth) if self.open.len() == depth && self.quotes_in_a_row == 0 => drop(skipping.pop()),
                Some(_) => {}
            }
        }
    }

    fn finish(&mut self, skipping: bool) -> Result<(), Fault> {
        self.cut_short = true;
        match self.open.last() {
            Some(&(bracket, span)) => Err(Fault::invalid(format!("this `{}` is never closed", bracket as char))
                .at(span, format!("expected a `{}` to match it", partner(bracket) as char))),
            None if skipping => Err(self.fault("`#;` skips nothing", "expected a term")),
            None => Ok(()),
        }
    }

    fn unreadable(&mut self, why: Unreadable) -> Fault {
        self.cut_short = why != Unreadable::Character;
        match (why, self.lexemes.slice()) {
            (Unreadable::OpenString, _) => self.fault("this string never ends", "expected a `\"` to match it"),
            (Unreadable::OpenComment, _) => self.fault("this comment never ends", "expected a `|#` to match it"),
            (_, "“" | "”") => self.fault("a curly quote is not a quote", "expected a straight `\"`"),
            (_, "‘" | "’") => self.fault("a curly quote is not a quote", "expected a straight `'`"),
            (_, text) => self.fault(format!("unexpected character `{}`", text.escape_unicode()), "expected a term"),
        }
    }

    fn open_bracket(&mut self) -> Result<Token, Fault> {
        let bracket = self.lexemes.slice().bytes().last().unwrap_or(b'(');
        if bracket == b'{' && !self.in_language() {
            let fault = self.fault("a program cannot contain braces", "expected `(` or `[`");
            return Err(fault.note("braces call the metalanguage, in language files"));
        }
        self.open.push((bracket, self.span()));
        Ok(if bracket == b'{' { Token::OpenCall } else { Token::Open })
    }

    fn close_bracket(&mut self) -> Result<Token, Fault> {
        let found = self.lexemes.slice();
        match self.open.pop() {
            Some((bracket, _)) if found.as_bytes() == [partner(bracket)] => Ok(Token::Close),
            Some((bracket, opened)) => Err(self
                .fault(
                    format!("`{found}` cannot close `{}`", bracket as char),
                    &format!("expected `{}`", partner(bracket) as char),
                )
                .at(opened, "opened here")),
            None => Err(self.fault(format!("this `{found}` closes nothing"), "no bracket is open here")),
        }
    }

    fn quoted_text(&self) -> Result<String, Fault> {
        let text = self.lexemes.slice();
        unescape(&text[1..text.len() - 1]).map_err(|escape| {
            self.fault(format!("`{escape}` is not an escape"), "in this text")
                .note(r#"expected one of \n \t \r \a \b \" \\ \| or a code point such as \x3bb;"#)
        })
    }

    /// A separator of alternatives, the start of `|a quoted name|`, or of an operator such as `|>`.
    fn bar(&mut self) -> Result<Token, Fault> {
        if self.in_language() && self.open.is_empty() {
            return Ok(Token::Bar);
        }
        let rest = self.lexemes.remainder();
        let rest = &rest[..rest.floor_char_boundary(1000)];
        let run = &rest[..rest.find(|c| "()[]\n".contains(c)).unwrap_or(rest.len())];
        if let Some(end) = closing(run, b'|').filter(|_| !run.starts_with(' ')) {
            self.lexemes.bump(end + 1);
            return Ok(Token::Name(Symbol::new(&self.quoted_text()?)));
        }
        self.lexemes.bump(run.find(|c: char| c.is_whitespace() || "{};\"".contains(c)).unwrap_or(run.len()));
        Ok(Token::Name(Symbol::new(self.lexemes.slice())))
    }

    fn word(&mut self) -> Result<Token, Fault> {
        let word = match (self.lexemes.slice(), self.dialect) {
            ("!", Dialect::Language) if self.lexemes.remainder().starts_with(['(', '[']) => {
                self.lexemes.bump(1);
                return self.open_bracket().map(|_| Token::OpenVisible);
            }
            ("…", Dialect::Language) => "...",
            ("→", Dialect::Language) if self.open.is_empty() => "-->",
            (word, _) => word,
        };
        if self.in_language()
            && self.open.is_empty()
            && let Some((_, keyword)) = KEYWORDS.iter().find(|(spelling, _)| *spelling == word)
        {
            return Ok(keyword.clone());
        }
        let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
        match word {
            "." => Ok(Token::Dot),
            "#t" | "#true" => Ok(Token::Literal(Term::True)),
            "#f" | "#false" => Ok(Token::Literal(Term::False)),
            _ if word.starts_with('#') => Err(self.fault("unknown `#` syntax", "expected `#t` or `#f`")),
            _ if !digits.contains(|c: char| c.is_ascii_digit()) => Ok(Token::Name(Symbol::new(word))),
            _ if digits.bytes().all(|byte| byte.is_ascii_digit()) => self.integer(word, digits.len()),
            _ if is_fraction(digits) => Err(self.fault("numbers are exact integers", "expected an integer")),
            _ => Ok(Token::Name(Symbol::new(word))),
        }
    }

    fn integer(&self, word: &str, digits: usize) -> Result<Token, Fault> {
        if let Dialect::Program { max_digits } = self.dialect
            && digits > max_digits
        {
            let fault = Fault::limit(format!("this integer has more than {max_digits} digits"), "--max-digits");
            return Err(fault.at(self.span(), format!("it has {digits}")));
        }
        let big = || word.parse().map(Term::integer).map_err(|_| self.fault("malformed number", "expected an integer"));
        word.parse().map(Term::Int).or_else(|_| big()).map(Token::Literal)
    }
}

fn is_fraction(unsigned: &str) -> bool {
    let is_natural = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    unsigned.parse::<f64>().is_ok() || unsigned.split_once('/').is_some_and(|(a, b)| is_natural(a) && is_natural(b))
}

fn partner(bracket: u8) -> u8 {
    match bracket {
        b'(' => b')',
        b'[' => b']',
        _ => b'}',
    }
}

impl Iterator for Tokens<'_> {
    type Item = Result<(u32, Token, u32), Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        self.token().transpose().map(|token| token.map(|token| (self.span().start, token, self.span().end)))
    }
}
