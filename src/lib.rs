//! Treacle steps a program in the syntax it was written in.
//!
//! It derives evaluation rules for a language's sugars from the rules of its core, and expands a sugar
//! only when evaluation cannot go on without it.
//!
//! ```
//! use treacle::{Engine, Language, View};
//!
//! let language = Language::built_in("bool")?;
//! let steps = language.step("(And (Or #t #f) (And #f #t))", Engine::Lazy, View::Surface)?;
//! assert_eq!(steps, ["(And (Or #t #f) (And #f #t))", "(And #t (And #f #t))", "(And #f #t)", "#f"]);
//! # Ok::<(), treacle::Error>(())
//! ```
//!
//! A [`Session`] keeps definitions from one program to the next, and yields each [`Step`] as data.

// The commands, the stepper and most formats have no caller but the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod analysis;
#[cfg(feature = "browser")]
#[doc(hidden)]
pub mod browser;
#[cfg(feature = "cli")]
mod cli;
mod desugar;
mod language;
mod load;
mod machine;
mod parse;
mod render;
mod rewrite;
mod search;
mod semantics;
mod session;
mod syntax;
mod term;
#[cfg(test)]
mod test_examples;
mod trace;
mod unparse;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as command_line;
pub use language::View;
pub use rewrite::OutputSyntax;
pub use session::{
    Branch, BranchEnd, Error, ErrorKind, Evaluation, Label, Language, Location, Progress, Session, Step,
};
pub use syntax::{File, Host};
pub use trace::{Engine, OutlineEntry};

#[cfg(doctest)]
#[doc = include_str!("../docs/reference/library.md")]
struct ManualExamples;
