//! A list that shares its tail with its copies, since each side exit keeps a copy of the compiler's state.

use std::rc::Rc;

pub struct SharedList<T>(Option<Rc<(T, SharedList<T>)>>);

impl<T> SharedList<T> {
    pub fn push(&mut self, item: T) {
        self.0 = Some(Rc::new((item, std::mem::take(self))));
    }

    /// Latest first.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.as_deref(), |(_, rest)| rest.0.as_deref()).map(|(item, _)| item)
    }
}

impl<T> Clone for SharedList<T> {
    fn clone(&self) -> Self {
        SharedList(self.0.clone())
    }
}

impl<T> Default for SharedList<T> {
    fn default() -> Self {
        SharedList(None)
    }
}
