//! The names that a program's `#lang` line may give.

use std::rc::Rc;

use super::Language;
use crate::syntax::{Fault, Source, lang_line};
use crate::term::Symbol;

#[derive(Clone)]
pub struct Variant {
    pub name: Symbol,
    /// What is run first for a program that names it.
    pub prelude: Option<Rc<Source>>,
}

impl Language {
    /// What a program's `#lang` line adds to the language. The language's own name adds nothing.
    pub fn prelude_for(&self, program: &Source) -> Result<Option<&Source>, Fault> {
        let Some((name, span)) = lang_line(program).filter(|(name, _)| *name != self.name) else { return Ok(None) };
        let variants = self.units.iter().flat_map(|unit| &unit.variants);
        if let Some(variant) = variants.clone().rfind(|variant| variant.name.text() == name) {
            return Ok(variant.prelude.as_deref());
        }
        let known: Vec<&str> = variants.map(|variant| variant.name.text()).chain([&*self.name]).collect();
        Err(Fault::invalid(format!("`#lang {name}` is not a variant of `{}`", self.name))
            .at(span, format!("expected one of: {}", known.join(", ")))
            .suggest(name, known)
            .note(format!("remove the line to run the program as `{}`, or choose its language with --lang", self.name)))
    }
}
