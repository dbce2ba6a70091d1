//! What comes before any command does its work: its language is loaded, and its program is read.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use super::arguments::{Command, Common};
use super::choices::{ExpandFormat, StepFormat};
use super::host::{self, CoreProcess, NativeHost};
use super::workspace::Workspace;
use crate::language::built_in_for;
use crate::load::Loader;
use crate::render::Format;
use crate::session::Session;
use crate::session::command::{self, Choices, Console, Failure, Program};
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
        self.load.iter().try_for_each(|file| workspace.load(console, file, true))?;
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
        use Command::{Check, Compare, Derive, Expand, Repl, Run, Step, Type};
        match self {
            Step { program, .. } | Expand { program, .. } | Check { program, .. } => program.file.as_deref(),
            Type { program } | Derive { program, .. } | Compare { program, .. } => program.file.as_deref(),
            Run { files, .. } => files.first().map(PathBuf::as_path),
            Repl { file } => file.as_deref(),
            _ => None,
        }
    }

    fn prints_a_page(&self) -> bool {
        matches!(
            self,
            Command::Step { format: StepFormat::Page, .. } | Command::Expand { format: ExpandFormat::Page, .. }
        )
    }

    fn prints_a_document(&self) -> bool {
        match self {
            Command::Step { format: StepFormat::Streamed(format), .. } => {
                !matches!(format, Format::Text | Format::Lines)
            }
            _ => self.prints_a_page(),
        }
    }

    /// Those that hold where no flag gives another.
    fn limits(&self) -> Limits {
        match self {
            Command::Expand { interactive: true, .. } | Command::Expand { format: ExpandFormat::Page, .. } => {
                Limits::for_macro_stepping()
            }
            Command::Step { interactive: false, .. } | Command::Expand { steps: true, .. } => Limits::for_stepping(),
            Command::Compare { .. } => Limits { steps: 1_000_000, ..Limits::default() },
            _ => Limits::default(),
        }
    }

    fn read(&self, session: &mut Session, limits: Limits) -> Result<Program, Diagnostic> {
        use Command::{Check, Compare, Derive, Expand, Run, Step, Type};
        if let Step { filter: Some(filter), .. } = self {
            let filtered = Loader::extending(&session.cx.language, Rc::new(NativeHost::default())).filter(filter)?;
            session.cx.language = Rc::new(filtered);
        }
        let (file, text) = match self {
            Step { program, .. } | Expand { program, .. } | Check { program, .. } => {
                (program.file.as_ref(), &program.text)
            }
            Type { program } | Derive { program, .. } | Compare { program, .. } => {
                (program.file.as_ref(), &program.text)
            }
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
