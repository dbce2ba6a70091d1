//! A log of comparisons by identity, which is kept only while someone listens.

use std::cell::{Cell, RefCell};

use super::Term;

thread_local! {
    static IS_KEPT: Cell<bool> = const { Cell::new(false) };
    static LOG: RefCell<Vec<[Term; 2]>> = const { RefCell::new(Vec::new()) };
}

/// While this lives, comparisons on its thread are logged.
pub struct Comparisons(());

impl Comparisons {
    pub fn listen() -> Comparisons {
        IS_KEPT.set(true);
        Comparisons(())
    }

    /// Called with two objects of one kind, whose addresses decide a result.
    #[inline]
    pub fn note(a: &Term, b: &Term) {
        if IS_KEPT.get() {
            LOG.with_borrow_mut(|log| log.push([a.clone(), b.clone()]));
        }
    }

    /// Those since the last call.
    pub fn take() -> Vec<[Term; 2]> {
        LOG.take()
    }
}

impl Drop for Comparisons {
    fn drop(&mut self) {
        IS_KEPT.set(false);
        LOG.take();
    }
}
