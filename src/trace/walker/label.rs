//! The name beside a shown term.

use std::fmt;

use crate::machine::{Cause, Machine};
use crate::term::Symbol;

/// A step's rule or sugar. It displays as the step's label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct AppliedRule {
    pub name: Symbol,
    /// The procedure or primitive that the step calls, the skipped sugar that it stands for, or `⋯` for steps that
    /// are not selected.
    pub procedure: Option<Symbol>,
}

impl AppliedRule {
    /// That of the step which the machine has paused before.
    pub fn next_in(machine: &Machine) -> Option<AppliedRule> {
        let public = |name| machine.cx.language.spellings.public(name);
        let name = public(machine.next_cause()?.name(machine.cx));
        let procedure = machine.sugar_being_skipped().or_else(|| machine.call()?.label(machine.cx));
        Some(AppliedRule { name, procedure: procedure.map(public) })
    }

    pub fn label(self) -> Symbol {
        self.procedure.unwrap_or(self.name)
    }
}

impl From<Symbol> for AppliedRule {
    fn from(name: Symbol) -> AppliedRule {
        AppliedRule { name, procedure: None }
    }
}

impl fmt::Display for AppliedRule {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.label().fmt(out)
    }
}

/// The step that best explains the change since the last shown term: the first that does more than read a variable.
#[derive(Clone, Copy, Default)]
pub(super) enum PendingLabel {
    #[default]
    None,
    Read(AppliedRule),
    Settled(AppliedRule),
}

impl PendingLabel {
    /// Takes note of the step that the machine is about to take.
    pub fn note(&mut self, machine: &Machine) {
        let is_a_read =
            machine.code_in_focus().syntax.as_pair().is_none() && matches!(machine.next_cause(), Some(Cause::Rule(_)));
        *self = match (*self, is_a_read) {
            (PendingLabel::Settled(_), _) | (PendingLabel::Read(_), true) => return,
            (_, true) => AppliedRule::next_in(machine).map_or(*self, PendingLabel::Read),
            (_, false) => AppliedRule::next_in(machine).map_or(*self, PendingLabel::Settled),
        };
    }

    /// The same, of a step whose label is known.
    pub fn settle(&mut self, rule: Option<AppliedRule>) {
        *self = self.rule().or(rule).map_or(PendingLabel::None, PendingLabel::Settled);
    }

    /// Steps outside the selection follow, and no one name would be true of them.
    pub fn note_omission(&mut self) {
        let omitted = |rule| PendingLabel::Settled(AppliedRule { procedure: Some(Symbol::new("⋯")), ..rule });
        *self = self.rule().map_or(*self, omitted);
    }

    pub fn rule(self) -> Option<AppliedRule> {
        match self {
            PendingLabel::None => None,
            PendingLabel::Read(rule) | PendingLabel::Settled(rule) => Some(rule),
        }
    }
}
