//! Looking for some text in the terms, or for a use of a sugar, a rule or a function.

use super::Stepper;
use super::place::RunPosition;
use super::replay::ReplayEnd;
use crate::machine::Machine;
use crate::syntax::Diagnostic;
use crate::term::Symbol;

#[derive(Clone)]
pub struct SearchQuery {
    pub text: String,
    /// Whether the text names a sugar, a rule or a function, and is not to be looked for in the terms.
    pub is_a_name: bool,
    pub is_backward: bool,
}

impl Stepper<'_> {
    pub(super) fn find(&mut self, search: &SearchQuery) -> Result<(), Diagnostic> {
        if search.is_a_name { self.run_to(search) } else { self.search(search) }
    }

    fn search(&mut self, SearchQuery { text, is_backward, .. }: &SearchQuery) -> Result<(), Diagnostic> {
        let (here, cx) = (self.come_back()?.place, self.replay.cx);
        if *is_backward {
            let place = self.replay.previous_stop(here, |stop| stop.mentions(cx, text))?;
            return self.replay.go(place.ok_or_else(|| Diagnostic::invalid(format!("no earlier step has `{text}`")))?);
        }
        if self.replay.next_stop(|stop| stop.mentions(cx, text))? {
            return Ok(());
        }
        self.barred(format!("no later step has `{text}`"))
    }

    fn run_to(&mut self, SearchQuery { text, is_backward, .. }: &SearchQuery) -> Result<(), Diagnostic> {
        let (here, name, cx) = (self.come_back()?, Symbol::new(text), self.replay.cx);
        let private = cx.language.spellings.private.map(|prefix| Symbol::new(&format!("{prefix}{name}")));
        let is_a_use = |machine: &Machine| {
            let cause = machine.next_cause().map(|cause| cause.name(cx));
            cause == Some(name)
                || (cause.is_some() && cause == private)
                || machine.call().is_some_and(|call| call.is_headed_by(name))
        };
        if *is_backward {
            let place = self.replay.previous_step(here.place, is_a_use)?;
            let place = place.ok_or_else(|| Diagnostic::invalid(format!("`{name}` is not used before this")))?;
            self.note_if_hidden(place, name, Self::go_to_or_before)
        } else {
            let none = format!("`{name}` is not used after this");
            if self.replay.is_the_end(&here) {
                return Err(Diagnostic::invalid(none));
            }
            match self.replay.next_step(is_a_use)? {
                (ReplayEnd::Found, place) => self.note_if_hidden(place, name, Self::go_to_or_after),
                _ => self.replay.last().and_then(|()| self.barred(none)),
            }
        }
    }

    fn note_if_hidden(
        &mut self,
        place: RunPosition,
        name: Symbol,
        go: fn(&mut Self, RunPosition) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        go(self, place)?;
        if self.replay.place() != place {
            self.message = format!("`{name}` is used at step {}, which this view hides", self.replay.total(place));
        }
        Ok(())
    }

    /// A search has come as far as it can. At a branch it waits for a choice, and at the end it has failed.
    fn barred(&mut self, failure: String) -> Result<(), Diagnostic> {
        if self.replay.stop().is_some_and(|stop| self.replay.is_the_end(stop)) {
            return Err(Diagnostic::invalid(failure));
        }
        self.message = "the run branches first; choose, and n goes on".to_owned();
        Ok(())
    }

    /// Goes to the term before the step at a place, past any reads; or to the next stop, if that is hidden.
    fn go_to_or_after(&mut self, place: RunPosition) -> Result<(), Diagnostic> {
        self.replay.go(place)?;
        while self.replay.place() == place && self.replay.stop().is_some_and(|stop| stop.is_at_a_read) {
            self.replay.advance(RunPosition::NEVER)?;
        }
        Ok(())
    }

    fn go_to_or_before(&mut self, place: RunPosition) -> Result<(), Diagnostic> {
        let before = self.replay.previous_stop(place.with_all_its_reads(), |_| true)?;
        self.replay.go(before.unwrap_or_default())
    }
}
