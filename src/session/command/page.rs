//! `step --format html`. The program is run three times: in the view that was asked for, in the mixed view for the
//! hidden steps, and in the core view. Only the first can fail the command, or write to standard error.

use std::rc::Rc;
use std::slice;

use super::afresh::afresh;
use super::choose::advice_for_definitions;
use super::{Console, Outcome, Program, StepOptions};
use crate::language::View;
use crate::render::html::{Document, Story, TermTable, Track};
use crate::render::{Format, Page, Steps, diagnostic, statistics};
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Limits, Severity, Spanned};
use crate::term::{Span, Term};
use crate::trace::{Distance, Engine, Event, Run, Statistics};

/// The bytes of plain text that a page holds for readers that run no script.
const MAX_PLAIN: usize = 20_000;

/// A further run is given up at any of these: steps, parts of terms looked at, and rows added to the page.
const MAX_STEPS: u64 = 100_000;
const MAX_WORK: usize = 3_000_000;
const MAX_ROWS: usize = 500_000;

/// Its expansions may be this deep and this large, and more so for a long program.
const EXPANSION_DEPTH: usize = 500;
const EXPANSION_SIZE: usize = 100_000;

pub fn page(console: &mut Console, cx: &GlobalContext, program: &Program, options: StepOptions) -> Outcome {
    let (engine, view) = options.settled(cx);
    let cx = console.settle(&cx.sources, cx.for_engine(engine))?;
    let cx = &GlobalContext { drawings: Some(Rc::default()), ..cx };
    let (mut terms, mut story, mut run) =
        (TermTable::default(), Story::new(cx), Run::of(cx, program, engine, Some(view)));
    let (mut steps, mut plain) = (Steps::new(cx, Page { width: 80, colour: false }, Format::Text), String::new());
    let (mut start, mut begun) = (Distance::default(), 0);
    let ended = program.iter().try_for_each(|form| {
        (start, begun) = (gone(&run.statistics), begun + 1);
        story.begin_form(form.1);
        let (mut goes_on, mut has_begun) = (true, false);
        while goes_on {
            let sink = &mut |event: Event| {
                story.record(&mut terms, &event);
                if plain.len() <= MAX_PLAIN {
                    plain += &steps.text(&event);
                }
                if let Event::Remark(text) = event {
                    console.remark(text);
                }
                Ok(())
            };
            if !std::mem::replace(&mut has_begun, true) {
                run.begin(&form.0, form.1, sink)?;
            }
            goes_on = run.advance(sink)?;
            run.walker().into_iter().for_each(|walker| story.note_variables(&mut terms, walker));
        }
        Ok(())
    });
    story.close(ended.as_ref().err(), gone(&run.statistics) - start);
    plain += &steps.finish();
    if plain.len() > MAX_PLAIN {
        plain.replace_range(plain.floor_char_boundary(MAX_PLAIN).., "…\n");
    }
    plain.extend(ended.as_ref().err().map(|error| format!("\n{}\n", error.message)));

    let again = Again { cx, program: &program[..begun], engine, steps: run.statistics.steps, ended: &ended };
    let mixed = (!matches!(view, View::Mixed | View::Core | View::Calls) && story.hides_steps())
        .then(|| again.track(&mut terms, View::Mixed));
    let core = (!matches!(view, View::Core | View::Calls)).then(|| again.track(&mut terms, View::Core));
    let advice = advice_for_definitions(cx, program).filter(|_| ended.is_ok() && !run.has_met_a_term);
    advice.iter().for_each(|advice| console.remark(&format!("note: {advice}\n")));
    let printed = console.print(&Document { cx, engine, view, terms, story, mixed, core, plain, advice }.html());
    if options.statistics {
        console.remark(&statistics(&run.statistics, true));
    }
    console.settle(&cx.sources, printed.and(ended))
}

/// The page for a program that could not be read, which has only the error.
pub fn page_of_error(cx: &GlobalContext, error: &Diagnostic) -> String {
    let (mut story, plain) = (Story::new(cx), diagnostic(&cx.sources, error, false));
    story.begin_form(error.labels.first().map_or(Span::NONE, |(span, _)| *span));
    story.close(Some(error), Distance::default());
    let (engine, view, terms) = (Engine::default(), cx.language.view(), TermTable::default());
    Document { cx, engine, view, terms, story, mixed: None, core: None, plain, advice: None }.html()
}

fn gone(statistics: &Statistics) -> Distance {
    Distance { mixed: statistics.steps, core: statistics.core_steps }
}

/// A run that is over, to be made again in another view.
struct Again<'a> {
    cx: &'a GlobalContext,
    program: &'a [Spanned<Term>],
    engine: Engine,
    steps: u64,
    ended: &'a Result<(), Diagnostic>,
}

impl Again<'_> {
    fn track(&self, terms: &mut TermTable, view: View) -> Track {
        let mut track = Track::new(view);
        let error = self.run(terms, &mut track, view).err();
        let is_foreseen = |error: &Diagnostic| {
            let first = self.ended.as_ref().err();
            first.is_some_and(|first| first.message == error.message || error.severity == Severity::Failed)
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
                View::Core if matches!(self.engine, Engine::Lazy | Engine::Reference) => {
                    limits.expansion_depth.min(EXPANSION_DEPTH + length / 2)
                }
                _ => limits.expansion_depth,
            },
            ..limits
        }
    }
}
