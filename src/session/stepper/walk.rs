//! Walking from one stop to the next, across stretches and forms.

use std::rc::Rc;
use std::sync::atomic::Ordering;

use super::place::{RunPosition, Stop, frozen, picture};
use super::replay::{Replay, ReplayEnd};
use super::trail::Trail;
use crate::semantics::Region;
use crate::syntax::{Diagnostic, Severity};
use crate::term::Term;
use crate::trace::{Arrival, WalkStatus, Walker, Wanted};

impl Replay<'_> {
    /// The stop that the machine is at.
    pub fn stop(&self) -> Option<&Rc<Stop>> {
        self.trail.stops().next_back()
    }

    pub fn is_the_end(&self, stop: &Stop) -> bool {
        stop.ending().is_some_and(|ending| ending.is_err() || stop.place.form + 1 == self.program.len())
    }

    /// Makes ready to walk the stretch that holds a place; or if the run does not get so far, its last.
    pub(super) fn enter(&mut self, mut place: RunPosition) -> Result<(), Diagnostic> {
        loop {
            let start = RunPosition::at(place.form, self.stretches.start(place.steps));
            self.rewind(|one| one.place <= start)?;
            let has_to_run = self.place() != start;
            if self.hurry(start, u64::MAX, None)? == ReplayEnd::Barred {
                place = self.place();
                continue;
            }
            if self.running.is_some() {
                if has_to_run {
                    self.save();
                }
                self.start_stretch();
            }
            return Ok(());
        }
    }

    fn start_stretch(&mut self) {
        let (until, allowed) = (self.stretches.end(self.place().steps), self.allowed());
        self.trail.clear();
        if let Some(running) = &mut self.running {
            running.until = until;
            running.walker.start_afresh(self.view, until.min(allowed));
        }
    }

    /// The next stop. There is none at the end or at an unsettled branch, where the run stays; nor once it is known
    /// that none comes before `bound`.
    pub(super) fn advance(&mut self, bound: RunPosition) -> Result<Option<Rc<Stop>>, Diagnostic> {
        match self.stop().cloned() {
            Some(stop) if self.is_the_end(&stop) => return Ok(None),
            Some(stop) if stop.ending().is_some() => self.end_form(),
            Some(stop) if matches!(stop.then, WalkStatus::Branches) && !self.follow_choice() => return Ok(None),
            _ => {}
        }
        // The stops before a long run of unselected steps stay on the screen, and that run is still one step.
        let mut passed: Option<(Trail, Arrival)> = None;
        loop {
            if self.running.is_none() {
                self.trail.clear();
                passed = None;
                if self.place() >= bound {
                    return Ok(None);
                }
                // A checkpoint keeps older cells alive and their names in use, so each walk of a form must have one.
                self.save();
            }
            let mut arrival = self.arrive();
            self.cx.limits.signal.poll().inspect_err(|_| self.trail.clear())?;
            self.progress.store(self.total(self.place()), Ordering::Relaxed);
            self.output.push(&arrival.output);
            self.output.push(&arrival.remarks);
            if let Some((trail, earlier)) = passed.take() {
                let (output, remarks) = (earlier.output + &arrival.output, earlier.remarks + &arrival.remarks);
                (self.trail, arrival) = (trail, Arrival { rule: earlier.rule, output, remarks, ..arrival });
            }
            let place = self.place();
            let ends_a_stretch = place.steps < self.allowed()
                && self.running.as_ref().is_some_and(|running| place.steps == running.until);
            match &arrival.then {
                WalkStatus::Ends(Err(error))
                    if ends_a_stretch && error.severity == Severity::Limit && self.can_step() =>
                {
                    let region = self.running.as_ref().map(|running| running.walker.machine.region());
                    passed = (region != Some(Region::Stepped)).then(|| (std::mem::take(&mut self.trail), arrival));
                    self.save_if_due();
                    self.start_stretch();
                    if place.with_all_its_reads() >= bound {
                        return Ok(None);
                    }
                }
                WalkStatus::Ends(Ok(_)) if arrival.shown.is_none() && self.form + 1 < self.program.len() => {
                    self.end_form()
                }
                _ => return Ok(Some(self.stop_at(arrival))),
            }
        }
    }

    /// The last stop before `end`, if there is one in its stretch or the one before.
    pub fn stop_near(&mut self, end: RunPosition) -> Result<Option<RunPosition>, Diagnostic> {
        self.enter(RunPosition::at(end.form, end.steps.saturating_sub(self.stretches.1)))?;
        self.last_stop_before(end, |_| true)
    }

    /// Walks on to `end`, and gives the last stop on the way that is wanted.
    pub(super) fn last_stop_before(
        &mut self,
        end: RunPosition,
        is_wanted: impl Fn(&Stop) -> bool,
    ) -> Result<Option<RunPosition>, Diagnostic> {
        let mut found = None;
        while let Some(stop) = self.advance(end)?.filter(|stop| stop.place < end) {
            found = is_wanted(&stop).then_some(stop.place).or(found);
            if stop.place.next() == end {
                break;
            }
        }
        Ok(found)
    }

    fn arrive(&mut self) -> Arrival {
        let begun = if self.running.is_none() { self.begin_form(Some(self.view)) } else { Ok(()) };
        self.running.as_mut().map(|running| running.walker.advance()).unwrap_or_else(|| Arrival {
            rule: None,
            output: String::new(),
            remarks: String::new(),
            shown: None,
            then: WalkStatus::Ends(begun.map(|()| None)),
        })
    }

    fn can_step(&self) -> bool {
        self.running.as_ref().is_some_and(|running| running.walker.machine.next_cause().is_some())
    }

    fn stop_at(&mut self, Arrival { rule, output, remarks, shown, then }: Arrival) -> Rc<Stop> {
        let walker = self.running.as_ref().map(|running| &running.walker);
        let machine = walker.map(|walker| &walker.machine);
        let term = match (&shown, &then) {
            (None, WalkStatus::Branches) => walker.and_then(hidden_term),
            _ => shown.as_ref().map(|shown| picture(self.cx, &shown.term)),
        };
        let then = match (then, machine) {
            (WalkStatus::Branches, Some(machine)) if machine.results() == 0 => {
                let error = Diagnostic::new(Severity::Failed, "this branch has no outcome");
                WalkStatus::Ends(Err(error.at(machine.span(), "the rule for this has no results")))
            }
            (WalkStatus::Ends(Err(error)), _) => {
                WalkStatus::Ends(Err(error.or_at(self.program[self.form].1, "while evaluating this")))
            }
            (then, _) => then,
        };
        let place = self.place();
        let stop = Rc::new(Stop {
            place: self.stop().map_or(place, |last| last.place.next().max(place)),
            // The step that followed the last shown term is not known, if that was in another stretch.
            rule: rule.filter(|_| self.stop().is_some()),
            outline: shown.as_ref().and_then(|shown| shown.outline),
            term,
            store: shown
                .iter()
                .flat_map(|shown| &shown.store)
                .map(|(name, content)| (*name, frozen(content)))
                .collect(),
            output: output + &remarks,
            core_steps: machine.map_or(0, |machine| machine.core_steps()),
            next: machine.and_then(|machine| Some((machine.next_cause()?, machine.span()))),
            is_at_a_read: walker.is_some_and(Walker::is_at_a_read),
            then,
        });
        self.trail.push(stop.clone());
        stop
    }
}

/// A branch must be shown, though the view would hide it.
fn hidden_term(walker: &Walker) -> Option<(Term, Option<Vec<u32>>)> {
    Some(picture(walker.machine.cx, &walker.side_printer().state(&walker.machine, Wanted::Any).ok()??.term))
}
