//! The `treacle` command.

mod arguments;
mod batch;
mod choices;
mod compare;
mod examples;

use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;

use clap::CommandFactory;

use crate::command::{self, Console, Derivation, Failure, Outcome, Program, Random, RunOptions, StepOptions};
use crate::host::{self, Watchdog};
use crate::language::View;
use crate::load::Loader;
use crate::render::Format;
use crate::repl::{self, Session};
use crate::rewrite::Setup;
use crate::syntax::{Fault, Limits, Signal};
use arguments::{Arguments, Command, Common, ProgramSource};
use choices::{RulesFormat, StepFormat, Target};

pub fn main() -> ExitCode {
    host::fit_address_space();
    let Arguments { command, common } = Arguments::given();
    let outcome = dispatch(&mut host::console(), command.unwrap_or(Command::Repl { file: None }), &common);
    outcome.map_or_else(|Failure(severity)| severity.exit_status().into(), |()| ExitCode::SUCCESS)
}

fn dispatch(console: &mut Console, command: Command, common: &Common) -> Outcome {
    let prints_steps =
        matches!(command, Command::Step { interactive: false, .. } | Command::Expand { steps: true, .. });
    let mut limits = common.limits(prints_steps);
    if let (Command::Compare { .. }, None) = (&command, common.max_steps) {
        limits.steps = compare::MAX_STEPS;
    }
    let watchdog = Watchdog::start(common.max_memory);
    watchdog.watch(&limits.signal);
    let filter = if let Command::Step { filter, .. } = &command { filter.as_deref() } else { None };
    // What a library prints as it loads must not land inside a document.
    let is_document = matches!(command, Command::Step { format, .. } if !matches!(format, StepFormat::Streamed(Format::Text | Format::Lines)));
    let loaded = console.diverted_if(is_document, |console| load(console, common, filter, &limits.signal));
    let mut setup = loaded?.with_limits(limits);
    match command {
        Command::Step { program, show, format, interactive, filter, open, evaluation } => {
            let (program, view) = (read(console, &mut setup, program)?, show.or(filter.map(|_| View::Grammar)));
            setup.opened = console.settle(&setup.sources, command::makers_named(&setup, &program, &open))?;
            let options = StepOptions { engine: evaluation.engine, view, statistics: evaluation.stats };
            match format {
                _ if interactive => repl::step_interactively(console, &setup, &program, options),
                StepFormat::Streamed(format) => command::step(console, &setup, &program, options, format),
                StepFormat::Page => command::page(console, &setup, &program, options),
            }
        }
        Command::Run { mut files, text, quiet, evaluation } => {
            let options =
                RunOptions { engine: evaluation.engine, quiet, statistics: evaluation.stats, ..RunOptions::default() };
            if files.len() > 1 {
                return batch::run(console, common, &watchdog, &files, options);
            }
            let program = read(console, &mut setup, ProgramSource { file: files.pop(), text })?;
            command::run(console, &setup, &program, options)
        }
        Command::Type { program } => {
            let program = read(console, &mut setup, program)?;
            command::type_of(console, &setup, &program)
        }
        Command::Rules { sugars, standalone, format, scope, types } => {
            let is_drawn = format == RulesFormat::Dot;
            let asked = [
                (is_drawn, Derivation::Automaton),
                (standalone && !is_drawn, Derivation::Standalone),
                (scope, Derivation::Scope),
                (types, Derivation::Types),
            ];
            let derivations: Vec<_> = asked.into_iter().filter_map(|(is_asked, one)| is_asked.then_some(one)).collect();
            let print = if format == RulesFormat::Latex { command::rules_in_latex } else { command::rules };
            let printed = print(console, &setup, &sugars, &derivations);
            console.settle(&setup.sources, printed)
        }
        Command::Expand { program, steps, only } => {
            let program = read(console, &mut setup, program)?;
            let printed = command::expand(console, &setup, &program, &only, steps);
            console.settle(&setup.sources, printed)
        }
        Command::Check { program, random, seed, engine } => {
            let program = read(console, &mut setup, program)?;
            let random =
                random.map(|programs| Random { programs, seed: seed.unwrap_or_else(|| fastrand::u64(..1_000_000)) });
            command::check(console, &setup, &program, engine, random)
        }
        Command::Compare { program, format, peak_of } => {
            compare::compare(console, common, &setup, program, format, peak_of)
        }
        Command::Export { to: Target::Redex } => command::export_to_redex(console, &setup),
        Command::Langs => {
            let printed = command::languages(console);
            console.settle(&setup.sources, printed)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "treacle", &mut script);
            let printed = console.print(&String::from_utf8_lossy(&script));
            console.settle(&setup.sources, printed)
        }
        Command::Repl { file } => {
            let stepping = Limits { signal: setup.limits.signal.clone(), ..common.limits(true) };
            repl::start(console, Session::new(setup, stepping).loaded_from(&common.lang, &common.load), file.as_deref())
        }
    }
}

/// The language, with what `--load` adds to it.
fn load(console: &mut Console, common: &Common, filter: Option<&Path>, signal: &Signal) -> Result<Setup, Failure> {
    let limits = Limits { signal: signal.clone(), ..common.limits(false) };
    let mut session = Session::new(repl::load_language(console, &common.lang, limits.clone())?, limits);
    common.load.iter().try_for_each(|file| session.load(console, file, true))?;
    if let Some(filter) = filter {
        let filtered = Loader::extending(&session.setup.language, host::read_file).filter(filter);
        session.setup.language = Rc::new(console.settle(&session.setup.sources, filtered)?);
    }
    Ok(session.setup)
}

fn read(console: &mut Console, setup: &mut Setup, source: ProgramSource) -> Result<Program, Failure> {
    let program = source.input().and_then(|(name, text)| command::read_program(setup, &name, &text));
    console.settle(&setup.sources, program)
}

fn run_file(console: &mut Console, common: &Common, limits: Limits, file: &Path, options: RunOptions) -> Outcome {
    let mut setup = load(console, common, None, &limits.signal)?.with_limits(limits);
    let program = read(console, &mut setup, ProgramSource { file: Some(file.to_owned()), text: None })?;
    command::run(console, &setup, &program, options)
}

impl ProgramSource {
    /// The program's name and its text.
    fn input(self) -> Result<(String, String), Fault> {
        self.file.as_deref().map_or(Ok(("<-e>".to_owned(), self.text.unwrap_or_default())), host::read_input)
    }
}
