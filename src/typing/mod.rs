//! Type rules for sugars, derived from the core's, and the checking of programs by both.
//!
//! The method is that of chapter 6 of Justin Pombrio's dissertation, *Resugaring: Lifting Languages through Syntactic
//! Sugar*: prove a type for the expansion, and keep as premises what the proof needs of the arguments. Here it is
//! done for each use, so the one derivation serves `type` and, on schematic uses, `rules --types`.

mod annotation;
mod checker;
mod condition;
mod derivation;
mod environment;
mod generalise;
mod instance;
mod mismatch;
mod recursion;
mod rule;
mod sample;
mod schematic;
mod spelling;
mod store;
mod subtype;

pub use checker::{require_type_rules, type_of};
pub use rule::{Assumed, Derived, InferenceRule, Judgement, Repeatable};
pub use schematic::derived_type_rules;
