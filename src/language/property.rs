//! The properties that a language states of itself, and the judgments about steps that are built in for them.

use super::judgment::{InferenceRule, Judgment};
use crate::term::{Span, Symbol};

/// For every case, and every way to meet the premises, one of the conclusions holds.
/// All its rules number their metavariables alike.
pub struct Property {
    pub name: Symbol,
    pub span: Span,
    /// The statements after `for`. Its `matched` metavariables are those that stand there alone.
    pub given: InferenceRule,
    /// Whether its cases are the states of a run, and are not generated.
    pub is_invariant: bool,
    /// The metavariables that make up a case. The premises give the others.
    pub inputs: Vec<usize>,
    /// The premises of `given`, and then the property's other premises.
    pub premises: InferenceRule,
    pub conclusions: Vec<(InferenceRule, Span)>,
}

/// A judgment that is answered by running terms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Value,
    Stuck,
    Steps,
    Reaches,
    Successors,
    MayStep,
    Evaluates,
    GetsStuck,
    Raises,
    Agree,
    Desugars,
}

impl Relation {
    /// Each with its word, its inputs and its outputs.
    pub const ALL: [(Relation, &str, &[&str], &[&str]); 11] = [
        (Relation::Value, "value", &["e"], &[]),
        (Relation::Stuck, "stuck", &["e"], &[]),
        (Relation::Steps, "steps", &["e"], &["e1"]),
        (Relation::Reaches, "steps*", &["e"], &["e1"]),
        (Relation::Successors, "successors", &["e"], &["list"]),
        (Relation::MayStep, "may-step", &["e"], &["e1"]),
        (Relation::Evaluates, "evaluates", &["e"], &["v"]),
        (Relation::GetsStuck, "gets-stuck", &["e"], &["e1"]),
        (Relation::Raises, "raises", &["e"], &[]),
        (Relation::Agree, "agree", &["e1", "e2"], &[]),
        (Relation::Desugars, "desugars", &["e"], &["e1"]),
    ];

    /// The relation that has this index among a language's judgments, if one does.
    pub fn of(judgment: usize) -> Option<Relation> {
        Relation::ALL.get(judgment.checked_sub(Judgment::SUBTYPING + 1)?).map(|&(relation, ..)| relation)
    }
}
