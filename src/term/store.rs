use std::cell::{Cell, RefCell};
use std::mem::take;
use std::rc::Rc;

use super::{Ident, Term, release};

/// A location in the store. It may hold any term, evaluated or not.
pub struct StoreCell {
    /// What the cell prints as. It is marked if it is a template's variable.
    pub name: Ident,
    /// Whether the cycle collector is watching it.
    pub watched: Cell<bool>,
    content: RefCell<Term>,
}

impl StoreCell {
    pub fn new(name: Ident, content: Term) -> Rc<StoreCell> {
        Rc::new(StoreCell { name, watched: Cell::new(false), content: RefCell::new(content) })
    }

    pub fn get(&self) -> Term {
        self.content.borrow().clone()
    }

    pub fn set(&self, content: Term) {
        self.content.replace(content);
    }
}

impl Drop for StoreCell {
    fn drop(&mut self) {
        release(take(self.content.get_mut()));
    }
}
