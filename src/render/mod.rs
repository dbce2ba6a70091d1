//! Terms, traces, rules and errors as text. It is told the width and whether to colour, and asks no terminal.

mod abbreviate;
mod automaton;
mod comparison;
mod derivation;
mod diagnostic;
mod dot;
mod elide;
pub mod html;
mod json;
pub mod latex;
mod layout;
pub mod macros;
mod outline;
mod programs;
pub mod redex;
mod rules;
mod statistics;
mod steps;
mod transcript;
mod tree;

use anstyle::{AnsiColor, Style};

use crate::language::View;
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Severity};
use crate::term::{Symbol, Term};
use crate::trace::Engine;

pub use abbreviate::abbreviated;
pub use automaton::automata;
pub use comparison::{Compared, Difference, Measured, TableFormat, comparison};
pub use derivation::{conclusion, derivation};
pub use diagnostic::diagnostic;
pub use elide::{TERM_ROOM, elided, elided_state};
pub use layout::{LaidOut, Markup, lay_out};
pub use outline::indentation;
pub use rules::{definition, rules};
pub use statistics::statistics;
pub use steps::Steps;
pub use transcript::{Format, Transcript};

const REDEX: Style = AnsiColor::Yellow.on_default().bold();
const ASIDE: Style = Style::new().dimmed();
const OUTPUT: Style = AnsiColor::Green.on_default();

/// How a run ended, in a line.
fn summary(error: &Diagnostic) -> String {
    let kind = if matches!(error.severity, Severity::Limit | Severity::Interrupted) { "" } else { "error: " };
    format!("{kind}{}", error.message)
}

/// What a line of state starts with: its name and a sign, unless the line is a statement, which has its name in it.
pub fn state_label(cx: &GlobalContext, (name, content): (Symbol, &Term), sign: &str) -> String {
    let is_a_statement = cx.language.spellings.has_statements() && content.as_pair().is_some();
    if is_a_statement { String::new() } else { format!("{name} {sign} ") }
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

impl Format {
    pub fn transcript(self, cx: &GlobalContext, page: Page, engine: Engine, view: View) -> Box<dyn Transcript + '_> {
        match self {
            Format::Text | Format::Lines => Box::new(Steps::new(cx, page, self)),
            Format::Programs => Box::new(programs::Listing::new(cx, page)),
            Format::Json => Box::new(json::Trace::new(cx, engine, view)),
            Format::Latex => Box::new(latex::LatexTrace::new(cx)),
            Format::Dot => Box::new(dot::DotTrace::new(cx)),
        }
    }
}
