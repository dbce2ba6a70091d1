//! Global variables that hold functions or record types seldom change, so superblocks take them for constants.
//!
//! No superblock assigns one. After the interpreter does, they are checked, and if one has changed all superblocks are dropped.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashMap;

use crate::term::{CellKind, Kind, StoreCell, Term, Variants};

/// A variable and what it is taken to hold, or `None` once it has been seen to change.
type Assumed = (Rc<StoreCell>, Option<Term>);

#[derive(Default)]
pub struct Globals {
    assumed: RefCell<HashMap<*const StoreCell, Assumed>>,
}

#[inline(always)]
pub fn may_be_assumed(cell: &StoreCell) -> bool {
    cell.kind.get() == CellKind::Global
        && cell.holds(|content| match content {
            Term::Object(object) => matches!(object.kind, Kind::Type(_)),
            other => Variants::FUNCTION.admit(other),
        })
}

impl Globals {
    pub fn assume(&self, cell: &Rc<StoreCell>) -> Option<Term> {
        let mut assumed = self.assumed.borrow_mut();
        may_be_assumed(cell)
            .then(|| assumed.entry(Rc::as_ptr(cell)).or_insert((cell.clone(), Some(cell.get()))))?
            .1
            .clone()
    }

    pub fn are_as_assumed(&mut self) -> bool {
        let changed =
            self.assumed.get_mut().values_mut().filter_map(|(cell, term)| term.take_if(|term| !term.same(&cell.get())));
        changed.count() == 0
    }

    pub fn forget(&mut self) {
        self.assumed.get_mut().retain(|_, (_, term)| term.is_none());
    }
}
