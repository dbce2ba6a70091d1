//! Type rules for sugars, derived from the core's, and the checking of programs by both.
//!
//! The method is that of chapter 6 of Justin Pombrio's dissertation, *Resugaring: Lifting Languages through Syntactic
//! Sugar*: prove a type for the expansion, and keep as premises what the proof needs of the arguments. Here it is
//! done for each use, so the one derivation serves `type` and, on sample uses, `rules --types`.

mod checker;
mod environment;
mod generalise;
mod printer;
mod rules;
mod sample;
mod store;

pub use checker::{require_type_rules, type_of};
pub use rules::derived_type_rules;
