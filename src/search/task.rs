//! The steps that a search is made of.

use std::rc::Rc;

use smallvec::SmallVec;

use super::goal::GoalId;
use super::store::{Constraint, Node, Site};
use crate::language::judgment::{Antecedent, InferenceRule, SharedPrefix};
use crate::term::Term;

/// One step of the search, which is done for some goal.
#[derive(Clone)]
pub enum Task<'s> {
    Prove,
    /// Tries the goal's rules, from this one on.
    Try(usize),
    /// The rest of some rules whose first premises have been proved together.
    Branch(Forking<'s>),
    /// Tries these of the goal's rules, last first.
    Guess(SmallVec<[u16; 12]>),
    /// Drops the choices from this one on, unless a rule was chosen on what is not known.
    Commit(usize),
    /// A rule's premises, from this one on.
    Premises(&'s InferenceRule, usize, Site),
    /// A premise, from this turn on.
    Premise(&'s Antecedent, usize, Site),
    /// The output of a rule that decides comes after its premises, so that a mismatch can say what was found.
    Conclude(&'s InferenceRule, Site),
    Solve(Constraint<'s>),
    /// Proves the goals that have been set aside.
    Resume,
    /// Shows that it has no derivation.
    Refute(&'s Antecedent, Site),
    /// A negated goal has a derivation, so the negation that made this choice fails.
    Refuted(usize),
    /// The outputs of an external judgment, from these on.
    Answer(Rc<[Vec<Term>]>, usize),
    /// Settles this suspension, for which nothing more will be learnt.
    Default(usize),
    /// Gives an unknown a random value.
    Fill(Node),
    Finish,
    Nothing,
}

/// The state of a goal whose rules share their first premises.
#[derive(Clone, Copy)]
pub struct Forking<'s> {
    pub fork: &'s SharedPrefix,
    /// The first of its rules that has yet to be tried.
    pub rule: usize,
    pub site: Site,
    /// The goal for the premise whose outputs tell the rules apart, once it has been made.
    pub test: Option<GoalId>,
}
