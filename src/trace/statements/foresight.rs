//! Whether an object stays as it is until a loop over it has ended. The run is made that far, and then undone.

use std::cell::Cell;
use std::rc::Rc;

use hashbrown::HashMap;

use crate::language::View;
use crate::machine::{Machine, ObservedStep, Observer, Pause};
use crate::term::Term;

/// An object is taken to change in a loop that has more steps to go than this.
const MAX_STEPS: u64 = 1 << 18;

/// By an object's address and the depth of its loop.
#[derive(Default)]
pub struct Foreseen(HashMap<(usize, usize), Forecast>);

struct Forecast {
    /// Keeps the address from being used again.
    _object: Term,
    is_unchanged: bool,
    /// The count of steps up to which this holds.
    until: u64,
}

impl Foreseen {
    /// The loop has `depth` layers around it, and the machine has paused before a step.
    pub fn is_unchanged(&mut self, machine: &mut Machine, object: &Term, depth: usize) -> bool {
        let Some(address) = object.address().filter(|_| machine.results() == 1) else { return false };
        self.0.retain(|_, forecast| machine.steps < forecast.until);
        self.0.entry((address, depth)).or_insert_with(|| forecast(machine, object, depth)).is_unchanged
    }

    pub fn is_known_unchanged(&self, object: &Term, depth: usize) -> bool {
        object.address().and_then(|address| self.0.get(&(address, depth))).is_some_and(|known| known.is_unchanged)
    }
}

fn forecast(machine: &mut Machine, object: &Term, depth: usize) -> Forecast {
    let (snapshot, start) = (machine.snapshot(), machine.steps);
    let mut cx = machine.cx.with_limits(machine.cx.limits.clone());
    cx.services = cx.services.looking_ahead();
    let world = cx.world.save();
    let heap = snapshot.heap(world.roots());
    let (has_changed, mut has_ended, mut until) = (Rc::new(Cell::new(false)), false, start);
    if let Ok(mut ahead) = snapshot.machine(&cx, View::Mixed) {
        let (watched, flag) = (object.clone(), has_changed.clone());
        let hear = move |step: &ObservedStep| flag.set(flag.get() || step.changed.iter().any(|one| one.same(&watched)));
        (ahead.selection, ahead.observer) = (None, Some(Observer { until: u64::MAX, hear: Box::new(hear) }));
        (ahead.assigned, ahead.extents.least_left) = (Some(Vec::new()), None);
        while !has_ended && ahead.steps < start + MAX_STEPS {
            let pause = cx.limits.signal.poll().and_then(|()| ahead.run(1));
            let has_left = ahead.extents.least_left.is_some_and(|least| least <= depth);
            has_ended = has_left || matches!(pause, Ok(Pause::Value(_) | Pause::Raised(..) | Pause::Stuck(_)));
            if !matches!(pause, Ok(Pause::Step)) {
                break;
            }
        }
        until = ahead.steps;
    }
    cx.world.restore(&world);
    heap.restore();
    Forecast { _object: object.clone(), is_unchanged: has_ended && !has_changed.get(), until: until.max(start + 1) }
}
