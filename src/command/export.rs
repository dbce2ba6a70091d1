//! `export`.

use super::{Console, Outcome};
use crate::export::{Export, to_redex};
use crate::rewrite::Setup;

/// Prints the language as a Redex module, and reports where the two differ.
pub fn export_to_redex(console: &mut Console, setup: &Setup) -> Outcome {
    let Export { module, faults } = console.settle(&setup.sources, to_redex(setup))?;
    let printed = console.print(module.as_deref().unwrap_or(""));
    console.settle(&setup.sources, printed)?;
    let mut outcome = Ok(());
    for (place, fault) in faults.iter().enumerate() {
        console.remark(if place == 0 { "" } else { "\n" });
        let failure = console.report(&setup.sources, fault);
        outcome = if module.is_some() { Ok(()) } else { Err(failure) };
    }
    outcome
}
