//! The names that a program's `#lang` line may give.

use std::rc::Rc;

use super::Language;
use crate::syntax::{Fault, Source, closest, lang_line};
use crate::term::Symbol;

#[derive(Clone)]
pub struct Variant {
    pub name: Symbol,
    /// What is run first for a program that names it.
    pub prelude: Option<Rc<Source>>,
}

impl Language {
    pub fn variants(&self) -> impl DoubleEndedIterator<Item = &Variant> + Clone {
        self.units.iter().flat_map(|unit| &unit.variants)
    }

    /// What a program's `#lang` line adds to the language. The language's own name adds nothing.
    pub fn prelude_for(&self, program: &Source) -> Result<Option<&Source>, Fault> {
        let Some((name, span)) = lang_line(program).filter(|(name, _)| *name != self.name) else { return Ok(None) };
        if let Some(variant) = self.variants().rfind(|variant| variant.name.text() == name) {
            return Ok(variant.prelude.as_deref());
        }
        let known: Vec<&str> = self.variants().map(|variant| variant.name.text()).chain([&*self.name]).collect();
        let line = program.text[(span.start - program.start) as usize..].lines().next().unwrap_or("");
        let meant = known.iter().copied().find(|known| line.contains(known)).or_else(|| closest(name, known.clone()));
        let advice = meant.map_or_else(
            || format!("remove the line to run the program as `{}`, or choose its language with --lang", self.name),
            |meant| format!("did you mean `{meant}`?"),
        );
        Err(Fault::invalid(format!("`#lang {name}` is not a variant of `{}`", self.name))
            .at(span, format!("expected one of: {}", known.join(", ")))
            .note(advice))
    }
}
