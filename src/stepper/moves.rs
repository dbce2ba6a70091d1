//! What the keys ask for. A move either ends at a stop, or leaves the screen as it was.

use std::rc::Rc;

use super::Stepper;
use super::place::{Place, Stop};
use super::replay::Halt;
use super::scene::Scene;
use crate::command::makers_named;
use crate::language::View;
use crate::machine::Machine;
use crate::syntax::{Fault, Severity};
use crate::term::Symbol;
use crate::trace::Then;

#[derive(Clone)]
pub enum Move {
    Forward,
    Back,
    First,
    Last,
    To(u64),
    Over,
    Out,
    Find(Quest),
    /// Takes the result with this index.
    Choose(usize),
    Show(View),
    /// Opens a sugar, or closes it if it is open.
    Toggle(String),
}

#[derive(Clone)]
pub struct Quest {
    pub text: String,
    /// Whether the text names a sugar, a rule or a function, and is not to be looked for in the terms.
    pub is_a_name: bool,
    pub is_backward: bool,
}

/// A stop, in terms that mean something in every view.
#[derive(Clone, Copy, Default)]
pub struct Anchor {
    place: Place,
    core_steps: u64,
    view: Option<View>,
}

impl Stepper<'_> {
    pub(super) fn make(&mut self, asked: Move) {
        let (setup, view) = (self.replay.setup, self.replay.view);
        let keeps_anchor = matches!(asked, Move::Show(_) | Move::Toggle(_));
        let goes_far = matches!(asked, Move::Last | Move::To(_));
        let mut moved = self.carry_out(asked);
        if goes_far && moved.as_ref().is_err_and(|fault| fault.severity == Severity::Interrupted) {
            self.message = "interrupted".to_owned();
            moved = self.stay_near();
        }
        match moved {
            Ok(()) => self.settle(keeps_anchor),
            Err(fault) => {
                self.replay.change(setup, view);
                self.complain(&fault);
            }
        }
        self.fill_panel();
    }

    pub(super) fn complain(&mut self, fault: &Fault) {
        self.replay.setup.limits.signal.clear();
        self.message = [&fault.message].into_iter().chain(&fault.notes).cloned().collect::<Vec<_>>().join("; ");
    }

    fn settle(&mut self, keeps_anchor: bool) {
        let Some(scene) = Scene::of(&self.replay) else { return };
        if !keeps_anchor {
            let Stop { place, core_steps, .. } = **scene.stop();
            self.anchor = Anchor { place, core_steps, view: Some(self.replay.view) };
        }
        self.has_seen_the_end |= scene.is_the_end && self.failure_to_desugar().is_none();
        (self.scene, self.panes) = (Some(scene), Default::default());
    }

    /// Brings the machine to the stop that is on the screen, which an interrupted or fruitless move has left.
    pub(super) fn come_back(&mut self) -> Result<Rc<Stop>, Fault> {
        self.replay.go(self.scene.as_ref().map_or(Place::default(), |scene| scene.stop().place))?;
        Ok(self.replay.stop().expect("every run has a stop").clone())
    }

    /// After an interrupt: goes to the last stop of the stretch that the run had come to, if it has one.
    fn stay_near(&mut self) -> Result<(), Fault> {
        self.replay.setup.limits.signal.clear();
        let (reached, mut last) = (self.replay.place(), None);
        self.replay.enter(reached)?;
        while let Some(stop) = self.replay.advance(reached)?.filter(|stop| stop.place <= reached) {
            last = Some(stop.place);
        }
        self.replay.go(last.ok_or_else(|| Fault::invalid("interrupted"))?)
    }

    fn carry_out(&mut self, asked: Move) -> Result<(), Fault> {
        match asked {
            Move::First => self.replay.go(Place::default()),
            Move::Last => self.replay.last(),
            Move::To(total) => self.go_to(total),
            Move::Back => {
                let here = self.scene.as_ref().map_or(Place::default(), |scene| scene.stop().place);
                let place = self.replay.previous_stop(here, |_| true)?;
                self.replay.go(place.ok_or_else(|| Fault::invalid("this is the first step"))?)
            }
            Move::Forward => {
                self.set_out()?;
                self.replay.advance(Place::NEVER).map(drop)
            }
            Move::Over => self.finish_form(0),
            Move::Out => self.finish_form(1),
            Move::Choose(result) => self.choose(result),
            Move::Find(quest) if quest.is_a_name => self.run_to(&quest),
            Move::Find(quest) => self.search(&quest),
            Move::Show(view) => self.show(view),
            Move::Toggle(name) => self.toggle(name),
        }
    }

    /// Makes ready to leave the present stop. A branch that has not been settled takes its first result.
    fn set_out(&mut self) -> Result<Rc<Stop>, Fault> {
        let stop = self.come_back()?;
        if self.replay.is_the_end(&stop) {
            return Err(Fault::invalid("this is the end of the run"));
        }
        if matches!(stop.then, Then::Branches) && self.replay.chosen == self.replay.choices.len() {
            self.replay.choose(0);
        }
        Ok(stop)
    }

    fn choose(&mut self, result: usize) -> Result<(), Fault> {
        let count = self.scene.as_ref().map_or(0, |scene| scene.results.len());
        if count == 0 {
            return Err(Fault::invalid("there is nothing to choose at this step"));
        }
        if result >= count {
            return Err(Fault::invalid(format!("expected a number from 1 to {count}")));
        }
        self.come_back()?;
        self.has_seen_the_end &= self.replay.choices.get(self.replay.chosen) == Some(&result);
        self.replay.choose(result);
        self.replay.advance(Place::NEVER).map(drop)
    }

    fn go_to(&mut self, total: u64) -> Result<(), Fault> {
        let place = self.replay.place_after(total)?;
        self.replay.go(place)?;
        let stop = self.replay.stop().expect("every run has a stop");
        self.message = match self.replay.total(stop.place) {
            reached if reached > total => format!("step {total} is not shown in this view; this is the next that is"),
            reached if reached < total && self.replay.is_the_end(stop) => format!("the run ends before step {total}"),
            reached if reached < total => format!("the run branches before step {total}"),
            _ => String::new(),
        };
        Ok(())
    }

    /// Runs until the redex has its value, or the form that is so many layers around it.
    fn finish_form(&mut self, layers: usize) -> Result<(), Fault> {
        let stop = self.set_out()?;
        // A read is no step, so it is over at the next stop.
        let is_short = stop.ending().is_some() || (stop.is_at_a_read && layers == 0);
        let place = if is_short { stop.place } else { self.replay.place_outside(layers)? };
        self.replay.go(place.max(stop.place.next()))
    }

    fn search(&mut self, Quest { text, is_backward, .. }: &Quest) -> Result<(), Fault> {
        let here = self.come_back()?.place;
        if *is_backward {
            let place = self.replay.previous_stop(here, |stop| stop.mentions(text))?;
            return self.replay.go(place.ok_or_else(|| Fault::invalid(format!("no earlier step has `{text}`")))?);
        }
        if self.replay.next_stop(|stop| stop.mentions(text))? {
            return Ok(());
        }
        self.barred(format!("no later step has `{text}`"))
    }

    fn run_to(&mut self, Quest { text, is_backward, .. }: &Quest) -> Result<(), Fault> {
        let (here, name, setup) = (self.come_back()?, Symbol::new(text), self.replay.setup);
        let private = setup.language.spellings.private.map(|prefix| Symbol::new(&format!("{prefix}{name}")));
        let is_a_use = |machine: &Machine| {
            let cause = machine.next_cause().map(|cause| cause.name(setup));
            cause == Some(name) || (cause.is_some() && cause == private) || machine.is_headed_by(name)
        };
        if *is_backward {
            let place = self.replay.previous_step(here.place, is_a_use)?;
            let place = place.ok_or_else(|| Fault::invalid(format!("`{name}` is not used before this")))?;
            self.note_if_hidden(place, name, Self::go_to_or_before)
        } else {
            let none = format!("`{name}` is not used after this");
            if self.replay.is_the_end(&here) {
                return Err(Fault::invalid(none));
            }
            match self.replay.next_step(is_a_use)? {
                (Halt::Found, place) => self.note_if_hidden(place, name, Self::go_to_or_after),
                _ => self.replay.last().and_then(|()| self.barred(none)),
            }
        }
    }

    fn note_if_hidden(
        &mut self,
        place: Place,
        name: Symbol,
        go: fn(&mut Self, Place) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        go(self, place)?;
        if self.replay.place() != place {
            self.message = format!("`{name}` is used at step {}, which this view hides", self.replay.total(place));
        }
        Ok(())
    }

    /// A quest has come as far as it can. At a branch it waits for a choice, and at the end it has failed.
    fn barred(&mut self, failure: String) -> Result<(), Fault> {
        if self.replay.stop().is_some_and(|stop| self.replay.is_the_end(stop)) {
            return Err(Fault::invalid(failure));
        }
        self.message = "the run branches first; choose, and n goes on".to_owned();
        Ok(())
    }

    /// Goes to the term before the step at a place, past any reads; or to the next stop, if that is hidden.
    fn go_to_or_after(&mut self, place: Place) -> Result<(), Fault> {
        self.replay.go(place)?;
        while self.replay.place() == place && self.replay.stop().is_some_and(|stop| stop.is_at_a_read) {
            self.replay.advance(Place::NEVER)?;
        }
        Ok(())
    }

    fn go_to_or_before(&mut self, place: Place) -> Result<(), Fault> {
        self.go_before(place.with_all_its_reads())
    }

    fn go_before(&mut self, place: Place) -> Result<(), Fault> {
        let before = self.replay.previous_stop(place, |_| true)?;
        self.replay.go(before.unwrap_or_default())
    }

    fn show(&mut self, view: View) -> Result<(), Fault> {
        self.replay.change(self.replay.setup, view);
        self.go_to_anchor()?;
        self.failure_to_desugar().map_or(Ok(()), |fault| Err(Fault::invalid(&fault.message)))
    }

    /// A form that has no core view may still run, so this is no end of the run in other views.
    fn failure_to_desugar(&self) -> Option<&Fault> {
        let is_of_the_view = self.replay.view == View::Core && self.first_view != View::Core;
        self.replay.stop().filter(|_| is_of_the_view && self.replay.running.is_none())?.ending()?.as_ref().err()
    }

    fn go_to_anchor(&mut self) -> Result<(), Fault> {
        let (Anchor { mut place, core_steps, view }, now) = (self.anchor, self.replay.view);
        if (view == Some(View::Core)) != (now == View::Core) {
            place = self.replay.place_in_core(place.form, core_steps)?;
        }
        self.go_before(place.next())
    }

    fn toggle(&mut self, name: String) -> Result<(), Fault> {
        let mut setup = self.replay.setup.with_limits(self.replay.setup.limits.clone());
        if let Some(index) = setup.opened.iter().position(|open| open.text() == name) {
            setup.opened.remove(index);
        } else {
            setup.opened.extend(makers_named(&setup, self.replay.program, &[name])?);
        }
        self.replay.change(self.setups.push_get(Box::new(setup)), self.replay.view);
        self.go_to_anchor()
    }
}
