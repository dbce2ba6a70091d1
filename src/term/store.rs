use std::cell::{Cell, RefCell};
use std::mem::take;
use std::rc::Rc;

use super::{Ident, Term, release};

/// A location in the store. It may hold any term, evaluated or not, and holds `Nil` until it is initialised.
pub struct StoreCell {
    /// What the cell prints as. It is marked if it is a template's variable.
    pub name: Ident,
    pub kind: Cell<CellKind>,
    /// Whether the cycle collector is watching it.
    pub watched: Cell<bool>,
    content: RefCell<Term>,
}

/// Why a cell was made, which decides how it prints.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum CellKind {
    Named,
    /// For a variable whose binder starts at this offset. It prints as its content, unless it is assigned.
    Bound(std::num::NonZeroU32),
    /// For a definition in a body.
    Defined,
    Global,
}

impl CellKind {
    pub fn once_assigned(self) -> CellKind {
        if let CellKind::Bound(_) = self { CellKind::Named } else { self }
    }
}

impl StoreCell {
    #[inline]
    pub fn new(name: Ident, kind: CellKind, content: Term) -> Rc<StoreCell> {
        Rc::new(StoreCell { name, kind: Cell::new(kind), watched: Cell::new(false), content: RefCell::new(content) })
    }

    #[inline(always)]
    pub fn get(&self) -> Term {
        self.content.borrow().duplicate()
    }

    #[inline(always)]
    pub fn holds(&self, test: impl FnOnce(&Term) -> bool) -> bool {
        test(&self.content.borrow())
    }

    #[inline]
    pub fn set(&self, content: Term) {
        self.content.replace(content).discard();
    }

    /// Whether to set it would take the value from a local variable, or from a function the name that it is known by.
    pub fn would_be_reassigned(self: &Rc<StoreCell>) -> bool {
        match &*self.content.borrow() {
            Term::Nil => false,
            _ if self.kind.get() == CellKind::Defined => true,
            Term::Closure(closure) => closure.first_home().is_some_and(|home| home.as_ptr() == Rc::as_ptr(self)),
            _ => false,
        }
    }

    /// Sets it as a program does. A function takes its name from the first definition that holds it.
    pub fn assign(self: &Rc<StoreCell>, content: Term) {
        match (self.kind.get(), &content) {
            (CellKind::Bound(_), _) => self.kind.set(CellKind::Named),
            (CellKind::Defined | CellKind::Global, Term::Closure(closure)) => closure.name_after(self),
            _ => {}
        }
        self.set(content);
    }
}

impl Drop for StoreCell {
    #[inline]
    fn drop(&mut self) {
        match take(self.content.get_mut()) {
            Term::Cons(pair) if Rc::strong_count(&pair) > 1 => drop(pair),
            content if content.owns_nothing() => content.discard(),
            content => release(content),
        }
    }
}
