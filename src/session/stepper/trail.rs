//! The last stops of the stretch that is being walked. They are shown above the present one, and going back to them
//! takes no replay.

use std::collections::VecDeque;
use std::rc::Rc;

use super::place::Stop;

const MAX_STOPS: usize = 256;
const MAX_WEIGHT: usize = 1 << 19;

#[derive(Default)]
pub struct Trail {
    stops: VecDeque<(Rc<Stop>, usize)>,
    weight: usize,
}

impl Trail {
    pub fn push(&mut self, stop: Rc<Stop>) {
        let weight = stop.weight();
        self.weight += weight;
        while (self.stops.len() >= MAX_STOPS || self.weight > MAX_WEIGHT)
            && let Some((_, oldest)) = self.stops.pop_front()
        {
            self.weight -= oldest;
        }
        self.stops.push_back((stop, weight));
    }

    pub fn clear(&mut self) {
        *self = Trail::default();
    }

    /// Oldest first.
    pub fn stops(&self) -> impl DoubleEndedIterator<Item = &Rc<Stop>> {
        self.stops.iter().map(|(stop, _)| stop)
    }
}
