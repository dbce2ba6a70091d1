//! `type`.

use super::{Console, Outcome, Program};
use crate::rewrite::GlobalContext;
use crate::search::TypeChecker;
use crate::syntax::Diagnostic;
use crate::term::Term;

/// The type of each top-level form, or of each name that it defines, a line each, up to the first form that has none.
/// The definitions among the `earlier` forms are in scope.
pub fn type_of(console: &mut Console, cx: &GlobalContext, program: &Program, earlier: &Program) -> Outcome {
    let printed = print_types(console, cx, program, earlier);
    console.settle(&cx.sources, printed)
}

fn print_types(
    console: &mut Console,
    cx: &GlobalContext,
    program: &Program,
    earlier: &Program,
) -> Result<(), Diagnostic> {
    let text = |of_type: &Term| cx.writable(of_type).map_or_else(|| of_type.to_string(), |own| cx.text(&own));
    let mut checker = TypeChecker::new(cx)?;
    earlier.iter().for_each(|form| checker.assume(form));
    for form in program {
        let checked = checker.check(form)?;
        let defined: String =
            checked.defined.iter().map(|(name, of_type)| format!("{name} : {}\n", text(of_type))).collect();
        console.print(&if defined.is_empty() { text(&checked.of_type) + "\n" } else { defined })?;
    }
    Ok(())
}
