//! From a token's text to its value.

use super::Scanner;
use crate::language::concrete::TokenValue;
use crate::syntax::Diagnostic;
use crate::term::number::{self, NotNumber};
use crate::term::{Symbol, Term};

impl Scanner<'_> {
    /// `text` is the next token.
    pub(super) fn value(&self, value: &TokenValue, text: &str) -> Result<Term, Diagnostic> {
        let number = |prefix: &str, exactness: &str, radix| {
            let digits = text.get(prefix.len()..).unwrap_or_default().replace('_', "");
            number::parse(&format!("{exactness}{digits}"), radix, self.limits.digits).map_err(|why| match why {
                NotNumber::TooManyDigits => Diagnostic::limit(
                    format!("this number has more than {} digits", self.limits.digits),
                    "--max-digits",
                ),
                _ => Diagnostic::invalid("this number has no value"),
            })
        };
        let value = match value {
            TokenValue::Variable => Ok(Term::symbol(self.language.variable(Symbol::new(text)))),
            TokenValue::Symbol => Ok(Term::name(text)),
            TokenValue::Integer { radix, prefix } => number(prefix, "", *radix),
            TokenValue::Float { prefix } => number(prefix, "#i", 10),
            TokenValue::Exact => number("", "#e", 10),
            TokenValue::String => Ok(Term::string(text)),
            TokenValue::Refused(message) => Err(Diagnostic::invalid(message)),
        };
        value.map_err(|error| error.at(self.ahead(text.len()), "cannot be read"))
    }
}
