//! The margin of a line in an outline of calls.

use crate::trace::OutlineEntry;

/// Deeper levels start again at the left, with their number.
const MAX_LEVELS: usize = 20;

/// Two spaces for each call in progress, and an arrow before a result.
pub fn indentation(entry: Option<OutlineEntry>) -> String {
    let Some(OutlineEntry { level, is_result }) = entry else { return String::new() };
    let number = if level < MAX_LEVELS { String::new() } else { format!("[{level}] ") };
    format!("{}{number}{}", "  ".repeat(level % MAX_LEVELS), if is_result { "→ " } else { "" })
}
