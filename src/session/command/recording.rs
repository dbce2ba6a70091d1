//! A run as a page shows it. The program is run three times: in the view that was asked for, in the mixed view for the
//! hidden steps, and in the core view. Only the first can fail, or write to standard error.

use std::mem::replace;
use std::rc::Rc;
use std::slice;

use super::afresh::afresh;
use super::choose::advice_for_definitions;
use crate::language::View;
use crate::render::html::{Document, TermTable, Track};
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Limits, Severity, Spanned};
use crate::term::Term;
use crate::trace::{Distance, Engine, Event, Run, Statistics};

/// A further run is given up at any of these: steps, parts of terms looked at, and rows added to the page.
const MAX_STEPS: u64 = 100_000;
const MAX_WORK: usize = 3_000_000;
const MAX_ROWS: usize = 500_000;

/// A further run's expansions may be this deep and this large, and more so for a long program.
const EXPANSION_DEPTH: usize = 500;
const EXPANSION_SIZE: usize = 100_000;

pub struct Recording<'s> {
    pub document: Document<'s>,
    pub run: Run<'s>,
    pub ended: Option<Result<(), Diagnostic>>,
    program: &'s [Spanned<Term>],
    /// How many forms have begun, and how far the run had gone before the last of them.
    begun: usize,
    start: Distance,
    is_within_a_form: bool,
}

impl<'s> Recording<'s> {
    /// What a recording is to be made in.
    pub fn context(cx: &GlobalContext, engine: Engine) -> Result<GlobalContext, Diagnostic> {
        Ok(GlobalContext { drawings: Some(Rc::default()), ..cx.for_engine(engine)? })
    }

    pub fn new(cx: &'s GlobalContext, program: &'s [Spanned<Term>], engine: Engine, view: View) -> Recording<'s> {
        let (document, run) = (Document::new(cx, engine, view), Run::of(cx, program, engine, Some(view)));
        Recording { document, run, ended: None, program, begun: 0, start: Distance::default(), is_within_a_form: false }
    }

    /// Runs on to the next shown term, or the end of a form.
    pub fn advance(&mut self, listener: &mut dyn FnMut(&Event)) {
        let ended = self.record(listener);
        if ended.is_ok() && (self.is_within_a_form || self.begun < self.program.len()) {
            return;
        }
        let Document { cx, story, advice, .. } = &mut self.document;
        story.close(ended.as_ref().err(), gone(&self.run.statistics) - self.start);
        *advice = advice_for_definitions(cx, self.program).filter(|_| ended.is_ok() && !self.run.has_met_a_term);
        self.ended = Some(ended);
    }

    fn record(&mut self, listener: &mut dyn FnMut(&Event)) -> Result<(), Diagnostic> {
        let Document { story, terms, .. } = &mut self.document;
        let next = self.program.get(self.begun).filter(|_| !replace(&mut self.is_within_a_form, true));
        if let Some((_, span)) = next {
            (self.start, self.begun) = (gone(&self.run.statistics), self.begun + 1);
            story.begin_form(*span);
        }
        let sink = &mut |event: Event| {
            story.record(terms, &event);
            listener(&event);
            Ok(())
        };
        next.map_or(Ok(()), |(form, span)| self.run.begin(form, *span, sink))?;
        self.is_within_a_form = self.run.advance(sink)?;
        self.run.walker().into_iter().for_each(|walker| story.note_variables(terms, walker));
        Ok(())
    }

    /// Gives the document the tracks that add to its view: as far as its story, or else empty.
    pub fn set_tracks(&mut self, are_filled: bool) {
        let Document { cx, engine, view, ref mut terms, ref mut story, .. } = self.document;
        let again = Again {
            cx,
            program: &self.program[..self.begun],
            engine,
            steps: self.run.statistics.steps + self.run.walker().map_or(0, |walker| walker.machine.steps),
            error: self.ended.as_ref().and_then(|ended| ended.as_ref().err()),
        };
        if are_filled {
            story.given = 0;
        }
        let mut track = |view| {
            let mut track = if are_filled { again.track(terms, view) } else { Track::new(view) };
            track.shortfall = track.shortfall.clone().filter(|_| self.ended.is_some() || !track.covers(story));
            track
        };
        let has_core = !matches!(view, View::Core | View::Calls);
        let mixed = (has_core && view != View::Mixed && story.hides_steps()).then(|| track(View::Mixed));
        (self.document.core, self.document.mixed) = (has_core.then(|| track(View::Core)), mixed);
    }
}

fn gone(statistics: &Statistics) -> Distance {
    Distance { mixed: statistics.steps, core: statistics.core_steps }
}

/// A run so far, to be made again in another view.
struct Again<'a> {
    cx: &'a GlobalContext,
    program: &'a [Spanned<Term>],
    engine: Engine,
    steps: u64,
    error: Option<&'a Diagnostic>,
}

impl Again<'_> {
    fn track(&self, terms: &mut TermTable, view: View) -> Track {
        let mut track = Track::new(view);
        let error = self.run(terms, &mut track, view).err();
        let is_foreseen = |error: &Diagnostic| {
            self.error.is_some_and(|first| first.message == error.message || error.severity == Severity::Failed)
        };
        track.shortfall = error.filter(|error| !is_foreseen(error)).map(|error| error.message.clone());
        track
    }

    fn run(&self, terms: &mut TermTable, track: &mut Track, view: View) -> Result<(), Diagnostic> {
        if (view, self.engine) == (View::Core, Engine::Standalone) {
            return Err(Diagnostic::invalid("standalone rules do not take the core's steps"));
        }
        let mut cx = afresh(self.cx)?.with_limits(self.limits(view));
        cx.drawings = self.cx.drawings.clone();
        if view == View::Core {
            // A definition's trace starts at the first of the user's forms, and expansion may have left none.
            let sugars = self.cx.language.sugars.iter().chain(self.cx.world.top_level_sugars().map(|(_, one)| one));
            cx.opened.extend(sugars.map(|sugar| sugar.name));
        }
        let cx = &cx;
        let (mut run, work, rows) = (Run::of(cx, self.program, self.engine, Some(view)), terms.work, terms.size());
        self.program.iter().try_for_each(|form| {
            track.begin_form();
            run.program(slice::from_ref(form), &mut |event| {
                track.record(terms, cx, &event);
                let is_too_much = terms.work - work > MAX_WORK || terms.size() - rows > MAX_ROWS;
                if is_too_much {
                    Err(Diagnostic::new(Severity::Limit, "the terms are too large to record"))
                } else {
                    Ok(())
                }
            })
        })
    }

    fn limits(&self, view: View) -> Limits {
        let length: usize = self.program.iter().map(|(_, span)| (span.end - span.start) as usize).sum();
        let limits = self.cx.limits.clone();
        Limits {
            // A search of a tree goes in another order in another view, so it may need more steps.
            steps: limits.steps.min(2 * self.steps + 100).min(MAX_STEPS),
            states: limits.states.saturating_mul(20),
            size: limits.size.min(EXPANSION_SIZE + 10 * length).min(MAX_ROWS),
            expansion_depth: match view {
                View::Core if cfg!(target_family = "wasm") => Limits::SHALLOW_EXPANSION_DEPTH,
                View::Core if matches!(self.engine, Engine::Lazy | Engine::Reference) => {
                    limits.expansion_depth.min(EXPANSION_DEPTH + length / 2)
                }
                _ => limits.expansion_depth,
            },
            ..limits
        }
    }
}
