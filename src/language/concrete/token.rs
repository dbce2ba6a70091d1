//! Classes of tokens: how each is spelled, and what value it has.

use regex_lite::Regex;

use super::LiteralId;
use crate::term::Symbol;

pub struct TokenClass {
    pub name: Symbol,
    /// What errors call it.
    pub description: String,
    pub forms: Vec<TokenForm>,
}

pub struct TokenForm {
    pub spelling: Spelling,
    pub value: TokenValue,
}

pub enum Spelling {
    /// Anchored at its start.
    Regex(Regex),
    Quoted(Quoted),
}

#[derive(Clone, PartialEq)]
pub enum TokenValue {
    Variable,
    Symbol,
    Integer {
        radix: u32,
        prefix: String,
    },
    Float {
        prefix: String,
    },
    Exact,
    String,
    /// The token is an error, with this message.
    Refused(String),
}

pub struct Quoted {
    pub prefixes: Vec<String>,
    pub quotes: Vec<String>,
    pub escapes: Vec<Escape>,
    pub is_multiline: bool,
    pub holes: Option<Holes>,
}

#[derive(Clone, Copy)]
pub struct Holes {
    pub open: LiteralId,
    pub close: LiteralId,
    /// What starts text again inside a hole.
    pub text: Option<LiteralId>,
}

#[derive(Clone)]
pub struct Escape {
    pub written: String,
    pub meaning: EscapeMeaning,
}

#[derive(Clone)]
pub enum EscapeMeaning {
    Text(String),
    /// A character's code follows.
    Code {
        radix: u32,
        least: usize,
        most: usize,
    },
    Refused(String),
}
