//! Walking one stretch of a run, without having walked what came before it.

use super::Walker;
use crate::language::View;
use crate::trace::Printer;
use crate::trace::naming::Naming;
use crate::trace::store::KnownStore;

impl<'s> Walker<'s> {
    /// Forgets all that has been shown. What is shown from here to step `limit` depends on the machine's state alone.
    /// The machine must have paused before a step.
    pub fn start_afresh(&mut self, view: View, limit: u64) {
        self.printer = Printer::new(self.machine.setup);
        (self.printer.naming, self.printer.is_strict) = (Naming::without_reuse(), view == View::Surface);
        (self.machine.assigned, self.machine.pauses_at_reads) = (Some(Vec::new()), true);
        (self.view, self.limit, self.store, self.rule) = (Some(view), limit, KnownStore::default(), None);
        (self.has_begun, self.has_changed, self.is_at_a_read, self.is_telling) = (true, false, false, false);
    }

    /// A run that has branched cannot be replayed from its program alone.
    pub fn forget_program(&mut self) {
        self.replayable = None;
    }

    /// A printer that knows the names given so far, and whose own have no bearing on the walk.
    pub fn side_printer(&self) -> Printer<'s> {
        let mut printer = Printer::new(self.machine.setup);
        (printer.naming, printer.is_strict) = (self.printer.naming.clone(), self.printer.is_strict);
        printer
    }

    /// Whether the last term was shown for a variable that is about to be read, which is no step.
    pub fn is_at_a_read(&self) -> bool {
        self.is_at_a_read
    }
}
