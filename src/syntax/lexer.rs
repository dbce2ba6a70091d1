//! Lexemes in their setting. Brackets are matched here, so that an unclosed one is reported where it
//! opens, and so that keywords exist only outside them.

use logos::Logos;

use super::atom::atom;
use super::brackets::{closes_nothing, mismatched, never_closed, partner};
use super::lexeme::{Lexeme, Unreadable, closing, unescape};
use super::{Fault, Limits, Source, Spanned};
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
    Variant,
    Spell,
    Types,
    Type,
    Subtype,
    Colon,
    Below,
    With,
    Assigns,
    Encloses,
    Distinct,
    Except,
    Binds,
    In,
    When,
    Where,
}

pub const DECLARATION_KEYWORDS: usize = 22;

/// Those that start a declaration come first.
pub const KEYWORDS: [(&str, Token); 37] = [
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
    ("variant", Token::Variant),
    ("spell", Token::Spell),
    ("types", Token::Types),
    ("type", Token::Type),
    ("subtype", Token::Subtype),
    (":", Token::Colon),
    ("<:", Token::Below),
    ("with", Token::With),
    ("assigns", Token::Assigns),
    ("encloses", Token::Encloses),
    ("distinct", Token::Distinct),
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

const MAX_HEADER_LINES: usize = 10;

pub struct Tokens<'s> {
    lexemes: logos::Lexer<'s, Lexeme>,
    source: &'s Source,
    dialect: Dialect,
    open: Vec<(u8, Span)>,
    quotes_in_a_row: usize,
    pub folds_case: bool,
    has_begun: bool,
    /// The name on the `#lang` line, once that has been passed.
    pub lang: Option<Spanned<&'s str>>,
    /// The first string that runs over a line end, which is what a missing quote makes.
    long_string: Option<Span>,
    /// Whether the text ended where more of it could have made it right.
    pub cut_short: bool,
}

impl<'s> Tokens<'s> {
    pub fn new(source: &'s Source, dialect: Dialect) -> Tokens<'s> {
        let mut lexemes = Lexeme::lexer(&source.text);
        lexemes.bump(script_header(&source.text));
        Tokens {
            lexemes,
            source,
            dialect,
            open: Vec::new(),
            quotes_in_a_row: 0,
            folds_case: false,
            has_begun: false,
            lang: None,
            long_string: None,
            cut_short: false,
        }
    }

    fn span(&self) -> Span {
        let range = self.lexemes.span();
        Span::new(self.source.start + range.start as u32, self.source.start + range.end as u32)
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
                Some(Ok(Lexeme::String)) => self.string()?,
                Some(Ok(Lexeme::Bar)) => self.bar()?,
                Some(Ok(Lexeme::Label)) => self.label(),
                Some(Ok(Lexeme::Word)) if self.is_directive()? => continue,
                Some(Ok(Lexeme::Word)) => self.word()?,
            };
            self.has_begun = true;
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
            Some(&innermost) => Err(never_closed(self.source, &self.open, innermost)),
            None if skipping => Err(self.fault("`#;` skips nothing", "expected a term")),
            None => Ok(()),
        }
    }

    fn unreadable(&mut self, why: Unreadable) -> Fault {
        self.cut_short = why != Unreadable::Character;
        match (why, self.lexemes.slice()) {
            (Unreadable::OpenString, _) => {
                let fault = self.fault("this string never ends", "expected a `\"` to match it");
                match (self.long_string, self.lexemes.remainder().lines().next()) {
                    (_, Some(line)) if line.contains(['“', '”']) => {
                        fault.note("a curly quote does not end a string")
                    }
                    (Some(earlier), _) => fault.at(earlier, "this string runs past its line, so it may lack a `\"`"),
                    _ => fault,
                }
            }
            (Unreadable::OpenComment, _) => self.fault("this comment never ends", "expected a `|#` to match it"),
            (_, "“" | "”" | "„") => self.fault("a curly quote is not a quote", "expected a straight `\"`"),
            (_, "‘" | "’") => self.fault("a curly quote is not a quote", "expected a straight `'`"),
            (_, "\x1b") => {
                self.fault("this is a terminal's colour code", "expected a term").note("copy the text without colour")
            }
            (_, text) => self.fault(format!("unexpected character `{}`", text.escape_unicode()), "expected a term"),
        }
    }

    fn open_bracket(&mut self) -> Result<Token, Fault> {
        let bracket = self.lexemes.slice().bytes().last().unwrap_or(b'(');
        if bracket == b'{' && self.lexemes.remainder().starts_with("\\rtf") {
            return Err(self.fault("this is rich text (RTF)", "expected a term").note("save the file as plain text"));
        }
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
            Some((bracket, _)) if found.starts_with(partner(bracket)) => Ok(Token::Close),
            Some(opened) => Err(mismatched(found, self.span(), opened)),
            None => Err(closes_nothing(self.source, found, self.span())),
        }
    }

    fn string(&mut self) -> Result<Token, Fault> {
        if self.long_string.is_none() && self.lexemes.slice().contains('\n') {
            self.long_string = Some(Span::new(self.span().start, self.span().start + 1));
        }
        Ok(Token::Literal(Term::string(self.quoted_text()?)))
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
            "#lang" => self.lang = Some(self.lang_name()?),
            "#reader" => {
                return Err(self
                    .fault("`#reader` is not supported", "DrRacket writes this for a teaching language, or for images")
                    .note("remove this header, or save the program as plain text"));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn lang_name(&mut self) -> Result<Spanned<&'s str>, Fault> {
        if self.in_language() {
            return Err(self.fault("a language file has no `#lang` line", "expected `language NAME` or `extends NAME`"));
        }
        if self.has_begun || self.lang.is_some() {
            return Err(self.fault("`#lang` comes once, before the first term", "move or remove this line"));
        }
        let unnamed = self.fault("this `#lang` names nothing", "expected a name after it");
        let is_on_this_line = self.lexemes.remainder().lines().next().is_some_and(|line| !line.trim().is_empty());
        match self.lexemes.next() {
            Some(Ok(Lexeme::Word)) if is_on_this_line => Ok((self.lexemes.slice(), self.span())),
            _ => Err(unnamed),
        }
    }

    fn word(&mut self) -> Result<Token, Fault> {
        let word = match (self.lexemes.slice(), self.dialect) {
            ("!", Dialect::Language) if self.lexemes.remainder().starts_with(['(', '[']) => {
                self.lexemes.bump(1);
                return self.open_bracket().map(|_| Token::OpenVisible);
            }
            ("…", Dialect::Language) => "...",
            ("→" | "⟶", Dialect::Language) if self.open.is_empty() => "-->",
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

/// The length of a `#!` line, with the lines up to a `!#` if they are a header as Guile's scripts have.
fn script_header(text: &str) -> usize {
    if !(text.starts_with("#!/") || text.starts_with("#! ")) {
        return 0;
    }
    let lines = text.split_inclusive('\n').take(MAX_HEADER_LINES);
    let count = lines.clone().position(|line| line.trim() == "!#").unwrap_or(0) + 1;
    lines.take(count).map(str::len).sum()
}

impl Iterator for Tokens<'_> {
    type Item = Result<(u32, Token, u32), Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        self.token().transpose().map(|token| token.map(|token| (self.span().start, token, self.span().end)))
    }
}
