//! The `treacle` command.

mod arguments;
mod batch;
mod choices;
mod derive;
mod examples;
mod host;
mod interactive;
mod repl;
mod rules;
mod start;
mod workspace;

use std::process::ExitCode;

use clap::CommandFactory;

use crate::language::View;
use crate::render::{self, TableFormat};
use crate::session::command::{self, Comparison, Console, Failure, Outcome, Random, RunOptions, StepOptions};
use crate::syntax::Diagnostic;
use crate::trace::Engine;
use arguments::{Arguments, Command, Common};
use choices::{ExpandFormat, StepFormat};
use host::Watchdog;

pub fn main() -> ExitCode {
    let Arguments { command, common } = Arguments::given();
    host::exit_on_panic();
    host::ENCODING.get_or_init(|| common.encoding);
    let outcome = dispatch(&mut host::console(), command.unwrap_or(Command::Repl { file: None }), &common);
    outcome.map_or_else(|Failure(severity)| severity.exit_status().into(), |()| ExitCode::SUCCESS)
}

fn dispatch(console: &mut Console, command: Command, common: &Common) -> Outcome {
    let watchdog = Watchdog::start(common.max_memory);
    let signal = &watchdog.new_signal();
    let (mut workspace, program) = common.start(console, &command, signal)?;
    // Freeing these would only delay the exit. The REPL may replace them.
    if !matches!(command, Command::Repl { .. }) {
        std::mem::forget((workspace.session.cx.language.clone(), workspace.session.cx.world.clone()));
    }
    let (sources, session) = (&workspace.session.cx.sources.clone(), &mut workspace.session);
    let printed = match command {
        Command::Step { show, format, interactive, filter, evaluation, .. } => {
            let view = show.or(filter.map(|_| View::Grammar));
            let options = StepOptions { engine: evaluation.engine, view, statistics: evaluation.stats };
            return match format {
                _ if interactive => {
                    host::catch_interrupts(signal);
                    interactive::step(console, &session.cx, &program, options).map(drop)
                }
                StepFormat::Streamed(format) => command::step(console, session, &program, options, format),
                StepFormat::Page => command::page(console, &session.cx, &program, options),
            };
        }
        Command::Run { files, quiet, evaluation, .. } => {
            let options =
                RunOptions { engine: evaluation.engine, quiet, statistics: evaluation.stats, ..RunOptions::default() };
            if files.len() > 1 {
                return batch::run(console, common, &watchdog, &files, options);
            }
            return command::run(console, session, &program, options);
        }
        Command::Derive { flags, .. } => return flags.print(console, session, &program),
        Command::Type { .. } => return command::type_of(console, &session.cx, &program, &Vec::new()),
        Command::Rules(flags) => flags.print(console, &session.cx),
        Command::Expand { interactive: true, only, open, .. } => {
            host::catch_interrupts(signal);
            command::stepwise(&session.cx, &program, [&only, &open]).and_then(interactive::expand)
        }
        Command::Expand { format: ExpandFormat::Page, only, open, .. } => {
            command::stepwise(&session.cx, &program, [&only, &open])
                .and_then(|start| command::macro_page(console, start))
        }
        Command::Expand { steps, only, .. } => command::expand(console, &session.cx, &program, &only, steps),
        Command::Check { random, seed, property, cases, engine, .. } => {
            let seed = seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
            let random = random.map(|programs| Random { programs, seed, properties: property, prints_cases: cases });
            return command::check(console, &session.cx, &program, engine, random);
        }
        Command::Compare { format, .. } => compare(console, &Comparison { cx: &session.cx, program: &program }, format),
        Command::Export { to } => return command::export(console, &session.cx, to),
        Command::Langs => command::languages(console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "treacle", &mut script);
            console.print(&String::from_utf8_lossy(&script))
        }
        Command::Repl { file } => return repl::start(console, workspace, common, file.as_deref()),
    };
    console.settle(sources, printed)
}

fn compare(console: &mut Console, comparison: &Comparison, format: TableFormat) -> Result<(), Diagnostic> {
    let (progress, loaded) = (host::progress(2 * command::ENGINES.len()), host::resident_bytes());
    let begin = |stage: &str, engine: Engine| {
        progress.set_message(format!("{stage} {}", engine.name()));
        progress.inc(1);
    };
    let (rows, failure) = comparison.rows(begin, |run| (loaded + host::growth_during(run)) as u64)?;
    drop(progress);
    if let Some(failure) = failure {
        console.remark(&format!("note: the program was stepped as far as this error: {failure}\n"));
    }
    console.print(&render::comparison(&rows, format))
}
