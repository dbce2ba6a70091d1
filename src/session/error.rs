//! Diagnostics as the library gives them: plain data, with spans turned into lines and columns.

use std::fmt;

use crate::render::diagnostic;
use crate::syntax::{Diagnostic, DiagnosticKind, Severity, Sources};
use crate::term::Span;

/// A fault in a language or a program, a limit that was reached, or a warning. It displays as the command prints it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
    /// The first is where the error is. The others are related places.
    pub labels: Box<[Label]>,
    pub notes: Box<[String]>,
    /// The other syntax errors in the same text.
    pub further: Box<[Error]>,
    report: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    Warning,
    /// A language or a program's syntax is at fault.
    Invalid,
    /// No rule applies to the program.
    Stuck,
    /// The program raised an error.
    Raised,
    Limit,
    Interrupted,
    /// The program asked to end, with this status.
    Exit(u8),
}

/// A place that an error points at, and what it says of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub location: Location,
    pub message: String,
}

/// A stretch of a named text. Each end is a line and a column, counted in characters from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub name: String,
    pub start: (usize, usize),
    /// Just after the last character.
    pub end: (usize, usize),
}

impl Error {
    pub(super) fn new(sources: &Sources, error: &Diagnostic) -> Error {
        let kind = match error.severity {
            Severity::Warning => ErrorKind::Warning,
            Severity::Invalid | Severity::Unwritten => ErrorKind::Invalid,
            Severity::Failed if error.kind == Some(DiagnosticKind::Stuck) => ErrorKind::Stuck,
            Severity::Failed => ErrorKind::Raised,
            Severity::Limit => ErrorKind::Limit,
            Severity::Interrupted | Severity::Unheard => ErrorKind::Interrupted,
            Severity::Exit(status) => ErrorKind::Exit(status),
        };
        let label = |(span, message): &(Span, String)| {
            Some(Label { location: Location::of(sources, *span)?, message: message.clone() })
        };
        let (labels, notes) = (error.labels.iter().filter_map(label).collect(), error.notes.clone().into());
        let further = error.further.iter().map(|other| Error::new(sources, other)).collect();
        Error {
            further,
            kind,
            message: error.message.clone(),
            labels,
            notes,
            report: diagnostic(sources, error, false),
        }
    }
}

impl Location {
    pub(super) fn of(sources: &Sources, span: Span) -> Option<Location> {
        let source = sources.containing(span)?;
        let [start, end] = source.locate_ends(span);
        Some(Location { name: source.name.clone(), start, end })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.report.trim_end())
    }
}

impl std::error::Error for Error {}
