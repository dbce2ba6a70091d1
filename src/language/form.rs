//! The index from a form's head to the patterns that could match it.

use super::{Builtin, ClassKind, Language, Pattern, Shape};
use crate::term::{ClassId, Symbol};

/// Indices into a language's rules, bindings and productions, in the order declared.
#[derive(Clone, Default)]
pub struct Form {
    pub rules: Vec<usize>,
    pub bindings: Vec<usize>,
    /// The productions of each class that have this head.
    pub productions: Vec<Vec<usize>>,
    /// Set if the keyword by itself is a value.
    pub value_class: Option<ClassId>,
}

/// The heads of the terms that a pattern can match. A name counts as its own head.
pub enum Heads {
    Keywords(Vec<Symbol>),
    NoKeyword,
    Any,
}

impl Heads {
    pub fn admit(&self, keyword: Option<Symbol>) -> bool {
        match self {
            Heads::Keywords(keywords) => keyword.is_some_and(|keyword| keywords.contains(&keyword)),
            Heads::NoKeyword => keyword.is_none(),
            Heads::Any => true,
        }
    }
}

impl Language {
    pub fn heads(&self, pattern: &Pattern) -> Heads {
        match &pattern.shape {
            Shape::List(list) if list.keyword_free => Heads::NoKeyword,
            Shape::List(list) => list.items.first().map_or(Heads::NoKeyword, |head| self.names(head)),
            _ => self.names(pattern),
        }
    }

    fn names(&self, pattern: &Pattern) -> Heads {
        match &pattern.shape {
            Shape::Literal(atom) => match atom.as_symbol().filter(|&name| self.is_keyword(name)) {
                Some(keyword) => Heads::Keywords(vec![keyword]),
                None => Heads::NoKeyword,
            },
            Shape::List(_) => Heads::NoKeyword,
            Shape::Var(var) => match self.class(var.class).kind {
                ClassKind::Builtin(Builtin::Any | Builtin::Syntax | Builtin::Symbol) => Heads::Any,
                ClassKind::Builtin(_) => Heads::NoKeyword,
                ClassKind::Declared(_) => self.keywords_of(var.class).map_or(Heads::Any, Heads::Keywords),
            },
            _ => Heads::Any,
        }
    }

    /// The members of a class that, like `op`, holds nothing but keywords.
    pub fn keywords_of(&self, class: ClassId) -> Option<Vec<Symbol>> {
        let productions = &self.class(class).productions;
        let keywords = productions.iter().map(|one| one.pattern.as_name().filter(|&name| self.is_keyword(name)));
        keywords.collect::<Option<Vec<_>>>().filter(|keywords| !keywords.is_empty())
    }
}
