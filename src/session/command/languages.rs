//! `langs`.

use super::Console;
use crate::load::built_in;
use crate::load::built_in_languages;
use crate::syntax::Diagnostic;

/// The first line of a language file's head comment.
pub fn summary_of(text: &str) -> &str {
    text.lines().next().unwrap_or("").trim_start_matches([';', ' '])
}

pub fn languages(console: &mut Console) -> Result<(), Diagnostic> {
    let width = built_in().map(|(name, _)| name.len()).max().unwrap_or(0);
    built_in().try_for_each(|(name, text)| console.print(&format!("{name:width$}  {}\n", summary_of(text))))?;
    for language in built_in_languages().filter(|language| !language.variant_names().is_empty()) {
        let names = language.variant_names().join(", ");
        console.remark(&format!("\nVariants of {}, for a `#lang` line or for --lang: {names}\n", language.name));
    }
    Ok(())
}
