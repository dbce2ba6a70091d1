//! `type`.

use super::{Console, Outcome, Program};
use crate::analysis::types as typing;
use crate::rewrite::GlobalContext;

/// The type of each top-level form, a line each, up to the first that has none.
pub fn type_of(console: &mut Console, cx: &GlobalContext, program: &Program) -> Outcome {
    let printed = typing::require_type_rules(cx)
        .and_then(|()| program.iter().try_for_each(|form| console.print(&format!("{}\n", typing::type_of(cx, form)?))));
    console.settle(&cx.sources, printed)
}
