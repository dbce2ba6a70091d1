//! How many steps each rule and each sugar has taken.

use hashbrown::HashMap;

use super::Cause;

#[derive(Default)]
pub struct Counts {
    pub(super) steps: Vec<u64>,
    causes: Vec<Cause>,
    counters: HashMap<Cause, usize>,
}

impl Counts {
    pub(super) fn counter(&mut self, cause: Cause) -> usize {
        *self.counters.entry(cause).or_insert_with(|| {
            self.steps.push(0);
            self.causes.push(cause);
            self.steps.len() - 1
        })
    }

    /// All that has been about to fire, be it silent or not.
    pub fn causes(&self) -> &[Cause] {
        &self.causes
    }

    /// In the order of first use. Silent rules count nothing.
    pub fn iter(&self) -> impl Iterator<Item = (Cause, u64)> {
        self.causes.iter().copied().zip(self.steps.iter().copied()).filter(|&(_, steps)| steps > 0)
    }
}
