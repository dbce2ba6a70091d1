//! `rules --scope`.

use super::Console;
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::term::SugarId;

pub fn scope_rules(_console: &mut Console, _setup: &Setup, _sugars: &[SugarId]) -> Result<(), Fault> {
    Err(Fault::invalid("scope rules are not built yet"))
}
