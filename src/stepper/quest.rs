//! Looking for some text in the terms, or for a use of a sugar, a rule or a function.

use super::Stepper;
use super::place::Place;
use super::replay::Halt;
use crate::machine::Machine;
use crate::syntax::Fault;
use crate::term::Symbol;

#[derive(Clone)]
pub struct Quest {
    pub text: String,
    /// Whether the text names a sugar, a rule or a function, and is not to be looked for in the terms.
    pub is_a_name: bool,
    pub is_backward: bool,
}

impl Stepper<'_> {
    pub(super) fn find(&mut self, quest: &Quest) -> Result<(), Fault> {
        if quest.is_a_name { self.run_to(quest) } else { self.search(quest) }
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
        let before = self.replay.previous_stop(place.with_all_its_reads(), |_| true)?;
        self.replay.go(before.unwrap_or_default())
    }
}
