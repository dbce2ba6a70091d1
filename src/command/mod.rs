//! What the commands do, for the command line and the REPL alike. They write to whatever they are handed.

mod check;
pub mod compare;
mod console;
mod evaluate;
mod export;
mod inspect;
mod languages;
mod page;
mod rules;
mod scope;
mod typing;
mod variant;

pub use check::{Random, check};
pub use console::{Console, Failure, Outcome};
pub use evaluate::{RunOptions, StepOptions, run, step};
pub use export::export_to_redex;
pub use inspect::{all_sugars, expand, makers_named};
pub use languages::languages;
pub use page::page;
pub use rules::{Derivation, rules, rules_in_latex};
pub use typing::type_of;

use crate::rewrite::Setup;
use crate::syntax::{Fault, Spanned, parse_within};
use crate::term::Term;

pub type Program = Vec<Spanned<Term>>;

pub fn read_program(setup: &mut Setup, name: &str, text: &str) -> Result<Program, Fault> {
    if setup.limits.allows_for_width {
        setup.limits.expansion_depth += text.len() / 2;
    }
    let source = setup.sources.add(name, text)?;
    variant::enter_variant(setup, &source)?;
    parse_within(&source, &setup.limits, false)
}
