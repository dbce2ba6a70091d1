//! Finding stops. Whatever can be decided without reading terms back is, since that is far quicker.

use super::place::{RunPosition, Stop};
use super::replay::{Replay, ReplayEnd, Watch};
use crate::machine::Machine;
use crate::syntax::Diagnostic;

impl Replay<'_> {
    /// Goes to the first stop at or after a place, or as far as the run goes.
    pub fn go(&mut self, place: RunPosition) -> Result<(), Diagnostic> {
        let stretch = |place: RunPosition| (place.form, self.stretches.start(place.steps));
        if !self.stop().is_some_and(|stop| stop.place <= place && stretch(stop.place) == stretch(place)) {
            self.enter(place)?;
        }
        while self.stop().is_none_or(|stop| stop.place < place) && self.advance(RunPosition::NEVER)?.is_some() {}
        Ok(())
    }

    /// Goes to the end, or to the first branch that has not been settled.
    pub fn last(&mut self) -> Result<(), Diagnostic> {
        self.go(RunPosition::NEVER)
    }

    /// The place that so many steps lead to, over all forms; or as far as the run goes.
    pub fn place_after(&mut self, total: u64) -> Result<RunPosition, Diagnostic> {
        self.rewind(|one| one.total < total)?;
        self.hurry(RunPosition::NEVER, total, None)?;
        let form = self.starts.partition_point(|&start| start < total).saturating_sub(1);
        Ok(RunPosition::at(form, total - self.starts[form]).min(self.place().with_all_its_reads()))
    }

    /// The first place in a form that so many steps of the core's rules lead to.
    pub fn place_in_core(&mut self, form: usize, core_steps: u64) -> Result<RunPosition, Diagnostic> {
        let least = RunPosition::at(form, core_steps);
        self.rewind(|one| one.place <= least)?;
        if self.hurry(least, u64::MAX, None)? == ReplayEnd::Arrived {
            let watch = &mut |_, machine: &Machine| machine.core_steps() >= core_steps;
            self.hurry(RunPosition::at(form + 1, 0), u64::MAX, Some(watch))?;
        }
        Ok(self.place_within(form))
    }

    /// Where the run is, or the end of this form if it has left that.
    fn place_within(&self, form: usize) -> RunPosition {
        if self.form > form { self.end_of(form) } else { self.place() }
    }

    fn end_of(&self, form: usize) -> RunPosition {
        RunPosition::at(form, self.starts[form + 1] - self.starts[form])
    }

    /// From the present stop, the place where the form that is so many layers around the redex has its value.
    pub fn place_outside(&mut self, layers: usize) -> Result<RunPosition, Diagnostic> {
        let depth = self.running.as_mut().map_or(0, |running| {
            running.walker.machine.capture();
            running.walker.machine.captured().depth()
        });
        let (form, least) = (self.form, depth.saturating_sub(layers));
        let is_outside = &mut |_, machine: &Machine| machine.captured().depth() < least;
        let watch: Watch = if least > 0 { Some(is_outside) } else { None };
        self.hurry(RunPosition::at(form + 1, 0), u64::MAX, watch)?;
        Ok(self.place_within(form))
    }

    /// From the present stop, the next place before a step that is wanted; or else where the run is barred.
    pub fn next_step(&mut self, is_wanted: impl Fn(&Machine) -> bool) -> Result<(ReplayEnd, RunPosition), Diagnostic> {
        let (here, is_at_a_read) = (self.place(), self.stop().is_some_and(|stop| stop.is_at_a_read));
        if self.stop().is_some_and(|stop| stop.ending().is_some()) {
            self.end_form();
        }
        let watch = &mut |form, machine: &Machine| {
            (is_at_a_read || RunPosition::at(form, machine.steps) > here) && is_wanted(machine)
        };
        Ok((self.hurry(RunPosition::NEVER, u64::MAX, Some(watch))?, self.place()))
    }

    /// The last such place before `end`.
    pub fn previous_step(
        &mut self,
        end: RunPosition,
        is_wanted: impl Fn(&Machine) -> bool,
    ) -> Result<Option<RunPosition>, Diagnostic> {
        let mut end = RunPosition::at(end.form, end.steps);
        while end > RunPosition::default() {
            self.rewind(|one| one.place < end)?;
            let (start, mut found) = (self.place(), None);
            let watch = &mut |form, machine: &Machine| {
                let place = RunPosition::at(form, machine.steps);
                found = Some(place).filter(|&place| place < end && is_wanted(machine)).or(found);
                false
            };
            self.hurry(end, u64::MAX, Some(watch))?;
            if found.is_some() {
                return Ok(found);
            }
            end = start;
        }
        Ok(None)
    }

    /// Walks on to the next stop that is wanted. False if the run is barred first.
    pub fn next_stop(&mut self, is_wanted: impl Fn(&Stop) -> bool) -> Result<bool, Diagnostic> {
        while let Some(stop) = self.advance(RunPosition::NEVER)? {
            if is_wanted(&stop) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The last stop before `end` that is wanted. Each part of the run that is searched is twice as long as the last.
    pub fn previous_stop(
        &mut self,
        mut end: RunPosition,
        is_wanted: impl Fn(&Stop) -> bool,
    ) -> Result<Option<RunPosition>, Diagnostic> {
        let is_known = self.stop().is_some_and(|stop| stop.place == end);
        if let Some(stop) = self.trail.stops().rev().skip(1).find(|stop| is_known && is_wanted(stop)) {
            return Ok(Some(stop.place));
        }
        if self.starts.len() <= end.form {
            self.go(end)?;
            end = end.min(self.place().with_all_its_reads());
        }
        let mut reach = 0;
        while end > RunPosition::default() {
            let last = if end == RunPosition::at(end.form, 0) { self.end_of(end.form - 1) } else { end };
            let first = RunPosition::at(last.form, last.steps.saturating_sub(reach));
            self.enter(first)?;
            let start = self.place().min(RunPosition::at(first.form, self.stretches.start(first.steps)));
            if let Some(found) = self.last_stop_before(end, &is_wanted)? {
                return Ok(Some(found));
            }
            end = if start.steps == 0 { start } else { start.with_all_its_reads() };
            reach = (2 * reach + self.stretches.1).min(u32::MAX.into());
        }
        Ok(None)
    }
}
