//! `type` and `rules --types`.

use super::{Console, Outcome, Program};
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::term::SugarId;
use crate::{render, typing};

pub fn type_rules(console: &mut Console, setup: &Setup, sugars: &[SugarId]) -> Result<(), Fault> {
    typing::require_type_rules(setup)?;
    for (place, &sugar) in sugars.iter().enumerate() {
        let rules = render::inference_rules(console.page, &typing::derived_type_rules(setup, sugar)?);
        console.print(&format!("{}{rules}", if place == 0 { "" } else { "\n" }))?;
    }
    Ok(())
}

/// The type of each top-level form, a line each, up to the first that has none.
pub fn type_of(console: &mut Console, setup: &Setup, program: &Program) -> Outcome {
    let printed = typing::require_type_rules(setup).and_then(|()| {
        program.iter().try_for_each(|form| console.print(&format!("{}\n", typing::type_of(setup, form)?)))
    });
    console.settle(&setup.sources, printed)
}
