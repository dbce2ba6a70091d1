//! From text in a language's own syntax to terms, by the table in `language::concrete`.

mod block;
mod build;
mod example;
mod expected;
mod lexeme;
mod parser;
mod prompt;
mod scanner;

pub use example::Example;
pub use prompt::{declares, is_finished, words};

use crate::language::Language;
use crate::language::concrete::ConcreteSyntax;
use crate::syntax::{Diagnostic, Limits, Source, Spanned};
use crate::term::{Span, Term};
use parser::Parser;

pub struct ParsedProgram {
    pub forms: Vec<Spanned<Term>>,
    /// The span of each phrase that makes a term of its own.
    pub phrases: Vec<Span>,
}

pub fn program(
    language: &Language,
    syntax: &ConcreteSyntax,
    source: &Source,
    limits: &Limits,
) -> Result<ParsedProgram, Diagnostic> {
    let scanned = scanner::scan(language, syntax, source, limits);
    let mut parser = Parser::new(syntax, &scanned.lexemes, Some(source), limits);
    match parser.program() {
        Ok(forms) => Ok(ParsedProgram { forms, phrases: parser.phrases }),
        Err(start) => Err(expected::explain(parser, start, &scanned, source)),
    }
}
