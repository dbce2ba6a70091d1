//! Where results and messages go.

use std::io::{ErrorKind, Write};

use crate::render::{Page, diagnostic};
use crate::syntax::{Fault, Severity, Sources};

pub struct Console<'c> {
    pub out: Box<dyn Write + 'c>,
    pub err: Box<dyn Write + 'c>,
    pub page: Page,
    pub colours_messages: bool,
    pub is_terminal: bool,
}

/// A fault that has been reported, by how grave it was.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Failure(pub Severity);

pub type Outcome = Result<(), Failure>;

impl Console<'_> {
    /// A console whose output goes nowhere.
    pub fn silenced(&self) -> Console<'static> {
        Console { out: Box::new(std::io::sink()), err: Box::new(std::io::sink()), ..*self }
    }

    /// Does something with its results sent where messages go, if `is_diverted`.
    pub fn diverted_if<T>(&mut self, is_diverted: bool, action: impl FnOnce(&mut Console) -> T) -> T {
        if !is_diverted {
            return action(self);
        }
        let mut printed = Vec::new();
        let result = action(&mut Console { out: Box::new(&mut printed), err: Box::new(&mut self.err), ..*self });
        self.remark(&String::from_utf8_lossy(&printed));
        result
    }

    pub fn print(&mut self, text: &str) -> Result<(), Fault> {
        self.out.write_all(text.as_bytes()).and_then(|()| self.out.flush()).map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Fault::new(Severity::Unheard, "the output was closed"),
            _ => Fault::invalid(format!("cannot write the output: {error}")),
        })
    }

    /// There is nowhere to report that a message could not be written.
    pub fn remark(&mut self, text: &str) {
        drop(self.err.write_all(text.as_bytes()));
    }

    pub fn report(&mut self, sources: &Sources, fault: &Fault) -> Failure {
        if fault.severity != Severity::Unheard {
            self.remark(&diagnostic(sources, fault, self.colours_messages));
        }
        Failure(fault.severity)
    }

    pub fn settle<T>(&mut self, sources: &Sources, result: Result<T, Fault>) -> Result<T, Failure> {
        result.map_err(|fault| self.report(sources, &fault))
    }
}
