//! The state at a stop: all that the term can reach, and the program's global variables.

use super::scene::Values;
use super::text::{Ink, Line, hanging, lines};
use crate::render::state_label;
use crate::syntax::Diagnostic;
use crate::trace::Walker;

const MAX_LINES: usize = 500;

pub fn store(walker: &Walker, values: Values) -> Result<Vec<Line>, Diagnostic> {
    let (cx, state, mut all) = (walker.machine.cx, walker.whole_state(MAX_LINES + 1)?, Vec::new());
    for (name, content) in state.iter().take(MAX_LINES) {
        let label = Line::of(Ink::Strong, name.text());
        let Some(content) = content else {
            all.push(label.and(Ink::Aside, " has no value yet"));
            continue;
        };
        let text = if values == Values::Whole { cx.text(content) } else { cx.excerpt(content) };
        let is_labelled = !state_label(cx, (*name, content), "=").is_empty();
        all.extend(hanging(
            if is_labelled { label.and(Ink::Aside, " = ") } else { Line::default() },
            lines(Ink::Plain, &text),
        ));
    }
    all.extend((state.len() > MAX_LINES).then(|| Line::of(Ink::Aside, "and more")));
    Ok(if all.is_empty() { lines(Ink::Aside, "the store is empty") } else { all })
}
