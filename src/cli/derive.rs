//! The flags of `derive`.

use super::choices::{DERIVATION_FORMATS, one_of};
use crate::session::Session;
use crate::session::command::{self, Console, DerivationFormat, DeriveOptions, Outcome, Program};
use crate::syntax::{Diagnostic, parse_program};

#[derive(clap::Args)]
pub struct DeriveFlags {
    /// Put each form in this instance of a judgment, in place of its first term
    #[arg(long, value_name = "INSTANCE")]
    goal: Option<String>,
    #[arg(long, default_value = "text", value_parser = one_of(DERIVATION_FORMATS))]
    format: DerivationFormat,
    /// Print every derivation, and not only the first
    #[arg(long)]
    all: bool,
    /// Show the inferences about what sugars expand to
    #[arg(long)]
    expanded: bool,
}

impl DeriveFlags {
    pub fn print(&self, console: &mut Console, session: &mut Session, program: &Program) -> Outcome {
        let cx = &mut session.cx;
        let goal = self.goal.as_ref().map(|text| {
            let mut forms = parse_program(&*cx.sources.add("<--goal>", text)?, cx.limits.digits)?;
            forms
                .pop()
                .filter(|_| forms.is_empty())
                .ok_or_else(|| Diagnostic::invalid("`--goal` takes one instance of a judgment"))
        });
        let goal = console.settle(&cx.sources, goal.transpose())?;
        let options = DeriveOptions { goal, format: self.format, all: self.all, expanded: self.expanded };
        command::derive(console, cx, program, &options)
    }
}
