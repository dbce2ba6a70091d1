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

mod analysis;
mod api;
mod cli;
mod command;
mod derive;
mod export;
mod host;
mod language;
mod load;
mod machine;
mod primitive;
mod render;
mod repl;
mod rewrite;
mod scoping;
mod standalone;
mod stepper;
mod syntax;
mod term;
#[cfg(test)]
mod test_examples;
mod trace;
mod typing;
mod verify;

pub use api::{Error, Language};
#[doc(hidden)]
pub use cli::main as command_line;
pub use language::View;
pub use trace::Engine;
