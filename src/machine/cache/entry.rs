//! A cache entry: an answer from `semantics`, as guards and an action that need no matching.

use std::cell::OnceCell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::InlineCache;
use crate::rewrite::{Effect, Guard, Path, Residual, ResidualEnv, ResidualLayer, Status};
use crate::semantics::Cause;
use crate::term::{BlameChange, ClassId, Code, Position, Span, Term};

pub struct CacheEntry {
    pub class: ClassId,
    pub guards: Box<[Guard]>,
    pub action: Action,
}

pub enum Action {
    Evaluate(Rc<OperandSequence>),
    Step(PlannedStep),
    Value(Residual),
    /// See `semantics::is_blameless`.
    Stuck {
        form: Residual,
        blameless: bool,
    },
    /// Moves the focus to the term that a variable stands for. This is not a step.
    Move(Goto),
    Restate(Rc<InlineCache>, Vec<Residual>),
    Capture,
}

pub struct PlannedStep {
    pub cause: Cause,
    pub counter: usize,
    pub kind: StepKind,
    /// Whether it may be a call that begins a region of the selection.
    pub is_breakpoint: bool,
    /// Whether its redex is hidden, whatever it holds.
    pub is_hidden: bool,
    /// Whether its redex is the user's, if that is the same every time.
    pub is_users: Option<bool>,
    pub blame: BlameChange,
    pub results: SmallVec<[StepResult; 1]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepKind {
    /// A silent rule reads a variable that the user wrote.
    UsersRead,
    /// Any other silent rule.
    Silent,
    /// It expands a use that an expansion made.
    Unrolling,
    /// A library calls a function that the user wrote.
    Callback,
    Plain,
}

impl PlannedStep {
    #[inline(always)]
    pub fn is_silent(&self) -> bool {
        matches!(self.kind, StepKind::UsersRead | StepKind::Silent)
    }
}

pub struct StepResult {
    pub effects: Vec<Effect>,
    pub context: Option<Path>,
    pub goto: Goto,
}

pub enum Goto {
    InlineCache(Rc<InlineCache>, ResidualEnv),
    Term(Residual),
}

/// A form's operands, to be evaluated in turn.
pub struct OperandSequence {
    pub code: Rc<Code>,
    pub(super) statuses: Box<[Status]>,
    pub(super) once: bool,
    pub is_hidden: bool,
    /// Whether it is a sugar's use that may begin a region of the selection.
    pub is_breakpoint: bool,
    pub class: ClassId,
    pub operands: Box<[PlannedOperand]>,
    pub(super) finished: OnceCell<Rc<InlineCache>>,
}

pub struct PlannedOperand {
    pub goto: Goto,
    pub class: ClassId,
    pub span: Span,
    pub position: Position,
    pub layer: OnceCell<Box<ResidualLayer>>,
    pub(super) stuck: OnceCell<Rc<InlineCache>>,
}

impl CacheEntry {
    pub fn unguarded(class: ClassId, action: Action) -> Rc<CacheEntry> {
        Rc::new(CacheEntry { class, guards: Box::default(), action })
    }
}

impl OperandSequence {
    #[inline(always)]
    pub fn finished(&self) -> &Rc<InlineCache> {
        self.finished.get_or_init(|| self.after(self.operands.len(), None))
    }

    pub fn stuck_at(&self, index: usize) -> &Rc<InlineCache> {
        self.operands[index].stuck.get_or_init(|| self.after(index, Some(Status::Stuck)))
    }

    /// The form once its first `values` operands are values, and the next is `last`.
    pub fn after(&self, values: usize, last: Option<Status>) -> Rc<InlineCache> {
        let statuses: Vec<Status> =
            self.statuses.iter().copied().chain(std::iter::repeat_n(Status::Value, values)).chain(last).collect();
        let evaluated = self.operands.iter().zip(self.statuses.len()..statuses.len());
        let syntax = self.code.syntax.fill(evaluated.map(|(operand, index)| (&operand.position, Term::Operand(index))));
        InlineCache::new(Rc::new(Code { syntax, ..(*self.code).clone() }), statuses, self.once)
    }
}
