//! What the commands do, for the command line and the REPL alike. They write to whatever they are handed.

mod afresh;
mod check;
mod choose;
mod compare;
mod console;
mod derive;
mod evaluate;
mod export;
mod inspect;
mod languages;
mod macros;
mod outside;
mod page;
mod recording;
mod rules;
mod typing;
mod variant;

pub use check::{Random, check};
pub use choose::{Choices, advice_for_definitions, choose};
pub use compare::{Comparison, ENGINES};
pub use console::{Console, Failure, Outcome};
pub use derive::{DerivationFormat, DeriveOptions, derive};
pub use evaluate::{RunAs, RunOptions, StepOptions, run, step};
pub use export::{ExportTarget, export};
pub use inspect::{all_sugars, expand, makers_named, sugar_named};
pub use languages::languages;
pub use macros::{macro_page, stepwise};
pub use outside::use_outside_core;
pub use page::{page, page_of_error};
pub use rules::{Derivation, rules};
pub use typing::type_of;
pub use variant::PROMPT_NAME;
#[cfg(feature = "browser")]
pub use {console::Reporter, languages::summary_of, recording::Recording};

use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::Term;

pub type Program = Vec<Spanned<Term>>;

pub fn read_program(cx: &mut GlobalContext, name: &str, text: &str) -> Result<Program, Diagnostic> {
    if cx.limits.allows_for_width {
        cx.limits.expansion_depth += text.len() / 2;
    }
    let source = cx.sources.add(name, text)?;
    variant::read_in_variant(cx, &source)
}
