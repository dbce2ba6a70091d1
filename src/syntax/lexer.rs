//! Lexemes in their setting. Brackets are matched here, so that an unclosed one is reported where it
//! opens, and so that keywords exist only outside them.

use logos::Logos;

use super::atom::atom;
use super::lexeme::{Lexeme, Unreadable, closing, unescape};
use super::{Fault, Limits, Source};
use crate::term::{Span, Symbol, Term};

#[derive(Clone)]
pub enum Token {
    Name(Symbol),
    Literal(Term),
    Quote(Symbol),
    Open,
    OpenCall,
    OpenVisible,
    OpenVector,
    Label(i64),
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
    Silent,
    Definition,
    Prelude,
    Spell,
    Types,
    Type,
    Subtype,
    Colon,
    Below,
    With,
    Assigns,
    Encloses,
    Except,
    Binds,
    In,
    When,
    Where,
}

pub const DECLARATION_KEYWORDS: usize = 21;

/// Those that start a declaration come first.
pub const KEYWORDS: [(&str, Token); 35] = [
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
    ("silent", Token::Silent),
    ("definition", Token::Definition),
    ("prelude", Token::Prelude),
    ("spell", Token::Spell),
    ("types", Token::Types),
    ("type", Token::Type),
    ("subtype", Token::Subtype),
    (":", Token::Colon),
    ("<:", Token::Below),
    ("with", Token::With),
    ("assigns", Token::Assigns),
    ("encloses", Token::Encloses),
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
    folds_case: bool,
    /// Whether the text ended where more of it could have made it right.
    pub cut_short: bool,
}

impl<'s> Tokens<'s> {
    pub fn new(source: &'s Source, dialect: Dialect) -> Tokens<'s> {
        let mut lexemes = Lexeme::lexer(&source.text);
        if source.text.starts_with("#!/") || source.text.starts_with("#! ") {
            lexemes.bump(source.text.find('\n').unwrap_or(source.text.len()));
        }
        Tokens {
            lexemes,
            start: source.start,
            dialect,
            open: Vec::new(),
            quotes_in_a_row: 0,
            folds_case: false,
            cut_short: false,
        }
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
                Some(Ok(Lexeme::Label)) => self.label(),
                Some(Ok(Lexeme::Word)) if self.is_directive()? => continue,
                Some(Ok(Lexeme::Word)) => self.word()?,
            };
            self.quotes_in_a_row =
                if matches!(token, Token::Quote(_) | Token::Label(_)) { self.quotes_in_a_row + 1 } else { 0 };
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
        Ok(match self.lexemes.slice() {
            "{" => Token::OpenCall,
            "#(" => Token::OpenVector,
            _ => Token::Open,
        })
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

    fn label(&self) -> Token {
        Token::Label(self.lexemes.slice().trim_matches(['#', '=']).parse().unwrap_or(i64::MAX))
    }

    /// Obeys a word that is addressed to the reader, and is no term.
    fn is_directive(&mut self) -> Result<bool, Fault> {
        match self.lexemes.slice() {
            "#!fold-case" => self.folds_case = true,
            "#!no-fold-case" => self.folds_case = false,
            "#!r6rs" | "#!r7rs" => {}
            _ => return Ok(false),
        }
        Ok(true)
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
        if word == "." {
            return Ok(Token::Dot);
        }
        if let Some(number) = word.strip_prefix('#').and_then(|rest| rest.strip_suffix('#')?.parse().ok()) {
            return Ok(Token::Literal(Term::list([Term::symbol(Symbol::LABEL), Term::Int(number)])));
        }
        let max_digits = if let Dialect::Program { max_digits } = self.dialect { max_digits } else { Limits::DIGITS };
        match atom(word, max_digits).map_err(|fault| fault.at(self.span(), "cannot be read"))? {
            Term::Name(_) if self.folds_case => Ok(Token::Name(Symbol::new(&word.to_lowercase()))),
            Term::Name(name) => Ok(Token::Name(name.symbol())),
            literal => Ok(Token::Literal(literal)),
        }
    }
}

/// Where the term that starts at an offset ends.
pub fn end_of_term(source: &Source, start: u32) -> u32 {
    let mut tokens = Tokens::new(source, Dialect::Program { max_digits: 99 });
    tokens.lexemes = Lexeme::lexer(&source.text);
    tokens.lexemes.bump((start - source.start) as usize);
    while tokens.next().is_some() && (!tokens.open.is_empty() || tokens.quotes_in_a_row > 0) {}
    tokens.span().end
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
