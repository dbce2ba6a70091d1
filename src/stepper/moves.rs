//! What the keys ask for. A move either ends at a stop, or leaves the screen as it was.

use std::rc::Rc;

use super::Stepper;
use super::place::{Place, Stop};
use super::quest::Quest;
use super::scene::Scene;
use crate::command::makers_named;
use crate::language::View;
use crate::rewrite::Setup;
use crate::syntax::{Fault, Severity};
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

/// A stop, in terms that mean something in every view.
#[derive(Clone, Copy, Default)]
pub struct Anchor {
    place: Place,
    core_steps: u64,
    view: Option<View>,
}

impl Stepper<'_> {
    pub(super) fn make(&mut self, asked: Move) {
        let keeps_anchor = matches!(asked, Move::Show(_) | Move::Toggle(_));
        let has_moved = match (&asked, &mut self.scene) {
            (Move::Back, Some(scene)) => scene.go_back(),
            (Move::Forward, Some(scene)) => scene.go_forward(),
            _ => false,
        } || self.run_for(asked);
        if let Some(scene) = self.scene.as_ref().filter(|_| has_moved) {
            let Stop { place, core_steps, .. } = **scene.stop();
            self.anchor =
                if keeps_anchor { self.anchor } else { Anchor { place, core_steps, view: Some(self.replay.view) } };
            self.panes = Default::default();
        }
        self.fill_panel();
    }

    /// Makes a move that needs the machine. False if it fails.
    fn run_for(&mut self, asked: Move) -> bool {
        let (setup, view) = (self.replay.setup, self.replay.view);
        let goes_far = matches!(asked, Move::Last | Move::To(_));
        let mut moved = self.carry_out(asked);
        if goes_far && moved.as_ref().is_err_and(|fault| fault.severity == Severity::Interrupted) {
            self.message = "interrupted".to_owned();
            moved = self.stay_near();
        }
        if let Err(fault) = moved {
            if !std::ptr::eq(setup, self.replay.setup) || view != self.replay.view {
                self.replay.change(setup, view);
            }
            self.complain(&fault);
            return false;
        }
        self.scene = Scene::of(&self.replay);
        let is_the_end = self.scene.as_ref().is_some_and(|scene| scene.is_the_end);
        self.has_seen_the_end |= is_the_end && self.failure_to_desugar().is_none();
        true
    }

    pub(super) fn complain(&mut self, fault: &Fault) {
        self.replay.setup.limits.signal.clear();
        self.message = [&fault.message].into_iter().chain(&fault.notes).cloned().collect::<Vec<_>>().join("; ");
    }

    fn place(&self) -> Place {
        self.scene.as_ref().map_or(Place::default(), |scene| scene.stop().place)
    }

    /// Brings the machine to the stop that is on the screen, which it may have left.
    pub(super) fn come_back(&mut self) -> Result<Rc<Stop>, Fault> {
        self.replay.go(self.place())?;
        Ok(self.replay.stop().expect("every run has a stop").clone())
    }

    /// After an interrupt: goes to a stop near where the run had come to, if there is one.
    fn stay_near(&mut self) -> Result<(), Fault> {
        self.replay.setup.limits.signal.clear();
        let near = self.replay.stop_near(self.replay.place().next())?;
        self.replay.go(near.ok_or_else(|| Fault::invalid("interrupted"))?)
    }

    fn carry_out(&mut self, asked: Move) -> Result<(), Fault> {
        match asked {
            Move::First => self.replay.go(Place::default()),
            Move::Last => self.replay.last(),
            Move::To(total) => self.go_to(total),
            Move::Back => {
                let place = self.replay.previous_stop(self.place(), |_| true)?;
                self.replay.go(place.ok_or_else(|| Fault::invalid("this is the first step"))?)
            }
            Move::Forward => {
                self.set_out()?;
                self.replay.advance(Place::NEVER).map(drop)
            }
            Move::Over => self.finish_form(0),
            Move::Out => self.finish_form(1),
            Move::Choose(result) => self.choose(result),
            Move::Find(quest) => self.find(&quest),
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

    fn show(&mut self, view: View) -> Result<(), Fault> {
        let mut setup = self.replay.setup;
        let language = if view == View::Core { &self.language } else { &self.setups[0].language };
        if !Rc::ptr_eq(language, &setup.language) {
            let other = Setup { language: language.clone(), ..setup.with_limits(setup.limits.clone()) };
            setup = self.setups.push_get(Box::new(other));
        }
        self.replay.change(setup, view);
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
        // A view may show nothing for millions of steps, and to find that out would take long.
        let near = self.replay.stop_near(place.next())?;
        if near.is_none() && place.steps > 0 {
            self.message = "this view shows no step near that one".to_owned();
        }
        self.replay.go(near.unwrap_or(Place::at(place.form, 0)))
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
