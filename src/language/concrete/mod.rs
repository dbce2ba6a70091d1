//! A language's concrete syntax, as a table. `parse` reads by it, and `unparse` prints by it.

mod inverse;
mod token;

use std::cell::OnceCell;

pub use inverse::{Continued, HoleContent, HoleKind, Injection, Inverse, Lookahead, Terminal};
pub use token::{
    Escape, EscapeMeaning, Holes, Longest, Quoted, Spelling, StringOpening, TokenClass, TokenForm, TokenValue,
};

use super::{Language, Pattern, Variable};
use crate::term::{ModuleId, Span, Symbol};

pub type SortId = usize;
pub type LiteralId = usize;
pub type TokenClassId = usize;

/// How tightly a phrase binds.
pub type Level = u16;

/// The level of a production that declares none.
pub const ATOMIC: Level = Level::MAX;

#[derive(Default)]
pub struct ConcreteSyntax {
    /// A program is a block of the first.
    pub sorts: Vec<Sort>,
    /// The productions, in the order declared.
    pub notations: Vec<Notation>,
    /// For each production, the token that must come first after any first operand.
    pub first_literals: Vec<Option<LiteralId>>,
    pub literals: Vec<Literal>,
    pub literals_by_initial: hashbrown::HashMap<u8, Vec<LiteralId>>,
    pub tokens: Vec<TokenClass>,
    pub comments: Vec<Comment>,
    pub layout: LayoutRules,
    /// The extensions of its files' names, each with its dot.
    pub extensions: Vec<String>,
    pub inverse: OnceCell<Inverse>,
}

pub struct Sort {
    pub name: Symbol,
    /// What errors call it.
    pub description: Option<String>,
    /// Its productions, as indices of `notations`.
    pub notations: Vec<usize>,
    /// The productions that are read and have no first operand, and then those that have one.
    pub starting: Vec<usize>,
    pub continuing: Vec<usize>,
}

/// One production: some text, and the term that it stands for.
pub struct Notation {
    pub sort: SortId,
    pub level: Level,
    pub fixity: Option<Fixity>,
    pub direction: Direction,
    pub items: Vec<Item>,
    /// Made of literals, metavariables, lists, repeats and calls. A two-way production's only call is `{- n}`.
    pub term: Pattern,
    /// The holes, which `Item`s and the term's `Var`s index. After them comes one for each `_`.
    pub variables: Vec<Variable>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    None,
    Prefix,
    /// A prefix form that may stand at any level, if nothing follows that its last operand would take.
    Open,
    /// As `Left`, but a first operand of the same level must be of the same production.
    Unmixed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Both,
    ParseOnly,
    PrintOnly,
}

pub enum Item {
    Literal(LiteralId),
    /// Printed as a space.
    Space,
    /// Printed as a line break if the form does not fit its line, and otherwise as a space. The next line is indented
    /// by this much.
    Break(usize),
    /// A phrase of at least this level. The level already follows from the production's fixity.
    Phrase {
        variable: usize,
        sort: SortId,
        level: Level,
    },
    Token {
        variable: usize,
        class: TokenClassId,
    },
    Repetition(Repetition),
    /// The variable is a sequence.
    Block {
        variable: usize,
        sort: SortId,
    },
    Newline,
    /// No white space may be here.
    Glued,
    /// Some white space must be here.
    Spaced,
    Not(Vec<Item>),
    /// A string with holes.
    Within {
        class: TokenClassId,
        items: Vec<Item>,
    },
    /// The variable is the items' text.
    Written {
        variable: usize,
        items: Vec<Item>,
    },
}

/// `...`, `...+` or `{optional …}`.
pub struct Repetition {
    pub items: Vec<Item>,
    pub separator: Vec<Item>,
    pub allows_trailing: bool,
    pub least: usize,
    pub most: usize,
    /// The holes inside it, at any depth.
    pub variables: std::ops::Range<usize>,
}

/// A token that productions spell out.
pub struct Literal {
    pub text: String,
    /// Whether it may still be read as a token of a class, since productions have it only as `{soft …}`.
    pub is_soft: bool,
}

