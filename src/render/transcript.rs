//! A trace in any of the formats that are written as the run goes on.

use super::{Page, Steps, dot, json, latex};
use crate::language::View;
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::term::Span;
use crate::trace::{Engine, Event};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    /// One bare term a line.
    Lines,
    Json,
    Latex,
    Dot,
}

pub trait Transcript {
    /// Comes before the events of each top-level form, whether or not it has steps to show.
    fn begin_form(&mut self, _: Span, _: &mut String) {}

    fn record(&mut self, event: &Event, text: &mut String);

    /// Leaves the text whole, whether or not the run ended in a fault.
    fn close(&mut self, fault: Option<&Fault>, text: &mut String);
}

impl Format {
    pub fn transcript(self, setup: &Setup, page: Page, engine: Engine, view: View) -> Box<dyn Transcript + '_> {
        match self {
            Format::Text | Format::Lines => Box::new(Steps::new(setup, page, self)),
            Format::Json => Box::new(json::Trace::new(setup, engine, view)),
            Format::Latex => Box::new(latex::Trace::new(setup)),
            Format::Dot => Box::new(dot::Trace::new(setup)),
        }
    }
}
