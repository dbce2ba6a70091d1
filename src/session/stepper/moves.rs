//! What the keys ask for. A move either ends at a stop, or leaves the screen as it was.

use std::rc::Rc;

use super::Stepper;
use super::place::{RunPosition, Stop};
use super::scene::StopView;
use super::search::SearchQuery;
use crate::language::View;
use crate::rewrite::GlobalContext;
use crate::session::command::{advice_for_definitions, makers_named};
use crate::syntax::{Diagnostic, Severity};
use crate::trace::{OutlineEntry, WalkStatus};

#[derive(Clone)]
pub enum Move {
    Forward,
    Back,
    First,
    Last,
    To(u64),
    Over,
    Out,
    Find(SearchQuery),
    /// Takes the result with this index.
    Choose(usize),
    Show(View),
    /// Opens a sugar, or closes it if it is open.
    Toggle(String),
}

/// A stop, in terms that mean something in every view.
#[derive(Clone, Copy, Default)]
pub struct Anchor {
    place: RunPosition,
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
        let (cx, view) = (self.replay.cx, self.replay.view);
        let (is_first, goes_far) = (matches!(asked, Move::First), matches!(asked, Move::Last | Move::To(_)));
        let mut moved = self.carry_out(asked);
        if goes_far && moved.as_ref().is_err_and(|error| error.severity == Severity::Interrupted) {
            self.message = "interrupted".to_owned();
            moved = self.stay_near();
        }
        if let Err(error) = moved {
            if !std::ptr::eq(cx, self.replay.cx) || view != self.replay.view {
                self.replay.change(cx, view);
            }
            self.complain(&error);
            return false;
        }
        self.scene = StopView::of(&self.replay);
        let is_the_end = self.scene.as_ref().is_some_and(|scene| scene.is_the_end);
        if is_first
            && is_the_end
            && self.replay.stop().is_some_and(|stop| stop.term.is_none() && matches!(stop.ending(), Some(Ok(_))))
        {
            self.message = advice_for_definitions(cx, self.replay.program).unwrap_or_default();
        }
        self.has_seen_the_end |= is_the_end && self.failure_to_desugar().is_none();
        true
    }

    pub(super) fn complain(&mut self, error: &Diagnostic) {
        self.replay.cx.limits.signal.clear();
        self.message = error.on_one_line();
    }

    fn place(&self) -> RunPosition {
        self.scene.as_ref().map_or(RunPosition::default(), |scene| scene.stop().place)
    }

    /// Brings the machine to the stop that is on the screen, which it may have left.
    pub(super) fn come_back(&mut self) -> Result<Rc<Stop>, Diagnostic> {
        self.replay.go(self.place())?;
        Ok(self.replay.stop().expect("every run has a stop").clone())
    }

    /// After an interrupt: goes to a stop near where the run had come to, if there is one.
    fn stay_near(&mut self) -> Result<(), Diagnostic> {
        self.replay.cx.limits.signal.clear();
        let near = self.replay.stop_near(self.replay.place().next())?;
        self.replay.go(near.ok_or_else(|| Diagnostic::invalid("interrupted"))?)
    }

    fn carry_out(&mut self, asked: Move) -> Result<(), Diagnostic> {
        match asked {
            Move::First => self.replay.go(RunPosition::default()),
            Move::Last => self.replay.last(),
            Move::To(total) => self.go_to(total),
            Move::Back => {
                let place = self.replay.previous_stop(self.place(), |_| true)?;
                self.replay.go(place.ok_or_else(|| Diagnostic::invalid("this is the first step"))?)
            }
            Move::Forward => {
                self.set_out()?;
                self.replay.advance(RunPosition::NEVER).map(drop)
            }
            Move::Over => self.finish_form(0),
            Move::Out => self.finish_form(1),
            Move::Choose(result) => self.choose(result),
            Move::Find(search) => self.find(&search),
            Move::Show(view) => self.show(view),
            Move::Toggle(name) => self.toggle(name),
        }
    }

    /// Makes ready to leave the present stop. A branch that has not been settled takes its first result.
    fn set_out(&mut self) -> Result<Rc<Stop>, Diagnostic> {
        let stop = self.come_back()?;
        if self.replay.is_the_end(&stop) {
            return Err(Diagnostic::invalid("this is the end of the run"));
        }
        if matches!(stop.then, WalkStatus::Branches) && self.replay.chosen == self.replay.choices.len() {
            self.replay.choose(0);
        }
        Ok(stop)
    }

    fn choose(&mut self, result: usize) -> Result<(), Diagnostic> {
        let count = self.scene.as_ref().map_or(0, |scene| scene.results.len());
        if count == 0 {
            return Err(Diagnostic::invalid("there is nothing to choose at this step"));
        }
        if result >= count {
            return Err(Diagnostic::invalid(format!("expected a number from 1 to {count}")));
        }
        self.come_back()?;
        self.has_seen_the_end &= self.replay.choices.get(self.replay.chosen) == Some(&result);
        self.replay.choose(result);
        self.replay.advance(RunPosition::NEVER).map(drop)
    }

    fn go_to(&mut self, total: u64) -> Result<(), Diagnostic> {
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
    fn finish_form(&mut self, layers: usize) -> Result<(), Diagnostic> {
        let stop = self.set_out()?;
        if let Some(entry) = stop.outline {
            return self.finish_call(entry, layers);
        }
        // A read is no step, so it is over at the next stop.
        let is_short = stop.ending().is_some() || (stop.is_at_a_read && layers == 0);
        let place = if is_short { stop.place } else { self.replay.place_outside(layers)? };
        self.replay.go(place.max(stop.place.next()))
    }

    /// In an outline: goes on to the result of the present call, or of the call that is so many levels around it.
    fn finish_call(&mut self, here: OutlineEntry, levels: usize) -> Result<(), Diagnostic> {
        let is_outside = |there: OutlineEntry| there.level + levels < here.level + usize::from(there.is_result);
        let is_short = here.is_result && levels == 0;
        self.replay
            .next_stop(|stop| is_short || stop.outline.is_none_or(is_outside) || stop.ending().is_some())
            .map(drop)
    }

    fn show(&mut self, view: View) -> Result<(), Diagnostic> {
        let mut cx = self.replay.cx;
        let language = if view == View::Core { &self.language } else { &self.contexts[0].language };
        if !Rc::ptr_eq(language, &cx.language) {
            let other = GlobalContext { language: language.clone(), ..cx.with_limits(cx.limits.clone()) };
            cx = self.contexts.push_get(Box::new(other));
        }
        self.replay.change(cx, view);
        self.go_to_anchor()?;
        self.failure_to_desugar().map_or(Ok(()), |error| Err(Diagnostic::invalid(&error.message)))
    }

    /// A form that has no core view may still run, so this is no end of the run in other views.
    fn failure_to_desugar(&self) -> Option<&Diagnostic> {
        let is_of_the_view = self.replay.view == View::Core && self.first_view != View::Core;
        self.replay.stop().filter(|_| is_of_the_view && self.replay.running.is_none())?.ending()?.as_ref().err()
    }

    fn go_to_anchor(&mut self) -> Result<(), Diagnostic> {
        let (Anchor { mut place, core_steps, view }, now) = (self.anchor, self.replay.view);
        if (view == Some(View::Core)) != (now == View::Core) {
            place = self.replay.place_in_core(place.form, core_steps)?;
        }
        // A view may show nothing for millions of steps, and to find that out would take long.
        let near = self.replay.stop_near(place.next())?;
        if near.is_none() && place.steps > 0 {
            self.message = "this view shows no step near that one".to_owned();
        }
        self.replay.go(near.unwrap_or(RunPosition::at(place.form, 0)))
    }

    fn toggle(&mut self, name: String) -> Result<(), Diagnostic> {
        let mut cx = self.replay.cx.with_limits(self.replay.cx.limits.clone());
        if let Some(index) = cx.opened.iter().position(|open| open.text() == name) {
            cx.opened.remove(index);
        } else {
            cx.opened.extend(makers_named(&cx, self.replay.program, &[name])?);
        }
        self.replay.change(self.contexts.push_get(Box::new(cx)), self.replay.view);
        self.go_to_anchor()
    }
}
