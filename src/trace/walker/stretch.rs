//! Walking one stretch of a run, without having walked what came before it.

use super::label::PendingLabel;
use super::{Before, Phase, Walker};
use crate::language::View;
use crate::trace::Printer;
use crate::trace::naming::Naming;
use crate::trace::store::KnownStore;

impl<'s> Walker<'s> {
    /// Forgets all that has been shown. What is shown from here to step `limit` depends on the machine's state alone.
    /// The machine must have paused before a step.
    pub fn start_afresh(&mut self, view: View, limit: u64) {
        let Printer { identities, now, .. } = std::mem::replace(&mut self.printer, Printer::new(self.machine.cx));
        identities.attend(now.0.0, u64::MAX, &mut self.machine);
        (self.printer.identities, self.printer.now) = (identities, now);
        (self.printer.naming, self.printer.is_strict) = (Naming::without_reuse(), view == View::Surface);
        (self.view, self.budget.until, self.store) = (Some(view), limit, KnownStore::default());
        (self.may_recur, self.statements) = Default::default();
        (self.phase, self.before, self.label) = (Phase::Begun, Before::Step, PendingLabel::None);
        (self.machine.assigned, self.has_changed, self.outline) = (Some(Vec::new()), false, Default::default());
    }

    /// A run that has branched cannot be replayed from its program alone.
    pub fn forget_program(&mut self) {
        self.is_replayable = false;
    }

    /// A printer that knows the names given so far, and whose own have no bearing on the walk.
    pub fn side_printer(&self) -> Printer<'s> {
        self.printer.aside()
    }
}
