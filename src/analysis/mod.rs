//! What is derived from a language, and what is checked of it. Running a program needs none of this.

mod definition;
mod derived;
mod lint;
pub mod property;
pub mod random;
pub mod rules;
pub mod scope;
pub mod standalone;
pub mod types;

pub use crate::language::{add_new, distinct};
pub use definition::{Section, declared_sections};
pub use derived::{Derived, Formula, FormulaKind, Reduction};
pub use lint::{ambiguous_decompositions, check_language};
