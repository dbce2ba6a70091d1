//! A trace in any of the formats that are written as the run goes on.

use crate::syntax::Diagnostic;
use crate::term::Span;
use crate::trace::Event;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    /// One bare term a line.
    Lines,
    /// Each step as a whole program.
    Programs,
    Json,
    Latex,
    Dot,
}

pub trait Transcript {
    /// Comes before the events of each top-level form, whether or not it has steps to show.
    fn begin_form(&mut self, _: Span, _: &mut String) {}

    fn record(&mut self, event: &Event, text: &mut String);

    /// Leaves the text whole, whether or not the run ended in an error.
    fn close(&mut self, error: Option<&Diagnostic>, text: &mut String);
}
