//! Traces and rules as LaTeX documents. The body uses only the macros of `latex/macros.tex`, which hold all the style.

mod derivation;
mod escape;
mod rules;
mod trace;

pub use derivation::derivations;
pub use rules::{Rules, definition};
pub use trace::LatexTrace;

/// How many characters of code fit beside the column of names, on a page of the `article` class.
const COLUMNS: usize = 58;

const BEGINNING: &str = concat!("\\documentclass{article}\n\n", include_str!("macros.tex"), "\n\\begin{document}\n");
/// The body of an empty document. TeX writes no page that has nothing on it.
const BLANK: &str = "\\mbox{}\n";
const END: &str = "\n\\end{document}\n";
