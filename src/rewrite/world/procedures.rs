//! The sugars that a procedure expands, and what has been derived from each of their uses.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use crate::syntax::Diagnostic;
use crate::term::{Code, Ident, Scope, Span, SugarId, Symbol, Term};

pub struct MacroProcedure {
    /// The library's function that is given the procedure and a use.
    pub caller: Symbol,
    /// It is evaluated for the first use.
    pub expression: Rc<Code>,
}

/// A use, as its procedure sees it.
pub struct MacroUse {
    pub sugar: SugarId,
    pub scope: Scope,
    /// The whole use is the first, and a list comes before its parts.
    pub nodes: Vec<UseNode>,
    /// Each node, by the address of its syntax object.
    pub by_address: HashMap<usize, usize>,
    /// Those that the procedure has made so far.
    pub comparisons: RefCell<Vec<NameComparison>>,
    pub tried: RefCell<Vec<TriedPattern>>,
}

/// A pattern that a procedure tried on its use, and that pattern's literals, as syntax objects.
pub struct TriedPattern {
    pub pattern: Term,
    pub literals: Term,
    pub was_chosen: bool,
}

pub struct UseNode {
    pub object: Term,
    pub kind: SyntaxKind,
    /// An identifier or a constant, as it was written.
    pub atom: Term,
    pub scope: Scope,
    pub items: Vec<usize>,
    pub tail: Option<usize>,
}

/// What a procedure learned of one part of a use.
pub enum Observed {
    Nothing,
    Kind(SyntaxKind),
    /// With the number of its node.
    Identifier(usize, Ident),
    Constant(Term),
    /// The elements, and what follows a dot.
    List(Vec<Observed>, Option<Box<Observed>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SyntaxKind {
    Identifier,
    Constant,
    List,
    /// An argument that has been reduced in place.
    Evaluated,
}

/// An identifier that a procedure has handled.
#[derive(Clone, Copy)]
pub enum HandledName {
    /// This spelling, as if it had been written at this node of the use.
    Like(usize, Symbol),
    /// One of the procedure's own, as a template holds it.
    Introduced(Ident),
}

/// Two identifiers, and whether they had the same meaning.
pub type NameComparison = (HandledName, HandledName, bool);

/// One run of a procedure. It stands for every use at its place of which the procedure would learn the same.
pub struct ProcedureRun {
    pub observed: Observed,
    pub comparisons: Vec<NameComparison>,
    /// Its one clause takes the use to its expansion. It has none if the procedure failed.
    pub sugar: SugarId,
}

/// A sugar, the length of a use, and where and in which top-level form that is, if that is to count.
pub type RunKey = (SugarId, usize, Option<(Span, u32)>);

#[derive(Default)]
pub struct Procedures {
    pub defined: HashMap<SugarId, Rc<MacroProcedure>>,
    pub history: ProcedureHistory,
    /// Set while a top-level form is being expanded in full, for the sake of its procedures.
    pub full_expansion: Option<FullExpansion>,
    /// For each derived sugar: the one that it was derived from, and the procedure's error if it had one.
    pub derived: HashMap<SugarId, (SugarId, Option<Diagnostic>)>,
    /// For each derived sugar: the patterns that its run tried.
    pub tried: HashMap<SugarId, Vec<TriedPattern>>,
    /// The uses whose procedures are running, innermost last.
    pub running: Vec<Rc<MacroUse>>,
}

#[derive(Default)]
pub struct FullExpansion {
    /// The derived sugars that have expanded a use.
    pub used: HashSet<SugarId>,
    /// Whether two uses that look alike have had different expansions.
    pub has_diverged: bool,
}

/// A procedure may have effects, so a run that goes back must forget what has been run since.
#[derive(Clone, Default)]
pub struct ProcedureHistory {
    /// Those whose expressions have been evaluated.
    pub values: HashMap<SugarId, Term>,
    /// Oldest first.
    pub runs: HashMap<RunKey, Vec<Rc<ProcedureRun>>>,
    /// Whether the program has defined any, so that the order of their effects matters.
    pub has_programs_own: bool,
}
