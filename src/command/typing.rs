//! `type` and `rules --types`.

use super::{Console, Outcome, Program};
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::term::SugarId;

pub fn type_rules(_console: &mut Console, _setup: &Setup, _sugars: &[SugarId]) -> Result<(), Fault> {
    Err(Fault::invalid("type rules are not built yet"))
}

pub fn type_of(console: &mut Console, setup: &Setup, _program: &Program) -> Outcome {
    console.settle(&setup.sources, Err(Fault::invalid("type rules are not built yet")))
}
