//! The words of a source text, whatever surrounds them.

use logos::{FilterResult, Lexer, Logos};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Unreadable {
    #[default]
    Character,
    OpenString,
    OpenComment,
}

/// An alias, because logos takes any lifetime that it sees for the source's.
type Spelling = &'static str;

/// Spaces of no width, which come with text copied from a page or with files joined together, are spaces too.
/// So is the Ctrl-Z that DOS editors end a file with.
#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(error = Unreadable, skip r"[\s\x1a\u{200b}\u{2060}\u{feff}]+", skip(r";[^\n\r]*", allow_greedy = true))]
pub enum Lexeme {
    #[token("(")]
    #[token("[")]
    #[token("{")]
    #[token("#(")]
    #[token("#[")]
    Open,
    #[token(")")]
    #[token("]")]
    #[token("}")]
    Close,
    #[token("'", |_| "quote")]
    #[token("`", |_| "quasiquote")]
    #[token(",", |_| "unquote")]
    #[token(",@", |_| "unquote-splicing")]
    #[token("#'", |_| "syntax")]
    #[token("#`", |_| "quasisyntax")]
    #[token("#,", |_| "unsyntax")]
    #[token("#,@", |_| "unsyntax-splicing")]
    Quote(Spelling),
    /// The one tag that needs no bracket or quote after it.
    #[token("#&")]
    ShortTag,
    #[token("#\"", rest_of_string)]
    ByteString,
    #[token("\"", rest_of_string)]
    String,
    #[token("|")]
    Bar,
    #[token("#;")]
    SkipNext,
    #[token("#|", rest_of_comment)]
    Comment,
    #[regex(r"#[0-9]+=", priority = 10)]
    Label,
    #[regex(r#"#\\(.|\n)[^\s()\[\]{}";`,|\p{Cc}]*"#, priority = 10)]
    #[regex(r#"#([^\s()\[\]{}";`,|\p{Cc}0-9'&][^\s()\[\]{}";`,|\p{Cc}]*|[0-9]+#?)?"#)]
    #[regex(r#"[^#\s()\[\]{}";'`,|\p{Cc}“”„‘’\u{200b}\u{2060}\u{feff}][^\s()\[\]{}";`,|\p{Cc}“”„‘\u{200b}\u{2060}\u{feff}]*"#)]
    Word,
}

fn rest_of_string(lexer: &mut Lexer<Lexeme>) -> Result<(), Unreadable> {
    lexer.bump(closing(lexer.remainder(), b'"').ok_or(Unreadable::OpenString)? + 1);
    Ok(())
}

/// The offset of the first `quote` that no backslash escapes.
pub fn closing(text: &str, quote: u8) -> Option<usize> {
    let mut escaped = false;
    text.bytes().position(|byte| {
        let closes = byte == quote && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    })
}

fn rest_of_comment(lexer: &mut Lexer<Lexeme>) -> FilterResult<(), Unreadable> {
    let (text, mut at, mut depth) = (lexer.remainder().as_bytes(), 0, 1);
    while depth > 0 {
        match text.get(at..at + 2) {
            None => return FilterResult::Error(Unreadable::OpenComment),
            Some(b"#|") => (at, depth) = (at + 2, depth + 1),
            Some(b"|#") => (at, depth) = (at + 2, depth - 1),
            Some(_) => at += 1,
        }
    }
    lexer.bump(at);
    FilterResult::Skip
}
