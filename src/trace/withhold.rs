//! Keeping names from the cells of the store.

use std::rc::Rc;

use super::Printer;
use crate::term::Symbol;

impl Printer<'_> {
    /// No cell prints with this name for as long as the result is kept.
    pub fn withhold(&mut self, name: Symbol) -> Rc<()> {
        let holder = Rc::new(());
        self.naming.name(&holder, name, |_| false);
        holder
    }
}
