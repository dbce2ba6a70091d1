//! `step` and `run`.

use super::choose::advice_for_definitions;
use super::{Console, Outcome, Program};
use crate::language::View;
use crate::render::{Format, statistics};
use crate::rewrite::GlobalContext;
use crate::session::Session;
use crate::term::Top;
use crate::trace::{Engine, Event};

/// Steps go to a file or a pipe this many bytes at a time.
const BATCH: usize = 1 << 15;

#[derive(Clone, Copy, Default)]
pub struct StepOptions {
    pub engine: Engine,
    /// The language's own, if none is given.
    pub view: Option<View>,
    pub statistics: bool,
}

#[derive(Clone, Copy, Default)]
pub struct RunOptions {
    pub engine: Engine,
    pub quiet: bool,
    pub run_as: RunAs,
    pub statistics: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum RunAs {
    #[default]
    Program,
    /// What it defines is a library's, so its steps are hidden from then on.
    Library,
    /// A prompt follows, so output that stops in mid-line is given a line end.
    Entry,
}

impl StepOptions {
    /// The engine and the view that these come to in a language.
    pub fn settled(self, cx: &GlobalContext) -> (Engine, View) {
        let view = self.view.unwrap_or(cx.language.view());
        // The core view is of the fully desugared program, whatever the engine.
        (if view == View::Core && self.engine == Engine::Standalone { Engine::Lazy } else { self.engine }, view)
    }
}

pub fn step(
    console: &mut Console,
    session: &mut Session,
    program: &Program,
    options: StepOptions,
    format: Format,
) -> Outcome {
    let ((engine, view), sources) = (options.settled(&session.cx), session.cx.sources.clone());
    let mut evaluation = console.settle(&sources, session.evaluate(program.clone(), engine, Some(view)))?;
    if format == Format::Programs {
        console.settle(&sources, evaluation.run.make_programs())?;
    }
    let (mut transcript, mut waiting) = (format.transcript(evaluation.cx, console.page, engine, view), String::new());
    let ended = loop {
        if let Some(span) = evaluation.upcoming() {
            transcript.begin_form(span, &mut waiting);
        }
        let advanced = evaluation.advance(&mut |event| {
            transcript.record(&event, &mut waiting);
            if console.is_terminal || waiting.len() >= BATCH || !matches!(event, Event::Term { .. }) {
                console.print(waiting.drain(..).as_str())?;
            }
            if let (Event::Output(text), Format::Lines) | (Event::Remark(text), _) = (&event, format) {
                console.remark(text);
            }
            Ok(())
        });
        if !matches!(advanced, Ok(true)) {
            break advanced.map(drop);
        }
    };
    transcript.close(ended.as_ref().err(), &mut waiting);
    let ended = console.print(&waiting).and(ended);
    if ended.is_ok() && !evaluation.run.has_met_a_term {
        console.remark(
            &advice_for_definitions(evaluation.cx, program).map_or(String::new(), |advice| format!("note: {advice}\n")),
        );
    }
    if options.statistics {
        console.remark(&statistics(&evaluation.run.statistics, true));
    }
    console.settle(&sources, ended)
}

pub fn run(console: &mut Console, session: &mut Session, program: &Program, options: RunOptions) -> Outcome {
    let mut evaluation =
        console.settle(&session.cx.sources.clone(), session.evaluate(program.clone(), options.engine, None))?;
    let (cx, mut is_mid_line) = (evaluation.cx, false);
    // A module prints exactly what its own implementations do. Elsewhere a value starts a line.
    let line_end = if cx.language.dialect(cx.language.main_dialect).program.is_some() { "" } else { "\n" };
    let mut text_of = |output: &str, value: Option<&str>| {
        is_mid_line = output.chars().next_back().map_or(is_mid_line, |last| last != '\n');
        match value.filter(|value| !options.quiet && !value.is_empty()) {
            Some(value) => format!("{output}{}{value}\n", if std::mem::take(&mut is_mid_line) { line_end } else { "" }),
            None => output.to_owned(),
        }
    };
    let sink = &mut |event: Event| match event {
        Event::Output(text) => console.print(&text_of(text, None)),
        Event::Value(value) => console.print(&text_of("", value)),
        Event::Tree(tree) => {
            let mut printed = hashbrown::HashSet::new();
            let outcomes = tree.endings().map(|node| text_of(&node.output, node.value()));
            // Threads print the same things in different orders, which must not run together.
            let is_open = |outcome: &str| cx.language.interleaves && !outcome.is_empty() && !outcome.ends_with('\n');
            let outcomes = outcomes.map(|outcome| if is_open(&outcome) { outcome + "\n" } else { outcome });
            console.print(&outcomes.filter(|outcome| printed.insert(outcome.clone())).collect::<String>())
        }
        Event::Remark(text) => {
            console.remark(text);
            Ok(())
        }
        Event::Form | Event::Term { .. } => Ok(()),
    };
    let ended = if options.run_as == RunAs::Library {
        cx.world.loaded.borrow_mut().push((cx.language.clone(), program.clone()));
        evaluation.run.library(program, Top::PROGRAM, sink)
    } else {
        evaluation.finish(sink)
    };
    if is_mid_line && (console.is_terminal || options.run_as == RunAs::Entry) {
        console.print("\n").ok();
    }
    if options.statistics {
        console.remark(&statistics(&evaluation.run.statistics, false));
    }
    console.settle(&cx.sources, ended)
}
