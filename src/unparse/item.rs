//! What a term is unparsed to: tokens, the gaps between them, and nested regions of both.

use std::borrow::Cow;

use crate::language::concrete::Terminal;

/// The number of a node in a `PhraseTree`.
pub type PhraseId = usize;

/// What limits indentation where no width is given.
pub const USUAL_WIDTH: usize = 80;

#[derive(Clone)]
pub enum LayoutItem<'s> {
    Token(PrintedToken<'s>),
    Gap(Gap),
    Begin(LayoutBox),
    End,
}

#[derive(Clone)]
pub struct PrintedToken<'s> {
    pub text: Cow<'s, str>,
    pub kind: TokenStyle,
    /// What the lexer makes of it, if it is a whole token.
    pub(super) lexeme: Option<Terminal>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum TokenStyle {
    Keyword,
    Punctuation,
    Name,
    Number,
    /// A string, or a part of one.
    Text,
    Metavariable,
    Ellipsis,
    /// What stands where something is left out.
    Omission,
    /// What is not in the language's syntax.
    Foreign,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gap {
    Tight,
    /// Nothing, even between tokens that could be taken for one.
    Glued,
    Space,
    /// A line break if its group does not fit, and otherwise nothing.
    Join,
    /// A line break if its group does not fit, and otherwise a space.
    Break,
    Newline,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LayoutBox {
    Phrase(PhraseId),
    /// Its breaks are all taken, or none.
    Group,
    /// It starts with a break, which is taken only if that helps it to fit.
    Filled,
    /// Its lines are indented further, while there is room.
    Indented(usize),
    /// The same, where indentation carries meaning.
    Block(usize),
    /// Its lines start in the column that it starts in.
    Aligned,
    /// Its parts are items, of which a view may leave some out.
    Sequence,
    Item,
    /// A string with holes, which is never broken.
    Quoted,
}

impl LayoutBox {
    /// The indentation inside it, from that around it and the column that it starts in.
    pub fn indentation(self, outer: usize, column: usize, width: usize) -> usize {
        match self {
            LayoutBox::Block(further) => outer + further,
            LayoutBox::Indented(further) if outer + further <= width / 2 => outer + further,
            LayoutBox::Aligned if column <= width / 2 => column.max(outer),
            LayoutBox::Aligned => LayoutBox::Indented(2).indentation(outer, column, width),
            _ => outer,
        }
    }
}

impl<'s> PrintedToken<'s> {
    pub(super) fn new(text: impl Into<Cow<'s, str>>, kind: TokenStyle, lexeme: Option<Terminal>) -> PrintedToken<'s> {
        PrintedToken { text: text.into(), kind, lexeme }
    }
}
