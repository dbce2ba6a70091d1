//! From text to terms and declarations, and faults that point back into the text.

pub mod atom;
mod brackets;
pub mod declaration;
mod fault;
mod lexeme;
mod lexer;
mod limits;
mod parse;
mod sources;
mod words;

pub use brackets::Nesting;
pub use fault::{Fault, FaultKind, Severity, as_typed, closest, plural};
pub use limits::{Limits, Shortage, Signal};
pub use parse::{Entry, classify, declares, lang_line, parse_declarations, parse_program, parse_within};
pub use sources::{File, ReadFile, Source, Sources};
pub use words::{Word, words};

pub type Spanned<T> = (T, crate::term::Span);
