//! How many bytes this thread's data take up, by which the cycle collector knows when the heap has grown.

use std::cell::Cell;

thread_local!(static IN_USE: Cell<usize> = const { Cell::new(0) });

pub fn bytes_in_use() -> usize {
    IN_USE.get()
}

#[inline(always)]
pub(super) fn gain(bytes: usize) {
    IN_USE.set(IN_USE.get().wrapping_add(bytes));
}

#[inline(always)]
pub(super) fn lose(bytes: usize) {
    IN_USE.set(IN_USE.get().wrapping_sub(bytes));
}

/// Counts the size that a datum was made with, for as long as the datum lives.
pub struct Weight(u32);

impl Weight {
    #[inline]
    pub fn of<T>(contents: &[T]) -> Weight {
        let bytes = u32::try_from(size_of_val(contents) + 64).unwrap_or(u32::MAX);
        gain(bytes as usize);
        Weight(bytes)
    }
}

impl Drop for Weight {
    #[inline]
    fn drop(&mut self) {
        lose(self.0 as usize);
    }
}
