//! What the scanner gives the parser.

use smallvec::SmallVec;

use crate::language::concrete::{LiteralId, SortId, TokenClassId};
use crate::term::{Span, Term};

pub struct Scanned {
    /// The last is `End` or `Faulty`.
    pub lexemes: Vec<ScannedToken>,
    /// What is wrong at `Faulty`.
    pub fault: Option<crate::syntax::Diagnostic>,
    /// The innermost bracket that is never closed.
    pub unclosed: Option<Span>,
    /// Whether more text could mend the fault.
    pub is_cut_short: bool,
}

/// A token at its place in a text.
pub struct ScannedToken {
    pub kind: TokenKind,
    /// A token of layout has the empty span at the end of the token before it.
    pub span: Span,
    /// Whether white space or a comment comes before it.
    pub is_spaced: bool,
    /// Whether it is the first of its line, outside brackets.
    pub starts_line: bool,
    /// The indentation of its line.
    pub indent: u32,
}

pub enum TokenKind {
    /// A production's string, a token of some classes, or both.
    Word(Option<LiteralId>, SmallVec<[(TokenClassId, Term); 1]>),
    /// The start of a string with holes.
    OpenString(TokenClassId),
    CloseString,
    Newline,
    Indent,
    Dedent,
    /// In an example: any phrase of the sort.
    Phrase(SortId),
    Faulty,
    End,
}

impl TokenKind {
    pub fn literal(literal: LiteralId) -> TokenKind {
        TokenKind::Word(Some(literal), SmallVec::new())
    }

    pub fn of_class(class: TokenClassId, value: Term) -> TokenKind {
        TokenKind::Word(None, [(class, value)].into())
    }

    pub fn is_literal(&self, wanted: LiteralId) -> bool {
        matches!(self, TokenKind::Word(Some(literal), _) if *literal == wanted)
    }

    pub fn value_in(&self, wanted: TokenClassId) -> Option<&Term> {
        let TokenKind::Word(_, values) = self else { return None };
        values.iter().find(|(class, _)| *class == wanted).map(|(_, value)| value)
    }

    pub fn ends_line(&self) -> bool {
        matches!(self, TokenKind::Newline | TokenKind::Dedent)
    }
}
