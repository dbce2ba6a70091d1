//! What a term in the store is made of.

use crate::term::{ClassId, Ident};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node(pub(super) u32);

/// Consecutive places in the store's table of elements.
#[derive(Clone, Copy, Default)]
pub struct Items {
    pub(super) start: u32,
    pub(super) end: u32,
}

#[derive(Clone, Copy)]
pub enum NodeKind {
    /// A metavariable that no term mentions yet, so binding it needs no occurs check.
    Unset,
    Unknown(Unknown),
    Link(Node),
    Int(i64),
    Boolean(bool),
    /// Any other constant, by its index.
    Atom(u32),
    /// A keyword, a label or a free variable.
    Name(Ident),
    /// What a binder binds. Its mark tells it from all others.
    Variable(Ident, Maker),
    List(Items),
    /// A list whose last item is its tail.
    Dotted(Items),
    /// A sugar's use, by its index, and its expansion once that has been needed.
    Use(u32, Option<Node>),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Unknown {
    pub class: ClassId,
    /// Whether what it becomes must be tested for being in the class.
    pub is_checked: bool,
    pub role: UnknownRole,
}

/// Of two unknowns that are made equal, the one with the later role is kept.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum UnknownRole {
    /// What `generalise` has yet to give.
    Scheme,
    Plain,
    /// A metavariable of a sugar's left side, in a sample use.
    Argument,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Maker {
    User,
    Template,
    /// `generalise`. No unknown ever comes to mention such a variable.
    Generalisation,
}

#[derive(Clone, Copy)]
pub(super) struct NodeEntry {
    pub(super) kind: NodeKind,
    /// At least that of every unknown in it, and 0 if there is none. Newer unknowns rank lower, so the occurs check
    /// skips a term made after the unknown that is being solved. That is the usual case, and keeps deep programs linear.
    pub(super) rank: u32,
    /// Where it was written, counting from 1.
    pub(super) source: u32,
    /// The last of the watches on an unknown, counting from 1.
    pub(super) watch: u32,
    /// A class that it is known to be in.
    pub(super) member: ClassId,
    /// Whether it is known to have no free variable.
    pub(super) is_closed: bool,
}

impl Items {
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn slice(self, start: usize, end: usize) -> Items {
        Items { start: self.start + start as u32, end: self.start + end as u32 }
    }
}
