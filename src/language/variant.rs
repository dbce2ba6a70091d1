//! The names that a program's `#lang` line may give.

use std::path::PathBuf;
use std::rc::Rc;

use super::{Language, SourcePath};
use crate::syntax::{Diagnostic, Source, closest, if_flags};
use crate::term::{Span, Symbol};

#[derive(Clone)]
pub struct Variant {
    pub name: Symbol,
    pub addition: VariantContent,
}

/// What a program gains by naming a variant.
#[derive(Clone)]
pub enum VariantContent {
    Nothing,
    Prelude(Rc<Source>),
    /// A language file, which is not loaded until a program names it, and its identity.
    Dialect(SourcePath, PathBuf),
}

impl Language {
    pub fn variants(&self) -> impl DoubleEndedIterator<Item = &Variant> + Clone {
        self.units.iter().flat_map(|unit| &unit.variants)
    }

    /// The names that a `#lang` line can give. A name with a dot is that of a reader's file, and is left out.
    pub fn variant_names(&self) -> Vec<&'static str> {
        self.variants().map(|variant| variant.name.text()).filter(|name| !name.contains('.')).collect()
    }

    /// What a variant adds to the language. The name is written in `source`, at `span`.
    pub fn variant(&self, name: &str, source: &Source, span: Span) -> Result<&VariantContent, Diagnostic> {
        let variant = self.variants().rfind(|variant| variant.name.text() == name);
        if let Some(addition) = variant.map(|variant| &variant.addition) {
            return Ok(addition);
        }
        if self.units.iter().any(|unit| unit.name().is_some_and(|known| known.text() == name)) {
            return Ok(&VariantContent::Nothing);
        }
        let mut known: Vec<&str> = self.variant_names();
        known.extend((!known.contains(&&*self.name)).then_some(&*self.name));
        let line = source.text[source.range(span).start..].lines().next().unwrap_or("");
        // A later word of the line may name the variant that was meant. A part of the first names another language.
        let words = || line.get(name.len()..).unwrap_or("").split(|c: char| c.is_whitespace() || "()/:".contains(c));
        let meant = closest(name, known.clone());
        let advice = meant.or_else(|| known.iter().copied().find(|known| words().any(|word| word.starts_with(known))));
        let advice = advice.map_or_else(
            || {
                format!(
                    "remove the line to run the program as `{}`, or choose its language{}",
                    self.name,
                    if_flags(" with --lang")
                )
            },
            |meant| format!("did you mean `{meant}`?"),
        );
        Err(Diagnostic::invalid(format!("`#lang {name}` is not a variant of `{}`, and so is not supported", self.name))
            .at(span, format!("expected one of: {}", known.join(", ")))
            .note(advice))
    }
}
