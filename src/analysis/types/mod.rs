//! The rules of a judgment for a sugar, written out. They come from the search that checks programs, run on sample uses.
//!
//! The method is that of chapter 6 of Justin Pombrio's dissertation, *Resugaring: Lifting Languages through Syntactic
//! Sugar*: prove the judgment of the expansion, and keep as premises what the proof needs of the arguments.

mod generalise;
mod rules;
mod sample;

pub use rules::derived_judgment_rules;
