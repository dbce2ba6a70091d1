//! What the front ends share: the [`Session`], the commands and the stepper.

pub mod command;
mod error;
mod evaluation;
mod language;
mod progress;
pub mod stepper;

use std::path::PathBuf;
use std::rc::Rc;

pub use error::{Error, ErrorKind, Label, Location};
pub use evaluation::Evaluation;
pub use language::Language;
pub use progress::{Branch, BranchEnd, Progress, Step};

use crate::analysis::check_language;
use crate::analysis::property::invariant_of;
use crate::language::{Language as Definition, View};
use crate::load::Loader;
use crate::rewrite::{GlobalContext, OutputSyntax};
use crate::syntax::{Diagnostic, Host, Limits, Severity};
use crate::trace::{self, Engine};
use command::{Choices, Program, StepOptions};

/// A language, and all that has been defined in it so far. It stays on the thread that made it.
pub struct Session {
    /// Its limits are those of the text that was read last.
    pub(crate) cx: GlobalContext,
    /// What the current evaluation borrows: `cx`, with the rules of its engine.
    for_engine: Option<GlobalContext>,
    options: StepOptions,
    opened: Vec<String>,
    skipped: Vec<String>,
    only: Vec<String>,
    max_steps: Option<u64>,
}

impl Session {
    /// Runs the language's preludes. Sessions of one language share no definitions.
    pub fn new(language: &Language) -> Result<Session, Error> {
        let mut cx = GlobalContext::new(language.definition.clone(), Limits::default());
        cx.sources = cx.sources.apart();
        let sources = cx.sources.clone();
        let session = Session::start(cx).map_err(|error| Error::new(&sources, &error))?;
        Ok(Session { max_steps: language.max_steps, ..session })
    }

    /// Chooses how later forms are evaluated.
    pub fn set_engine(&mut self, engine: Engine) {
        self.options.engine = engine;
    }

    /// Chooses the steps that [`step`](Session::step) yields. Until then, the language chooses.
    pub fn set_view(&mut self, view: View) {
        self.options.view = Some(view);
    }

    /// Chooses how terms are printed, in steps, values and messages.
    pub fn set_output_syntax(&mut self, syntax: OutputSyntax) {
        self.cx.output_syntax = syntax;
    }

    /// Makes each call of these procedures, or use of these sugars, one step.
    pub fn set_skipped(&mut self, names: &[&str]) {
        self.skipped = owned(names);
    }

    /// Yields only the steps inside these procedures or sugars. With none, there is no such restriction.
    pub fn set_only(&mut self, names: &[&str]) {
        self.only = owned(names);
    }

    /// Treats the forms of these sugars or library procedures as the user's, so that their steps are shown.
    pub fn set_opened(&mut self, names: &[&str]) {
        self.opened = owned(names);
    }

    /// The folders in which libraries are looked for, after the program's own. They are read through the host.
    pub fn set_library_path(&mut self, folders: Vec<PathBuf>) {
        self.cx.library_path = folders;
    }

    /// Gives programs and declarations what `host` grants of files, input and the clock. Until then, they have none.
    pub fn set_host(&mut self, host: impl Host + 'static) {
        self.cx.services = self.cx.services.with_host(Rc::new(host));
    }

    /// A function that any thread can call to end the current evaluation with [`ErrorKind::Interrupted`].
    pub fn interrupter(&self) -> impl Fn() + Send + Sync + use<> {
        let signal = self.cx.limits.signal.clone();
        move || signal.interrupt()
    }

    /// Adds declarations in the notation of language files, and gives warnings about them. An error adds none.
    pub fn declare(&mut self, name: &str, text: &str) -> Result<Vec<Error>, Error> {
        self.cx.limits.signal.clear();
        let declared = self.extend(&self.cx.language.clone(), name, text);
        let located = |error: &Diagnostic| Error::new(&self.cx.sources, error);
        Ok(declared.as_ref().map_err(located)?.iter().map(located).collect())
    }

    /// Reads a program, which messages call `name`. The result runs it, and yields its steps, output and values.
    pub fn step(&mut self, name: &str, text: &str) -> Result<Evaluation<'_>, Error> {
        let (engine, view) = self.options.settled(&self.cx);
        self.submit(name, text, engine, Some(view))
    }

    /// As [`step`](Session::step), but with no steps, which is much faster.
    pub fn run(&mut self, name: &str, text: &str) -> Result<Evaluation<'_>, Error> {
        self.submit(name, text, self.options.engine, None)
    }

    fn submit(&mut self, name: &str, text: &str, engine: Engine, view: Option<View>) -> Result<Evaluation<'_>, Error> {
        let (sources, signal) = (self.cx.sources.clone(), self.cx.limits.signal.clone());
        signal.clear();
        let defaults = if view.is_some() { Limits::for_stepping() } else { Limits::default() };
        let limits = Limits { steps: self.max_steps.unwrap_or(defaults.steps), signal, ..defaults };
        let located = |error| Error::new(&sources, &error);
        let program = self.read(name, text, limits).map_err(located)?;
        // The names need to mean something only when there are steps, so `run` can define them first.
        let choices = view.map(|_| Choices { terms: None, open: &self.opened, skip: &self.skipped, only: &self.only });
        let program = command::choose(&mut self.cx, program, choices.unwrap_or_default()).map_err(located)?;
        self.evaluate(program, engine, view).map_err(located)
    }
}

fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

/// The same operations with the crate's own terms and diagnostics, which the commands lay out and colour.
impl Session {
    pub(crate) fn start(mut cx: GlobalContext) -> Result<Session, Diagnostic> {
        cx.invariant = invariant_of(&cx.language);
        trace::prepare(&cx)?;
        let (options, opened, skipped, only) = Default::default();
        Ok(Session { cx, for_engine: None, options, opened, skipped, only, max_steps: None })
    }

    pub(crate) fn read(&mut self, name: &str, text: &str, limits: Limits) -> Result<Program, Diagnostic> {
        self.cx.limits = limits;
        command::read_program(&mut self.cx, name, text)
    }

    /// With no view, no term is shown.
    pub(crate) fn evaluate(
        &mut self,
        program: Program,
        engine: Engine,
        view: Option<View>,
    ) -> Result<Evaluation<'_>, Diagnostic> {
        let cx = self.for_engine.insert(self.cx.for_engine(engine)?);
        Ok(Evaluation::new(cx, program, engine, view))
    }

    /// Makes the language `base` with these declarations added, and gives the faults that `check` finds in them.
    pub(crate) fn extend(&mut self, base: &Definition, name: &str, text: &str) -> Result<Vec<Diagnostic>, Diagnostic> {
        let (mut loader, start) = (Loader::extending(base, self.cx.host()), self.cx.sources.end());
        loader.sources = self.cx.sources.clone();
        let language = Rc::new(loader.declare(name, text)?);
        // A text that starts with `language` has other preludes, which need an empty world.
        let keeps_preludes =
            base.preludes.first().is_none_or(|old| language.preludes.first().is_some_and(|new| Rc::ptr_eq(old, new)));
        let world = if keeps_preludes { self.cx.world.clone() } else { Rc::default() };
        let cx = GlobalContext { language, world, ..self.cx.with_limits(self.cx.limits.clone()) };
        trace::prepare(&cx)?;
        self.cx = cx;
        // The next declaration may mend a fault, so each is only a warning.
        let mut faults = check_language(&self.cx, |span| span.start >= start);

        faults.iter_mut().for_each(|fault| fault.severity = Severity::Warning);
        Ok(faults)
    }
}
