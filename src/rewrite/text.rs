//! A term as the user reads it.

use super::GlobalContext;
use crate::term::Term;

impl GlobalContext {
    /// On one line, but for the breaks that carry meaning.
    pub fn text(&self, term: &Term) -> String {
        term.to_string()
    }

    /// On one line, and cut short if it is too long for a message.
    pub fn excerpt(&self, term: &Term) -> String {
        term.excerpt()
    }
}
