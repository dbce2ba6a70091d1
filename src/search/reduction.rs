//! A judgment as a premise of a reduction rule.

use super::Search;
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::Term;

/// Offers the outputs of each derivation in turn, and says whether some were taken.
pub fn answers(
    cx: &GlobalContext,
    judgment: usize,
    inputs: &[Term],
    takes: &mut dyn FnMut(Vec<Term>) -> bool,
) -> Result<bool, Diagnostic> {
    let mut search = Search::new(cx);
    search.ask(judgment, inputs);
    while search.next_answer()? {
        if takes(search.values()?) {
            return Ok(true);
        }
    }
    Ok(false)
}
