//! The state at a stop: all that the term can reach, and the program's global variables.

use super::scene::Values;
use super::text::{Ink, Line, lines};
use crate::syntax::Diagnostic;
use crate::trace::Walker;

const MAX_LINES: usize = 500;

pub fn store(walker: &Walker, values: Values) -> Result<Vec<Line>, Diagnostic> {
    let (state, mut all) = (walker.whole_state(MAX_LINES + 1)?, Vec::new());
    for (name, content) in state.iter().take(MAX_LINES) {
        let name = Line::of(Ink::Strong, name.text());
        all.push(match content {
            Some(content) if values == Values::Whole => {
                name.and(Ink::Aside, " = ").and(Ink::Plain, &content.to_string())
            }
            Some(content) => name.and(Ink::Aside, " = ").and(Ink::Plain, &content.excerpt()),
            None => name.and(Ink::Aside, " has no value yet"),
        });
    }
    all.extend((state.len() > MAX_LINES).then(|| Line::of(Ink::Aside, "and more")));
    Ok(if all.is_empty() { lines(Ink::Aside, "the store is empty") } else { all })
}
