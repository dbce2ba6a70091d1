//! The playground's worker: requests and replies in JSON, whose types are in `playground/src/engine/protocol.ts`.
//!
//! A worker serves one command or one trace. The page stops it, and frees its memory, by ending the worker.

mod describe;
mod project;
mod reply;
mod request;

use serde_json::json;

use crate::language::View;
use crate::render::html::MacroPage;
use crate::session::Session;
use crate::session::command::{
    self, Choices, Console, DeriveOptions, Failure, Outcome, Program, Random, Recording, RunOptions,
};
use crate::syntax::{Diagnostic, Limits, Severity, Sources};
use crate::trace::{Engine, Event};
use project::Project;
pub use reply::Platform;
use request::{TraceRequest, WorkerCommand, WorkerRequest};

/// A request for more steps is answered after so many milliseconds, if it has any.
const PATIENCE: f64 = 50.0;
/// A trace is kept whole, here and in the page.
const MAX_STEPS: u64 = 200_000;
/// Every state of a form is laid out ahead, which takes long if the form keeps growing.
const MAX_EXPANSIONS: u64 = 300;

pub struct Server {
    platform: Platform,
    recording: Option<Recording<'static>>,
}

impl Server {
    pub fn new(platform: Platform) -> Server {
        Server { platform, recording: None }
    }

    pub fn answer(&mut self, request: &str) {
        let platform = self.platform;
        let reporter = |sources: &Sources, error: &Diagnostic| platform.report(sources, error);
        let request = serde_json::from_str(request);
        let is_limited = !matches!(
            request,
            Ok(WorkerRequest::Command { command: WorkerCommand::Page(_) | WorkerCommand::Expansions { .. }, .. })
        );
        let console = &mut platform.console(&reporter, is_limited);
        let request = request.map_err(|error| Diagnostic::invalid(format!("the request is malformed: {error}")));
        let outcome = console.settle(&Sources::default(), request).and_then(|request| match request {
            WorkerRequest::Command { project, command } => perform(console, &project, command, platform),
            WorkerRequest::Languages => print(console, &describe::languages()),
            WorkerRequest::Trace { project, options } => {
                self.recording = Some(begin(console, &project, &options, platform)?);
                Ok(())
            }
            WorkerRequest::More { count } => {
                self.more(console, count);
                Ok(())
            }
            WorkerRequest::Passages => {
                self.update(true);
                Ok(())
            }
        });
        let status = match outcome {
            Ok(()) => 0,
            // Only its limit keeps the output from being written.
            Err(Failure(Severity::Unwritten)) => Severity::Limit.exit_status(),
            Err(Failure(severity)) => severity.exit_status(),
        };
        platform.send(&json!({ "kind": "done", "status": status }));
    }

    fn more(&mut self, console: &mut Console, count: usize) {
        let Some(recording) = self.recording.as_mut().filter(|recording| recording.ended.is_none()) else { return };
        let (before, deadline) = (recording.document.story.count(), (self.platform.now)() + PATIENCE);
        loop {
            recording.advance(&mut |event| {
                if let Event::Remark(text) = event {
                    console.remark(text);
                }
            });
            let made = recording.document.story.count() - before;
            if recording.ended.is_some() || made >= count || (made > 0 && (self.platform.now)() > deadline) {
                break;
            }
        }
        if let Some(Err(error)) = &recording.ended {
            console.report(&recording.document.cx.sources, error);
        }
        self.update(false);
    }

    fn update(&mut self, has_passages: bool) {
        let Some(recording) = &mut self.recording else { return };
        recording.set_tracks(has_passages);
        let mut update = recording.document.data();
        update["isOver"] = recording.ended.is_some().into();
        // The command line's advice is about its flags.
        update["advice"] =
            recording.document.advice.as_ref().map(|_| "only definitions here; add a term to step").into();
        let mut reply = json!({ "kind": "update" });
        reply["update"] = update;
        self.platform.send(&reply);
    }
}

