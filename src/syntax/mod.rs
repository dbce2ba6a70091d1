//! From text to terms and declarations, and errors that point back into the text.

pub mod atom;
mod brackets;
pub mod declaration;
mod diagnostic;
mod escape;
mod host;
mod lexeme;
mod lexer;
mod limits;
mod options;
mod parse;
mod respell;
mod services;
mod source;
mod sources;
mod token;
mod words;

pub use brackets::Nesting;
pub use diagnostic::{Diagnostic, DiagnosticKind, Severity, as_typed, closest, if_flags, plural};
pub use host::{File, Host, NoHost};
pub use limits::{Limits, Shortage, Signal};
pub use options::{ReaderOption, ReaderOptions};
pub use parse::{
    Entry, FirstTerm, classify, declares, first_term, lang_line, parse_declarations, parse_program, parse_with,
};
pub use respell::decimal;
pub use services::{Answer, Request, Services};
pub use source::{Source, UNDECODABLE};
pub use sources::Sources;
pub use words::{Word, words};

pub type Spanned<T> = (T, crate::term::Span);