pub struct Comment {
    pub open: String,
    /// `None` for a comment that ends with its line.
    pub close: Option<String>,
}

#[derive(Default)]
pub struct LayoutRules {
    pub style: LayoutStyle,
    pub separator: Option<LiteralId>,
    pub brackets: Vec<(LiteralId, LiteralId)>,
    pub continuation: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum LayoutStyle {
    #[default]
    Free,
    Lines,
    Offside,
}

impl Fixity {
    pub const NAMED: [(&str, Fixity); 6] = [
        ("left", Fixity::Left),
        ("right", Fixity::Right),
        ("none", Fixity::None),
        ("prefix", Fixity::Prefix),
        ("open", Fixity::Open),
        ("unmixed", Fixity::Unmixed),
    ];
}

impl Sort {
    pub fn new(name: Symbol) -> Sort {
        Sort { name, description: None, notations: Vec::new(), starting: Vec::new(), continuing: Vec::new() }
    }
}

impl Item {
    pub fn reads_nothing(&self) -> bool {
        matches!(self, Item::Space | Item::Break(_) | Item::Glued | Item::Spaced | Item::Not(_))
    }

    /// The items directly inside it, a separator's aside.
    pub fn children(&self) -> &[Item] {
        match self {
            Item::Repetition(Repetition { items, .. }) | Item::Not(items) => items,
            Item::Within { items, .. } | Item::Written { items, .. } => items,
            _ => &[],
        }
    }
}

impl Notation {
    /// Whether it may start a phrase of at least this level.
    pub fn stands_at(&self, level: Level) -> bool {
        self.level >= level || self.fixity == Some(Fixity::Open)
    }

    /// Whether it ends with a phrase of its own sort, other than its first operand.
    pub fn has_last_operand(&self) -> bool {
        fn ends_with(items: &[Item], own: SortId) -> bool {
            match items.iter().rfind(|item| !item.reads_nothing()) {
                Some(Item::Phrase { sort, .. }) => *sort == own,
                Some(Item::Repetition(Repetition { items, .. })) => ends_with(items, own),
                _ => false,
            }
        }
        ends_with(&self.items[usize::from(self.first_operand().is_some())..], self.sort)
    }

    /// The least level of its first operand, if it starts with a phrase of its own sort.
    pub fn first_operand(&self) -> Option<Level> {
        match self.items.first() {
            Some(&Item::Phrase { sort, level, .. }) if sort == self.sort => Some(level),
            _ => None,
        }
    }
}

impl Language {
    /// The name that a `variable` token stands for. It is never that of a keyword or a sugar.
    pub fn variable(&self, written: Symbol) -> Symbol {
        if self.is_reserved(written) { written.homonym(ModuleId::MAX) } else { written }
    }

    /// The syntax of a file that a language or a program names, unless it is made of S-expressions.
    pub fn syntax_of(&self, file: &str) -> Option<&ConcreteSyntax> {
        self.syntax.as_deref().filter(|syntax| syntax.has_extension_of(file))
    }
}

impl ConcreteSyntax {
    pub fn add(&mut self, notation: Notation) {
        let (index, sort) = (self.notations.len(), &mut self.sorts[notation.sort]);
        sort.notations.push(index);
        if notation.direction != Direction::PrintOnly {
            if notation.first_operand().is_some() { &mut sort.continuing } else { &mut sort.starting }.push(index);
        }
        let rest = &notation.items[usize::from(notation.first_operand().is_some())..];
        self.first_literals.push(match rest.iter().find(|item| !item.reads_nothing()) {
            Some(&Item::Literal(literal)) => Some(literal),
            _ => None,
        });
        self.notations.push(notation);
    }

    pub fn sort_named(&self, name: Symbol) -> Option<SortId> {
        self.sorts.iter().position(|sort| sort.name == name)
    }

    pub fn token_named(&self, name: Symbol) -> Option<TokenClassId> {
        self.tokens.iter().position(|class| class.name == name)
    }

    pub fn has_extension_of(&self, file: &str) -> bool {
        self.extensions.iter().any(|extension| file.ends_with(extension))
    }
}
