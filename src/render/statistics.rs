//! What `--stats` prints.

use std::cmp::Reverse;

use crate::syntax::plural;
use crate::trace::{Coverage, Statistics};

/// Coverage means something only if some view was `shown`.
pub fn statistics(statistics: &Statistics, shown: bool) -> String {
    let mut counts: Vec<_> = statistics
        .counts
        .iter()
        .map(|&((name, is_sugar), count)| (count, (if is_sugar { "sugar" } else { "rule" }, name)))
        .collect();
    counts.sort_by_key(|(count, _)| Reverse(*count));
    let width = statistics.steps.to_string().len() + 2;
    let mut text = format!("{}\n", plural(statistics.steps, "step"));
    text.extend(counts.iter().map(|(count, (kind, name))| format!("{count:width$}  {kind:5} {name}\n")));
    if shown {
        let Coverage { shown, all } = statistics.coverage;
        let percent = (100 * shown).checked_div(all).unwrap_or(100);
        text += &format!(
            "coverage: {percent}%, {shown} of the {} that reduced a form of the user's\n",
            plural(all, "step")
        );
    }
    text
}
