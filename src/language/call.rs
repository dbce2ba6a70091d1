//! Calls of the metalanguage, as they are written in braces.

use std::ops::RangeInclusive;

use super::Pattern;
use crate::primitive::Primitive;
use crate::term::Symbol;

#[derive(Clone)]
pub struct Call {
    pub name: Symbol,
    pub callee: Callee,
    pub arguments: Vec<Pattern>,
    /// Its result is placed under a binder that must not reach it.
    pub sealed: bool,
}

#[derive(Clone, Copy)]
pub enum Callee {
    Primitive(&'static Primitive),
    Function(usize),
    Subst,
    /// `subst` into a body, whose own definitions are then bound too.
    Enter,
    Plug,
    Equal,
    Fresh,
    New,
    /// `new`, for a cell that prints as its content unless it is assigned.
    Bind,
    Set,
    Apply,
    Quoted,
    Local,
    Where,
    Print,
    /// `print`, to standard error.
    Remark,
    Declared,
    Error,
    ErrorAt,
    SyntaxError,
    Advice,
    Capture,
    Expand,
    Source,
    ReadFile,
    Exports,
    Directive(Directive),
}

/// What a `definition` says of its form.
#[derive(Clone, Copy)]
pub enum Directive {
    Variables,
    Sugar { outside: bool },
    Splice,
    Import,
    Library,
}

const ANY: usize = usize::MAX;

/// Each name, with how many arguments it takes and what they are.
const SPECIAL: [(&str, Callee, RangeInclusive<usize>, &str); 30] = [
    ("subst", Callee::Subst, 1..=ANY, " BODY (VARIABLE TERM) ..."),
    ("enter", Callee::Enter, 1..=ANY, " BODY (VARIABLE TERM) ..."),
    ("plug", Callee::Plug, 2..=2, " CONTEXT TERM"),
    ("equal?", Callee::Equal, 2..=2, " TERM TERM"),
    ("fresh", Callee::Fresh, 0..=1, " NAME"),
    ("new", Callee::New, 1..=2, " NAME TERM"),
    ("bind", Callee::Bind, 2..=2, " NAME TERM"),
    ("set", Callee::Set, 2..=2, " CELL TERM"),
    ("apply", Callee::Apply, 1..=ANY, " PRIMITIVE TERM ..."),
    ("quoted", Callee::Quoted, 1..=1, " SYNTAX"),
    ("local", Callee::Local, 0..=0, ""),
    ("where", Callee::Where, 0..=0, ""),
    ("print", Callee::Print, 1..=ANY, " TERM ..."),
    ("remark", Callee::Remark, 1..=ANY, " TERM ..."),
    ("declared?", Callee::Declared, 0..=0, ""),
    ("error", Callee::Error, 1..=ANY, " TERM ..."),
    ("error-at", Callee::ErrorAt, 2..=ANY, " PLACE TERM ..."),
    ("syntax-error", Callee::SyntaxError, 1..=ANY, " TERM ..."),
    ("advice", Callee::Advice, 1..=1, " NAME"),
    ("capture", Callee::Capture, 1..=1, " NAME"),
    ("expand", Callee::Expand, 1..=1, " TERM"),
    ("source", Callee::Source, 0..=0, ""),
    ("read-file", Callee::ReadFile, 1..=2, " PATH FOLDS-CASE?"),
    ("exports", Callee::Exports, 1..=1, " LIBRARY"),
    ("declare", Callee::Directive(Directive::Variables), 0..=ANY, " NAME ..."),
    ("declare-sugar", Callee::Directive(Directive::Sugar { outside: false }), 2..=2, " NAME SPECIFICATION"),
    ("declare-outer-sugar", Callee::Directive(Directive::Sugar { outside: true }), 2..=2, " NAME SPECIFICATION"),
    ("splice", Callee::Directive(Directive::Splice), 0..=ANY, " FORM ..."),
    ("import", Callee::Directive(Directive::Import), 0..=ANY, " (NAME LIBRARY NAME) ..."),
    ("library", Callee::Directive(Directive::Library), 3..=3, " LIBRARY ((NAME NAME) ...) (FORM ...)"),
];

impl Call {
    /// The arguments that its function takes, if they are not what it has.
    pub fn misuse(&self) -> Option<&'static str> {
        let is_single = |argument: &Pattern| argument.as_repeat().is_none();
        let is_pair = |pair: &Pattern| {
            pair.unrepeated().as_list().is_some_and(|pair| pair.items.len() == 2 && pair.items.iter().all(is_single))
        };
        let (count, is_fixed) = (self.arguments.len(), self.arguments.iter().all(is_single));
        let (fits, usage) = match self.callee {
            Callee::Function(_) => (true, ""),
            Callee::Primitive(primitive) => {
                let usages = ["", " TERM", " TERM TERM", " TERM TERM TERM"];
                (!is_fixed || primitive.arity.contains(&count), *usages.get(*primitive.arity.start()).unwrap_or(&" …"))
            }
            _ => {
                let (.., arity, usage) = SPECIAL.into_iter().find(|(name, ..)| *name == self.name.text())?;
                let has_pairs = || is_single(&self.arguments[0]) && self.arguments[1..].iter().all(is_pair);
                let fits = arity.contains(&count) && (is_fixed || *arity.end() == ANY);
                (fits && (!self.callee.substitutes() || has_pairs()), usage)
            }
        };
        (!fits).then_some(usage)
    }
}

impl Callee {
    pub fn built_in(name: &str) -> Option<Callee> {
        let special = SPECIAL.into_iter().find(|(known, ..)| *known == name).map(|(_, callee, ..)| callee);
        special.or(Primitive::named(name).map(Callee::Primitive))
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        SPECIAL.into_iter().map(|(name, ..)| name).chain(Primitive::all().map(|primitive| primitive.name))
    }

    pub fn substitutes(self) -> bool {
        matches!(self, Callee::Subst | Callee::Enter)
    }

    /// Whether it means anything only while a program runs, and so not in a sugar.
    pub fn needs_a_run(self) -> bool {
        match self {
            Callee::Primitive(primitive) => primitive.name == "get" || primitive.change.is_some(),
            Callee::Subst | Callee::Enter | Callee::Plug | Callee::Fresh | Callee::New | Callee::Bind => true,
            Callee::Set | Callee::Apply | Callee::Quoted | Callee::Local | Callee::Where => true,
            Callee::Print | Callee::Remark | Callee::Declared | Callee::Error | Callee::ErrorAt => true,
            _ => false,
        }
    }
}
