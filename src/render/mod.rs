//! Terms, traces, rules and faults as text. It is told the width and whether to colour, and asks no terminal.

mod abbreviate;
mod automaton;
mod comparison;
mod diagnostic;
mod dot;
pub mod html;
mod inference;
mod json;
pub mod latex;
mod layout;
mod rules;
mod statistics;
mod steps;
mod transcript;
mod tree;

use anstyle::{AnsiColor, Style};

use crate::syntax::{Fault, Severity};

pub use abbreviate::abbreviated;
pub use automaton::automata;
pub use comparison::{Compared, Measured, TableFormat, comparison};
pub use diagnostic::diagnostic;
pub use inference::inference_rules;
pub use layout::lay_out;
pub use rules::rules;
pub use statistics::statistics;
pub use steps::Steps;
pub use transcript::Format;

const REDEX: Style = AnsiColor::Yellow.on_default().bold();
const ASIDE: Style = Style::new().dimmed();
const OUTPUT: Style = AnsiColor::Green.on_default();

/// How a run ended, in a line.
fn summary(fault: &Fault) -> String {
    let kind = if matches!(fault.severity, Severity::Limit | Severity::Interrupted) { "" } else { "error: " };
    format!("{kind}{}", fault.message)
}

#[derive(Clone, Copy)]
pub struct Page {
    pub width: usize,
    pub colour: bool,
}

impl Page {
    fn paint(self, style: Style, text: &str) -> String {
        if self.colour { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }

    fn narrowed(self, by: usize) -> Page {
        Page { width: self.width.saturating_sub(by).max(20), ..self }
    }
}