fn print(console: &mut Console, data: &serde_json::Value) -> Outcome {
    let printed = console.print(&data.to_string());
    console.settle(&Sources::default(), printed)
}

fn begin(
    console: &mut Console,
    project: &Project,
    options: &TraceRequest,
    platform: Platform,
) -> Result<Recording<'static>, Failure> {
    let limits = Limits { steps: options.max_steps.unwrap_or(MAX_STEPS), ..Limits::for_stepping() };
    let (mut session, program) = project.open(console, limits, platform, true)?;
    let (program, options) = chosen(console, &mut session, program, options)?;
    let (engine, view) = options.settled(&session.cx);
    let cx = console.settle(&session.cx.sources, Recording::context(&session.cx, engine))?;
    // They last as long as the worker.
    Ok(Recording::new(Box::leak(Box::new(cx)), program.leak(), engine, view))
}

fn chosen(
    console: &mut Console,
    session: &mut Session,
    program: Program,
    TraceRequest { view, skip, only, open, .. }: &TraceRequest,
) -> Result<(Program, command::StepOptions), Failure> {
    let chosen = view.as_deref().map(View::named).transpose().and_then(|view| {
        let program = command::choose(&mut session.cx, program, Choices { terms: None, open, skip, only })?;
        Ok((program, command::StepOptions { view, ..command::StepOptions::default() }))
    });
    console.settle(&session.cx.sources, chosen)
}

fn perform(console: &mut Console, project: &Project, command: WorkerCommand, platform: Platform) -> Outcome {
    let limits = match &command {
        WorkerCommand::Page(TraceRequest { max_steps: Some(steps), .. }) => {
            Limits { steps: *steps, ..Limits::for_stepping() }
        }
        WorkerCommand::Page(_) | WorkerCommand::Expand { steps: true, .. } => Limits::for_stepping(),
        WorkerCommand::Expansions { .. } => Limits { steps: MAX_EXPANSIONS, ..Limits::for_macro_stepping() },
        _ => Limits::default(),
    };
    let (mut session, program) = project.open(console, limits, platform, !matches!(command, WorkerCommand::Run))?;
    let cx = &session.cx;
    if let WorkerCommand::Rules { width, .. } | WorkerCommand::Expand { width, .. } | WorkerCommand::Derive { width } =
        command
    {
        console.page.width = width.unwrap_or(console.page.width);
    }
    let printed = match command {
        WorkerCommand::Run => return command::run(console, &mut session, &program, RunOptions::default()),
        WorkerCommand::Page(options) => {
            let (program, options) = chosen(console, &mut session, program, &options)?;
            return command::page(console, &session.cx, &program, options);
        }
        WorkerCommand::Check { random, seed, properties } => {
            let seed = seed.unwrap_or_else(|| (platform.now)() as u64 % 1_000_000);
            let random = random.map(|programs| Random { programs, seed, properties, prints_cases: false });
            return command::check(console, cx, &program, Engine::default(), random);
        }
        WorkerCommand::Type => return command::type_of(console, cx, &program, &Vec::new()),
        WorkerCommand::Derive { .. } => return command::derive(console, cx, &program, &DeriveOptions::default()),
        WorkerCommand::Describe => return print(console, &describe::language(cx)),
        WorkerCommand::Rules { sugars, derivations, .. } => {
            // The program's macros have rules too. A form that is faulty defines none.
            program.iter().for_each(|(form, span)| drop(cx.declare_unrun(form, *span)));
            command::rules(console, cx, &sugars, &derivations, None)
        }
        WorkerCommand::Expand { steps, only, .. } => {
            // Only for a terminal is an expansion laid out to the width.
            console.is_terminal = true;
            command::expand(console, cx, &program, &only, steps)
        }
        WorkerCommand::Expansions { only, open } => {
            command::stepwise(cx, &program, [&only, &open]).and_then(|(stepwise, shown)| {
                let mut page = MacroPage::new(stepwise, shown);
                console.print(&page.data()?.to_string())?;
                page.error.map_or(Ok(()), Err)
            })
        }
    };
    console.settle(&cx.sources, printed)
}
