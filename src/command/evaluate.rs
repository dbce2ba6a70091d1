//! `step` and `run`.

use super::{Console, Outcome, Program};
use crate::language::View;
use crate::render::{Format, statistics};
use crate::rewrite::Setup;
use crate::term::Top;
use crate::trace::{Engine, Event, Run};

/// Steps go to a file or a pipe this many bytes at a time.
const BATCH: usize = 1 << 14;

#[derive(Clone, Copy)]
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
    pub as_library: bool,
    /// Whether output that stops in mid-line is given a line end, as it is on a terminal.
    pub ends_its_line: bool,
    pub statistics: bool,
}

impl StepOptions {
    /// The engine and the view that these come to in a language.
    pub fn settled(self, setup: &Setup) -> (Engine, View) {
        let view = self.view.unwrap_or(setup.language.view());
        // The core view is of the fully desugared program, whatever the engine.
        (if view == View::Core && self.engine == Engine::Standalone { Engine::Lazy } else { self.engine }, view)
    }
}

pub fn step(console: &mut Console, setup: &Setup, program: &Program, options: StepOptions, format: Format) -> Outcome {
    let (engine, view) = options.settled(setup);
    let setup = &console.settle(&setup.sources, setup.for_engine(engine))?;
    let (mut transcript, mut run) =
        (format.transcript(setup, console.page, engine, view), Run::new(setup, engine, Some(view)));
    let mut waiting = String::new();
    let ended = program.iter().try_for_each(|form| {
        transcript.begin_form(form.1, &mut waiting);
        run.program(std::slice::from_ref(form), &mut |event| {
            transcript.record(&event, &mut waiting);
            if console.is_terminal || waiting.len() >= BATCH || !matches!(event, Event::Term { .. }) {
                console.print(&std::mem::take(&mut waiting))?;
            }
            if let (Event::Output(text), Format::Lines) | (Event::Remark(text), _) = (&event, format) {
                console.remark(text);
            }
            Ok(())
        })
    });
    transcript.close(ended.as_ref().err(), &mut waiting);
    let ended = console.print(&waiting).and(ended);
    if options.statistics {
        console.remark(&statistics(&run.statistics, true));
    }
    console.settle(&setup.sources, ended)
}

pub fn run(console: &mut Console, setup: &Setup, program: &Program, options: RunOptions) -> Outcome {
    let setup = &console.settle(&setup.sources, setup.for_engine(options.engine))?;
    let (mut run, mut is_mid_line) = (Run::new(setup, options.engine, None), false);
    let mut text_of = |output: &str, value: Option<&str>| {
        is_mid_line = output.chars().next_back().map_or(is_mid_line, |last| last != '\n');
        match value.filter(|value| !options.quiet && !value.is_empty()) {
            Some(value) => format!("{output}{}{value}\n", if std::mem::take(&mut is_mid_line) { "\n" } else { "" }),
            None => output.to_owned(),
        }
    };
    let sink = &mut |event: Event| match event {
        Event::Output(text) => console.print(&text_of(text, None)),
        Event::Value(value) => console.print(&text_of("", value)),
        Event::Tree(tree) => {
            let mut printed = hashbrown::HashSet::new();
            let outcomes = tree.endings().map(|node| text_of(&node.output, node.value()));
            console.print(&outcomes.filter(|outcome| printed.insert(outcome.clone())).collect::<String>())
        }
        Event::Remark(text) => {
            console.remark(text);
            Ok(())
        }
        Event::Form | Event::Term { .. } => Ok(()),
    };
    if options.as_library {
        setup.world.loaded.borrow_mut().push((setup.language.clone(), program.clone()));
    }
    let ended = if options.as_library { run.library(program, Top::PROGRAM, sink) } else { run.program(program, sink) };
    if is_mid_line && (console.is_terminal || options.ends_its_line) {
        console.print("\n").ok();
    }
    if options.statistics {
        console.remark(&statistics(&run.statistics, false));
    }
    console.settle(&setup.sources, ended)
}
