//! What each piece of a text is, for colouring it while it is still being typed.

use std::ops::Range;

use logos::Logos;

use super::atom::atom;
use super::lexeme::{Lexeme, Unreadable};
use super::token::KEYWORDS;
use crate::term::{Term, is_tag};

/// A longer number is coloured as one without being read.
const MAX_DIGITS: usize = 99;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Open,
    Close,
    Name,
    /// A name that is a keyword of declarations, if it is outside all brackets in one.
    Declaring,
    /// A word that a language's own syntax reserves.
    Keyword,
    Literal,
    Text,
    Comment,
    Punctuation,
    Unreadable,
}

/// All of a text but the space between its words, in order.
pub fn words(text: &str) -> Vec<(Word, Range<usize>)> {
    let (mut all, mut end) = (Vec::new(), 0);
    let comment = |gap: Range<usize>| (!text[gap.clone()].trim().is_empty()).then_some((Word::Comment, gap));
    for (lexeme, mut range) in Lexeme::lexer(text).spanned() {
        let word = match lexeme {
            Ok(Lexeme::Open) => Word::Open,
            Ok(Lexeme::Close) => Word::Close,
            Ok(Lexeme::Word) => name_or_literal(&text[range.clone()]),
            Ok(Lexeme::String | Lexeme::ByteString) | Err(Unreadable::OpenString) => Word::Text,
            Ok(Lexeme::SkipNext) | Err(Unreadable::OpenComment) => Word::Comment,
            Ok(_) => Word::Punctuation,
            Err(_) => Word::Unreadable,
        };
        if matches!(lexeme, Err(Unreadable::OpenString | Unreadable::OpenComment)) {
            range.end = text.len();
        }
        all.extend(comment(end..range.start));
        end = range.end;
        all.push((word, range));
        if end == text.len() {
            break;
        }
    }
    all.extend(comment(end..text.len()));
    all
}

fn name_or_literal(word: &str) -> Word {
    match atom(word, MAX_DIGITS) {
        _ if KEYWORDS.iter().any(|(spelling, _)| *spelling == word) => Word::Declaring,
        Ok(Term::Name(_)) => Word::Name,
        Err(_) if is_tag(word) => Word::Punctuation,
        Err(error) if error.severity == super::Severity::Invalid => Word::Unreadable,
        _ => Word::Literal,
    }
}
