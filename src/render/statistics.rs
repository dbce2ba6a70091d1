//! What `--stats` prints.

use std::cmp::Reverse;

use crate::language::Language;
use crate::syntax::plural;
use crate::trace::{Coverage, Statistics};

/// Coverage means something only if some view was `shown`.
pub fn statistics(language: &Language, statistics: &Statistics, shown: bool) -> String {
    let rules = language.rules.iter().map(|rule| ("rule", rule.name));
    let causes = rules.chain(language.sugars.iter().map(|sugar| ("sugar", sugar.name)));
    let mut counts: Vec<_> = statistics.counts.iter().zip(causes).filter(|(count, _)| **count > 0).collect();
    counts.sort_by_key(|(count, _)| Reverse(**count));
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
