//! Dropping long chains without overflowing the stack.

use std::any::Any;
use std::cell::{Cell, RefCell};

const MAX_DEPTH: u32 = 100;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static ANY_DEFERRED: Cell<bool> = const { Cell::new(false) };
    static DEFERRED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops `children` now, or, deep inside other drops, once the outermost of them has finished.
#[inline]
pub fn release<T: 'static>(children: T) {
    let depth = DEPTH.get();
    if depth >= MAX_DEPTH {
        return defer(Box::new(children));
    }
    DEPTH.set(depth + 1);
    drop(children);
    if depth == 0 && ANY_DEFERRED.get() {
        drop_deferred();
    }
    DEPTH.set(depth);
}

#[cold]
fn defer(children: Box<dyn Any>) {
    ANY_DEFERRED.set(true);
    DEFERRED.with_borrow_mut(|deferred| deferred.push(children));
}

#[cold]
fn drop_deferred() {
    while let Some(children) = DEFERRED.with_borrow_mut(Vec::pop) {
        drop(children);
    }
    ANY_DEFERRED.set(false);
}
