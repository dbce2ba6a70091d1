//! From text to terms and declarations, and faults that point back into the text.

pub mod atom;
pub mod declaration;
mod fault;
mod lexeme;
mod lexer;
mod limits;
mod parse;
mod sources;
mod words;

pub use fault::{Fault, Severity, closest, plural};
pub use limits::{Limits, Signal};
pub use parse::{Entry, classify, declares, parse_declarations, parse_program};
pub use sources::{File, ReadFile, Source, Sources};
pub use words::{Word, words};

pub type Spanned<T> = (T, crate::term::Span);
