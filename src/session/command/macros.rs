//! `expand -i` and `expand --format html`: what the macro stepper's two faces start from.

use super::inspect::makers_named;
use super::{Console, Program};
use crate::desugar::stepwise::{ShownSugars, Stepwise};
use crate::render::html::MacroPage;
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;

/// The program's forms, declared, and the sugars that `--only` and `--open` choose.
pub fn stepwise<'s>(
    cx: &'s GlobalContext,
    program: &Program,
    [only, open]: [&[String]; 2],
) -> Result<(Stepwise<'s>, ShownSugars), Diagnostic> {
    if program.is_empty() {
        return Err(Diagnostic::invalid("the program has no form to expand"));
    }
    let stepwise = Stepwise::new(cx, program);
    let (only, opened) = (makers_named(cx, program, only)?, makers_named(cx, program, open)?);
    Ok((stepwise, ShownSugars { only, opened, opens_all: false }))
}

/// Prints the page. A use that fails is on it, and is the command's error too.
pub fn macro_page(console: &mut Console, (stepwise, shown): (Stepwise, ShownSugars)) -> Result<(), Diagnostic> {
    let mut page = MacroPage::new(stepwise, shown);
    console.print(&page.html()?)?;
    page.error.map_or(Ok(()), Err)
}
