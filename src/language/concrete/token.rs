//! Classes of tokens: how each is spelled, and what value it has.

use regex_lite::Regex;
use smallvec::SmallVec;

use super::{Comment, ConcreteSyntax, LiteralId, TokenClassId};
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
    /// A bit for each ASCII character that it may start with.
    pub initials: u128,
    /// If it is one of those and any number of further characters, as a name is: the ASCII ones among those.
    pub further: Option<u128>,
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

/// The token at the start of a text.
#[derive(Default)]
pub struct Longest<'s> {
    /// 0 if there is none. Of a string, only the prefix and the opening quote count.
    pub length: usize,
    pub literal: Option<LiteralId>,
    /// The alternatives that take it, unless it is reserved.
    pub forms: SmallVec<[(TokenClassId, &'s TokenForm); 1]>,
    pub string: Option<StringOpening<'s>>,
}

#[derive(Clone, Copy)]
pub struct StringOpening<'s> {
    pub class: TokenClassId,
    pub value: &'s TokenValue,
    pub quoted: &'s Quoted,
    pub quote: &'s str,
}

impl TokenForm {
    /// Its length at the start of a text that begins with one of its initials, if that needs no regular expression.
    fn length_in_ascii(&self, text: &str) -> Option<usize> {
        let (further, bytes) = (self.further?, text.as_bytes());
        let length =
            1 + bytes.get(1..)?.iter().take_while(|byte| byte.is_ascii() && further >> **byte & 1 == 1).count();
        (bytes[0].is_ascii() && bytes.get(length).is_none_or(u8::is_ascii)).then_some(length)
    }
}

impl TokenValue {
    pub fn is_a_number(&self) -> bool {
        matches!(self, TokenValue::Integer { .. } | TokenValue::Float { .. } | TokenValue::Exact)
    }
}

/// `starts_with`, with no call for the many words that differ in their first byte.
#[inline(always)]
fn begins(text: &str, word: &str) -> bool {
    word.is_empty() || (word.as_bytes().first() == text.as_bytes().first() && text.starts_with(word))
}

impl Quoted {
    /// The length of the longest prefix and quote that a text starts with, and that quote.
    fn opening(&self, text: &str) -> Option<(usize, &str)> {
        let prefixes = self.prefixes.iter().filter(|prefix| begins(text, prefix));
        let openings = prefixes.flat_map(|prefix| {
            let quotes = self.quotes.iter().filter(|quote| begins(&text[prefix.len()..], quote));
            quotes.map(|quote| (prefix.len() + quote.len(), &**quote))
        });
        openings.max()
    }
}

impl ConcreteSyntax {
    pub fn comment_at(&self, text: &str) -> Option<&Comment> {
        self.comments.iter().filter(|comment| begins(text, &comment.open)).max_by_key(|comment| comment.open.len())
    }

    pub fn is_one_token(&self, text: &str) -> bool {
        self.longest_token(text).length == text.len()
    }

    pub fn is_a_name(&self, text: &str) -> bool {
        let Longest { length, forms, .. } = self.longest_token(text);
        length == text.len() && forms.iter().any(|(_, form)| form.value == TokenValue::Variable)
    }

    pub fn longest_token(&self, text: &str) -> Longest<'_> {
        let initial = text.bytes().next().unwrap_or_default();
        let literals =
            self.literals_by_initial.get(&initial).into_iter().flatten().map(|&id| (&self.literals[id].text, id));
        let literals = literals.filter(|(literal, _)| text.starts_with(*literal));
        let (length, literal) = literals.map(|(literal, id)| (literal.len(), Some(id))).max().unwrap_or_default();
        let mut best = Longest { length, literal, ..Longest::default() };
        for (class, form) in
            self.tokens.iter().enumerate().flat_map(|(id, class)| class.forms.iter().map(move |form| (id, form)))
        {
            match &form.spelling {
                _ if initial.is_ascii() && form.initials >> initial & 1 == 0 => {}
                Spelling::Regex(regex) => {
                    let Some(length) = form.length_in_ascii(text).or_else(|| Some(regex.find(text)?.end())) else {
                        continue;
                    };
                    if length > best.length {
                        best = Longest { length, ..Longest::default() };
                    }
                    let is_reserved = best.literal.is_some_and(|literal| !self.literals[literal].is_soft);
                    // A refusal is for text that nothing before it takes.
                    let is_refusal = matches!(form.value, TokenValue::Refused(_));
                    let is_taken = best.forms.iter().any(|(known, _)| is_refusal || *known == class);
                    best.forms.extend((length == best.length && !is_reserved && !is_taken).then_some((class, form)));
                }
                Spelling::Quoted(quoted) => {
                    if let Some((length, quote)) = quoted.opening(text).filter(|(length, _)| *length > best.length) {
                        let string = Some(StringOpening { class, value: &form.value, quoted, quote });
                        best = Longest { length, string, ..Longest::default() };
                    }
                }
            }
        }
        best
    }
}
