//! `export`.

use super::{Console, Outcome};
use crate::render::redex::{Export, to_redex};
use crate::rewrite::GlobalContext;

/// Prints the language as a Redex module, and reports where the two differ.
pub fn export_to_redex(console: &mut Console, cx: &GlobalContext) -> Outcome {
    let Export { module, diagnostics } = console.settle(&cx.sources, to_redex(cx))?;
    let printed = console.print(module.as_deref().unwrap_or(""));
    console.settle(&cx.sources, printed)?;
    let mut outcome = Ok(());
    for (place, error) in diagnostics.iter().enumerate() {
        console.remark(if place == 0 { "" } else { "\n" });
        let failure = console.report(&cx.sources, error);
        outcome = if module.is_some() { Ok(()) } else { Err(failure) };
    }
    outcome
}
