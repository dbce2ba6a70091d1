//! `step` and `run`.

use super::{Console, Outcome, Program};
use crate::language::View;
use crate::render::{Format, Steps, statistics};
use crate::rewrite::Setup;
use crate::term::Term;
use crate::trace::{self, Engine, Event, Statistics};

#[derive(Clone, Copy)]
pub struct StepOptions {
    pub engine: Engine,
    /// The language's own, if none is given.
    pub view: Option<View>,
    pub format: Format,
    pub statistics: bool,
}

#[derive(Clone, Copy, Default)]
pub struct RunOptions {
    pub engine: Engine,
    pub quiet: bool,
    pub statistics: bool,
}

pub fn step(console: &mut Console, setup: &Setup, program: &Program, options: StepOptions) -> Outcome {
    let view = options.view.unwrap_or(setup.language.view());
    let (mut steps, mut counts) = (Steps::new(setup, console.page, options.format), Statistics::default());
    let ended = trace::run(setup, program, options.engine, Some(view), &mut counts, &mut |event| {
        if let (Event::Output(text), Format::Lines) = (&event, options.format) {
            console.remark(text);
        }
        console.print(&steps.text(&event))
    });
    let ended = console.print(&steps.finish()).and(ended);
    if options.statistics {
        console.remark(&statistics(&setup.language, &counts, true));
    }
    console.settle(&setup.sources, ended)
}

pub fn run(console: &mut Console, setup: &Setup, program: &Program, options: RunOptions) -> Outcome {
    let (mut counts, mut is_mid_line) = (Statistics::default(), false);
    let mut text_of = |output: &str, value: Option<&Term>| {
        is_mid_line = output.chars().next_back().map_or(is_mid_line, |last| last != '\n');
        match value.filter(|value| !options.quiet && trace::is_result(setup, value)) {
            Some(value) => format!("{output}{}{value}\n", if std::mem::take(&mut is_mid_line) { "\n" } else { "" }),
            None => output.to_owned(),
        }
    };
    let ended = trace::run(setup, program, options.engine, None, &mut counts, &mut |event| match event {
        Event::Output(text) => console.print(&text_of(text, None)),
        Event::Value(value) => console.print(&text_of("", Some(value))),
        Event::Tree(tree) => {
            let mut printed = hashbrown::HashSet::new();
            let outcomes = tree
                .endings()
                .map(|node| text_of(&node.output, node.ending.as_ref().and_then(|ending| ending.as_ref().ok())));
            console.print(&outcomes.filter(|outcome| printed.insert(outcome.clone())).collect::<String>())
        }
        Event::Form | Event::Term { .. } => Ok(()),
    });
    if options.statistics {
        console.remark(&statistics(&setup.language, &counts, false));
    }
    console.settle(&setup.sources, ended)
}
