//! Calls of the metalanguage, as they are written in braces.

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
    Plug,
    Equal,
    Fresh,
    New,
    Set,
    Print,
    Error,
    Capture,
    Expand,
    Source,
}

const SPECIAL: [(&str, Callee); 11] = [
    ("subst", Callee::Subst),
    ("plug", Callee::Plug),
    ("equal?", Callee::Equal),
    ("fresh", Callee::Fresh),
    ("new", Callee::New),
    ("set", Callee::Set),
    ("print", Callee::Print),
    ("error", Callee::Error),
    ("capture", Callee::Capture),
    ("expand", Callee::Expand),
    ("source", Callee::Source),
];

impl Call {
    /// The arguments that its function takes, if they are not what it has.
    pub fn misuse(&self) -> Option<&'static str> {
        let is_pair = |pair: &Pattern| {
            pair.unrepeated()
                .as_list()
                .is_some_and(|pair| pair.items.len() == 2 && pair.items.iter().all(|item| item.as_repeat().is_none()))
        };
        let count = self.arguments.len();
        let is_fixed = self.arguments.iter().all(|argument| argument.as_repeat().is_none());
        let (fits, usage) = match self.callee {
            Callee::Function(_) => (true, ""),
            Callee::Primitive(primitive) => {
                let usages = ["", " TERM", " TERM TERM", " TERM TERM TERM"];
                (!is_fixed || primitive.arity.contains(&count), *usages.get(*primitive.arity.start()).unwrap_or(&" …"))
            }
            Callee::Subst => {
                let fits = self
                    .arguments
                    .split_first()
                    .is_some_and(|(body, pairs)| body.as_repeat().is_none() && pairs.iter().all(is_pair));
                (fits, " BODY (VARIABLE TERM) ...")
            }
            Callee::Plug => (is_fixed && count == 2, " CONTEXT TERM"),
            Callee::Equal => (is_fixed && count == 2, " TERM TERM"),
            Callee::Fresh => (is_fixed && count <= 1, " NAME"),
            Callee::New => (is_fixed && matches!(count, 1 | 2), " NAME TERM"),
            Callee::Set => (is_fixed && count == 2, " CELL TERM"),
            Callee::Print | Callee::Error => (count > 0, " TERM ..."),
            Callee::Capture => (is_fixed && count == 1, " NAME"),
            Callee::Expand => (is_fixed && count == 1, " TERM"),
            Callee::Source => (count == 0, ""),
        };
        (!fits).then_some(usage)
    }
}

impl Callee {
    pub fn built_in(name: &str) -> Option<Callee> {
        let special = SPECIAL.iter().find(|(known, _)| *known == name).map(|&(_, callee)| callee);
        special.or(Primitive::named(name).map(Callee::Primitive))
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        SPECIAL.iter().map(|&(name, _)| name).chain(Primitive::all().map(|primitive| primitive.name))
    }

    /// Whether it means anything only while a program runs, and so not in a sugar.
    pub fn needs_a_run(self) -> bool {
        match self {
            Callee::Primitive(primitive) => primitive.name == "get",
            Callee::Subst
            | Callee::Plug
            | Callee::Fresh
            | Callee::New
            | Callee::Set
            | Callee::Print
            | Callee::Error => true,
            Callee::Function(_) | Callee::Equal | Callee::Capture | Callee::Expand | Callee::Source => false,
        }
    }
}
