//! Where results and messages go.

use std::io::{ErrorKind, Write};

use crate::render::{Page, diagnostic};
use crate::syntax::{Diagnostic, Severity, Sources};

pub struct Console<'c> {
    pub out: Box<dyn Write + 'c>,
    pub err: Box<dyn Write + 'c>,
    pub page: Page,
    pub colours_messages: bool,
    pub is_terminal: bool,
    /// Takes the diagnostics as data, in place of `err`.
    pub reporter: Option<Reporter<'c>>,
}

pub type Reporter<'c> = &'c dyn Fn(&Sources, &Diagnostic);

/// The severity of an error that has been reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Failure(pub Severity);

pub type Outcome = Result<(), Failure>;

impl Console<'_> {
    /// A console whose output goes nowhere.
    pub fn silenced(&self) -> Console<'static> {
        let Console { page, colours_messages, is_terminal, .. } = *self;
        Console {
            out: Box::new(std::io::sink()),
            err: Box::new(std::io::sink()),
            reporter: None,
            page,
            colours_messages,
            is_terminal,
        }
    }

    pub fn print(&mut self, text: &str) -> Result<(), Diagnostic> {
        self.out.write_all(text.as_bytes()).and_then(|()| self.out.flush()).map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Diagnostic::new(Severity::Unheard, "the output was closed"),
            _ => Diagnostic::new(Severity::Unwritten, format!("cannot write the output: {error}")),
        })
    }

    /// Writes to standard error. A failure is ignored, since it could not be reported.
    pub fn remark(&mut self, text: &str) {
        drop(self.err.write_all(text.as_bytes()));
    }

    pub fn report(&mut self, sources: &Sources, error: &Diagnostic) -> Failure {
        match (error.severity, self.reporter) {
            (Severity::Unheard | Severity::Exit(_), _) => {}
            (_, Some(reporter)) => reporter(sources, error),
            (_, None) => self.remark(&diagnostic(sources, error, self.colours_messages)),
        }
        Failure(error.severity)
    }

    /// Reports the error, if there is one.
    pub fn settle<T>(&mut self, sources: &Sources, result: Result<T, Diagnostic>) -> Result<T, Failure> {
        result.map_err(|error| self.report(sources, &error))
    }
}
