//! `langs`.

use super::Console;
use crate::load::built_in;
use crate::syntax::Fault;

/// Each built-in language, by the first line of its file's head comment.
pub fn languages(console: &mut Console) -> Result<(), Fault> {
    let width = built_in().map(|(name, _)| name.len()).max().unwrap_or(0);
    built_in().try_for_each(|(name, text)| {
        let summary = text.lines().next().unwrap_or("").trim_start_matches([';', ' ']);
        console.print(&format!("{name:width$}  {summary}\n"))
    })
}
