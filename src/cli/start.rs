//! What comes before any command does its work: its language is loaded, and its program is read.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use super::arguments::Command::{Check, Compare, Derive, Expand, Repl, Run, Step, Type};
use super::arguments::{Command, Common, ProgramSource};
use super::choices::{ExpandFormat, StepFormat};
use super::host::{self, CoreProcess, NativeHost, Sandbox};
use super::workspace::Workspace;
use crate::language::built_in_for;
use crate::load::Loader;
use crate::render::Format;
use crate::session::Session;
use crate::session::command::{self, Choices, Console, Failure, Program, RunAs};
use crate::syntax::{Diagnostic, Limits, Services, Signal};

impl Common {
    /// The workspace of a command, and its program. A command that takes none, or several, has an empty one.
    pub fn start(
        &self,
        console: &mut Console,
        command: &Command,
        signal: &Signal,
    ) -> Result<(Workspace, Program), Failure> {
        // What a library prints as it loads must not land inside a document.
        let aside = &mut Console { out: Box::new(std::io::stderr()), ..host::console() };
        let mut workspace = self.open(
            if command.prints_a_document() { aside } else { console },
            command.file(),
            signal,
            self.services(command),
        )?;
        let program = command.read(&mut workspace.session, self.limits(command.limits(), signal));
        let cx = &workspace.session.cx;
        if let (Err(error), true) = (&program, command.prints_a_page()) {
            console.print(&command::page_of_error(cx, error)).ok();
        }
        console.settle(&cx.sources, program).map(|program| (workspace, program))
    }

    /// What a command lets its program do to the outside.
    fn services(&self, command: &Command) -> Services {
        let host = || self.host(command.file());
        match command {
            Run { files, .. } if files.len() > 1 => self.services_in_batch(&files[0]),
            // `run` makes each run once, and so keeps no journal.
            Run { .. } => Services::unrecorded(Rc::new(host())),
            Step { .. } | Compare { .. } | Repl { .. } => Services::new(Rc::new(host())),
            _ => Services::new(Rc::new(NativeHost { only_observes: true, ..host() })),
        }
    }

    /// For one of the several files of a `run`.
    pub fn services_in_batch(&self, file: &Path) -> Services {
        Services::unrecorded(Rc::new(NativeHost { lines_had: Some(0.into()), ..self.host(Some(file)) }))
    }

    fn host(&self, file: Option<&Path>) -> NativeHost {
        let name = file.map_or("treacle".to_owned(), |file| file.display().to_string());
        let arguments = [name].into_iter().chain(self.arguments.iter().cloned()).collect();
        let sandbox = self.sandbox.then(|| Sandbox::new(file, &self.library_path));
        NativeHost { arguments, sandbox, ..NativeHost::default() }
    }

    /// The language, with what `--load` adds to it. `file` is the program.
    pub fn open(
        &self,
        console: &mut Console,
        file: Option<&Path>,
        signal: &Signal,
        services: Services,
    ) -> Result<Workspace, Failure> {
        let mut files = file.into_iter().chain(self.load.iter().map(PathBuf::as_path));
        let language = self.lang.as_deref().or_else(|| files.find_map(built_in_for)).unwrap_or("scheme");
        let mut workspace = Workspace::open(console, language, self.limits(Limits::default(), signal), services)?;
        let cx = &mut workspace.session.cx;
        (cx.library_path, cx.submodules) = (self.library_path.clone(), self.submodule.clone());
        cx.output_syntax = self.syntax;
        self.load.iter().try_for_each(|file| workspace.load(console, file, RunAs::Library))?;
        if let Some(core) = &self.core {
            let (cx, patience) = (&mut workspace.session.cx, Duration::from_secs(self.max_wait));
            let started = CoreProcess::start(core, patience, signal.clone())
                .and_then(|process| command::use_outside_core(cx, Box::new(move |line| process.answer(line))));
            console.settle(&cx.sources, started)?;
        }
        Ok(workspace)
    }
}

impl Command {
    /// The first file that it names.
    fn file(&self) -> Option<&Path> {
        match self {
            Run { files, .. } => files.first().map(PathBuf::as_path),
            Repl { file } => file.as_deref(),
            _ => self.program()?.file.as_deref(),
        }
    }

    fn program(&self) -> Option<&ProgramSource> {
        match self {
            Step { program, .. } | Expand { program, .. } | Check { program, .. } => Some(program),
            Type { program } | Derive { program, .. } | Compare { program, .. } => Some(program),
            _ => None,
        }
    }

    fn prints_a_page(&self) -> bool {
        matches!(self, Step { format: StepFormat::Page, .. } | Expand { format: ExpandFormat::Page, .. })
    }

    fn prints_a_document(&self) -> bool {
        match self {
            Step { format: StepFormat::Streamed(format), .. } => !matches!(format, Format::Text | Format::Lines),
            _ => self.prints_a_page(),
        }
    }

    /// The limits that hold where no flag gives another.
    fn limits(&self) -> Limits {
        match self {
            Expand { interactive: true, .. } | Expand { format: ExpandFormat::Page, .. } => {
                Limits::for_macro_stepping()
            }
            Step { interactive: false, .. } | Expand { steps: true, .. } => Limits::for_stepping(),
            Compare { .. } => Limits { steps: 1_000_000, ..Limits::default() },
            _ => Limits::default(),
        }
    }

    fn read(&self, session: &mut Session, limits: Limits) -> Result<Program, Diagnostic> {
        if let Step { filter: Some(filter), .. } = self {
            let filtered = Loader::extending(&session.cx.language, Rc::new(NativeHost::default())).filter(filter)?;
            session.cx.language = Rc::new(filtered);
        }
        let (file, text) = match self {
            _ if let Some(program) = self.program() => (program.file.as_ref(), &program.text),
            Run { files, text, .. } if files.len() < 2 => (files.first(), text),
            _ => (None, &None),
        };
        let (name, source) = match file {
            Some(file) => host::read_input(file)?,
            None => ("<-e>".to_owned(), text.clone().unwrap_or_default()),
        };
        let program = session.read(&name, &source, limits)?;
        let Step { open, skip, only, .. } = self else { return Ok(program) };
        command::choose(&mut session.cx, program, Choices { terms: file.and(text.as_deref()), open, skip, only })
    }
}
