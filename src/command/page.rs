//! `step --format html`. The program is run three times: in the view that was asked for, in the mixed view for the
//! hidden steps, and in the core view. Only the first can fail the command, or write to standard error.

use std::rc::Rc;
use std::slice;

use super::variant::enter_variants_of;
use super::{Console, Outcome, Program, StepOptions};
use crate::language::View;
use crate::render::html::{Document, Story, Terms, Track};
use crate::render::{Format, Page, Steps, statistics};
use crate::rewrite::Setup;
use crate::syntax::{Fault, Limits, Severity, Spanned};
use crate::term::{Term, Top};
use crate::trace::{Distance, Engine, Event, Run, Statistics, prepare};

/// The bytes of plain text that a page holds for readers that run no script.
const MAX_PLAIN: usize = 20_000;

/// A further run is given up at any of these: steps, parts of terms looked at, and rows added to the page.
const MAX_STEPS: u64 = 100_000;
const MAX_WORK: usize = 3_000_000;
const MAX_ROWS: usize = 500_000;

/// Its expansions may be this deep and this large, and more so for a long program.
const EXPANSION_DEPTH: usize = 500;
const EXPANSION_SIZE: usize = 100_000;

pub fn page(console: &mut Console, setup: &Setup, program: &Program, options: StepOptions) -> Outcome {
    let (engine, view) = options.settled(setup);
    let setup = &console.settle(&setup.sources, setup.for_engine(engine))?;
    let (mut terms, mut story, mut run) = (Terms::default(), Story::new(setup), Run::new(setup, engine, Some(view)));
    let (mut steps, mut plain) = (Steps::new(setup, Page { width: 80, colour: false }, Format::Text), String::new());
    let (mut start, mut begun) = (Distance::default(), 0);
    let ended = program.iter().try_for_each(|form| {
        (start, begun) = (gone(&run.statistics), begun + 1);
        story.begin_form(form.1);
        run.program(slice::from_ref(form), &mut |event| {
            story.record(&mut terms, &event);
            if plain.len() <= MAX_PLAIN {
                plain += &steps.text(&event);
            }
            if let Event::Remark(text) = event {
                console.remark(text);
            }
            Ok(())
        })
    });
    story.close(ended.as_ref().err(), gone(&run.statistics) - start);
    plain += &steps.finish();
    if plain.len() > MAX_PLAIN {
        plain.replace_range(plain.floor_char_boundary(MAX_PLAIN).., "…\n");
    }
    plain.extend(ended.as_ref().err().map(|fault| format!("\n{}\n", fault.message)));

    let again = Again { setup, program: &program[..begun], engine, steps: run.statistics.steps, ended: &ended };
    let mixed = (!matches!(view, View::Mixed | View::Core) && story.hides_steps())
        .then(|| again.track(&mut terms, View::Mixed));
    let core = (view != View::Core).then(|| again.track(&mut terms, View::Core));
    let printed = console.print(&Document { setup, engine, view, terms, story, mixed, core, plain }.html());
    if options.statistics {
        console.remark(&statistics(&run.statistics, true));
    }
    console.settle(&setup.sources, printed.and(ended))
}

fn gone(statistics: &Statistics) -> Distance {
    Distance { mixed: statistics.steps, core: statistics.core_steps }
}

/// A run that is over, to be made again in another view.
struct Again<'a> {
    setup: &'a Setup,
    program: &'a [Spanned<Term>],
    engine: Engine,
    steps: u64,
    ended: &'a Result<(), Fault>,
}

impl Again<'_> {
    fn track(&self, terms: &mut Terms, view: View) -> Track {
        let mut track = Track::new(view);
        let fault = self.run(terms, &mut track, view).err();
        let is_foreseen = |fault: &Fault| {
            let first = self.ended.as_ref().err();
            first.is_some_and(|first| first.message == fault.message || fault.severity == Severity::Failed)
        };
        track.shortfall = fault.filter(|fault| !is_foreseen(fault)).map(|fault| fault.message.clone());
        track
    }

    fn run(&self, terms: &mut Terms, track: &mut Track, view: View) -> Result<(), Fault> {
        if (view, self.engine) == (View::Core, Engine::Standalone) {
            return Err(Fault::invalid("standalone rules do not take the core's steps"));
        }
        let mut setup = afresh(self.setup)?.with_limits(self.limits(view));
        if view == View::Core {
            // A definition's trace starts at the first of the user's forms, and expansion may have left none.
            let sugars =
                self.setup.language.sugars.iter().chain(self.setup.world.top_level_sugars().map(|(_, one)| one));
            setup.opened.extend(sugars.map(|sugar| sugar.name));
        }
        let setup = &setup;
        let (mut run, work, rows) = (Run::new(setup, self.engine, Some(view)), terms.work, terms.size());
        self.program.iter().try_for_each(|form| {
            track.begin_form();
            run.program(slice::from_ref(form), &mut |event| {
                track.record(terms, setup, &event);
                let is_too_much = terms.work - work > MAX_WORK || terms.size() - rows > MAX_ROWS;
                if is_too_much { Err(Fault::new(Severity::Limit, "the terms are too large to record")) } else { Ok(()) }
            })
        })
    }

    fn limits(&self, view: View) -> Limits {
        let (limits, length) = (self.setup.limits.clone(), self.program.last().map_or(0, |(_, span)| span.end));
        let length = (length - self.program.first().map_or(0, |(_, span)| span.start)) as usize;
        Limits {
            // A search of a tree goes in another order in another view, so it may need more steps.
            steps: limits.steps.min(2 * self.steps + 100).min(MAX_STEPS),
            states: limits.states.saturating_mul(20),
            size: limits.size.min(EXPANSION_SIZE + 10 * length).min(MAX_ROWS),
            expansion_depth: match view {
                View::Core if matches!(self.engine, Engine::Lazy) => {
                    limits.expansion_depth.min(EXPANSION_DEPTH + length / 2)
                }
                _ => limits.expansion_depth,
            },
            ..limits
        }
    }
}

/// The same language in a world where the preludes and the loaded libraries have run, and nothing else.
fn afresh(setup: &Setup) -> Result<Setup, Fault> {
    let fresh = Setup { world: Rc::default(), ..setup.with_limits(Limits { steps: u64::MAX, ..setup.limits.clone() }) };
    for (language, library) in setup.world.loaded.borrow().iter() {
        let then = Setup { language: language.clone(), opened: Vec::new(), ..fresh.with_limits(fresh.limits.clone()) };
        prepare(&then)?;
        enter_variants_of(&then, &setup.world)?;
        Run::new(&then, Engine::Lazy, None).library(library, Top::PROGRAM, &mut |_| Ok(()))?;
    }
    prepare(&fresh)?;
    enter_variants_of(&fresh, &setup.world).map(|()| fresh)
}
