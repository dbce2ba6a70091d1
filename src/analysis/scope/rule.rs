//! A clause's scope rule, as data.

use crate::language::Clause;
use crate::term::Symbol;

/// An index into a clause's `variables`.
pub type VariableIndex = usize;

pub struct ScopeRule<'s> {
    pub clause: &'s Clause,
    /// `None` if no sample use of the clause expands.
    pub facts: Option<ScopeFacts>,
}

#[derive(Default)]
pub struct ScopeFacts {
    /// All that binds, whether or not any of the use is in its scope.
    pub binders: Vec<Binder>,
    /// Sorted by binder, and then by the term's place in the left side.
    pub claims: Vec<ScopeClaim>,
    /// The metavariables that the expansion places as terms.
    pub terms: Vec<VariableIndex>,
    /// Binders that also refer to a variable of the same name outside the use.
    pub also_references: Vec<VariableIndex>,
    pub assigned: Vec<VariableIndex>,
    /// The forms of each body, whose definitions are in scope throughout it.
    pub bodies: Vec<Vec<VariableIndex>>,
    /// What the use defines in the body around it.
    pub exports: Vec<Binder>,
    /// Terms whose own definitions go to the body around the use.
    pub spliced: Vec<VariableIndex>,
    /// Names that the expansion refers to as if the user had written them.
    pub needs: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binder {
    /// The name that a metavariable matches.
    Whole(VariableIndex),
    /// The binders within what a metavariable matches, such as a comprehension's remaining qualifiers.
    Inside(VariableIndex),
    /// A name that the template captures.
    Captured(Symbol),
}

pub struct ScopeClaim {
    pub binder: Binder,
    pub term: VariableIndex,
    pub extent: ScopeExtent,
}

/// Which of the terms that a metavariable matches a binder reaches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeExtent {
    Every,
    /// By how the term's turn of the outermost `depth` ellipses compares with the binder's.
    ByTurn {
        depth: usize,
        earlier: bool,
        same: bool,
        later: bool,
    },
    /// The expansion copies the term, and the binder reaches only some of the copies.
    SomeCopies,
    /// Some, in a way that none of the above describes.
    Irregular,
}
