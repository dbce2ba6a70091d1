//! `spell` and `show`: how a language's programs are read and printed.

use super::names::Names;
use crate::language::{Language, Phrase, Unit, View};
use crate::syntax::declaration::Declaration;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{ModuleId, Symbol};

const KINDS: &str = "expected `list`, `pair`, `vector`, `private`, `hidden`, `public`, `result`, `reader`, `header`, `program`, `needs`, `loads`, `echo`, `entry`, `checker`, `autoloading` or `definer`";

pub fn compile(language: &mut Language, units: &[Unit], names: &mut Names) -> Result<(), Diagnostic> {
    for (number, unit) in units.iter().enumerate() {
        names.unit = number;
        let is_main = language.dialect(language.main_dialect).includes(unit.module);
        for (declaration, _) in unit.declarations.iter() {
            match declaration {
                Declaration::Spell(kind, name) => spell(language, names, (unit.module, is_main), kind, name)?,
                Declaration::Show((name, span)) if is_main => {
                    language.default_view =
                        Some(View::named(name.text()).map_err(|error| error.at(*span, "named here"))?);
                }
                _ => {}
            }
        }
    }
    Ok(())
}

/// A dialect that is loaded only for a required file has no say in how the program prints.
fn spell(
    language: &mut Language,
    names: &Names,
    (module, is_main): (ModuleId, bool),
    &(kind, kind_span): &Spanned<Symbol>,
    &(name, span): &Spanned<Symbol>,
) -> Result<(), Diagnostic> {
    let unknown = || Diagnostic::invalid(format!("there is no metafunction `{name}`")).at(span, "named here");
    let function = || names.function(name).ok_or_else(unknown).map(Some);
    let heirs = language.dialects.iter_mut().filter(|dialect| dialect.includes(module));
    let spellings = &mut language.spellings;
    match kind.text() {
        "quote" | "quoted" | "list" | "pair" | "vector" | "private" | "result" if !is_main => {}
        "quote" => spellings.quote = Some(name),
        "quoted" if matches!(name.text(), "atoms" | "data") => spellings.quotes_only_atoms = name.text() == "atoms",
        "quoted" => {
            return Err(
                Diagnostic::invalid(format!("`{name}` is no kind of data")).at(span, "expected `atoms` or `data`")
            );
        }
        "list" => spellings.list = Some(name),
        "pair" => spellings.pair = Some(name),
        "vector" => spellings.vector = Some(name),
        "private" => spellings.private = Some(name),
        "result" => spellings.result = function()?,
        "header" => spellings.header = function()?,
        "needs" => spellings.needs = function()?,
        "entry" => spellings.entry = function()?,
        "checker" => spellings.checker = function()?,
        "loads" => spellings.loads = function()?,
        "echo" => {
            let echo = function()?;
            heirs.for_each(|dialect| dialect.echo = echo);
        }
        "functions" if name.text() == "private" => {}
        "autoloading" if name.text() == "on-demand" => spellings.loads_on_demand = true,
        "hidden" | "public" => spellings.hidden.push((name, kind.text() == "hidden")),
        "definer" => spellings.definers.push(name),
        "program" => {
            let program = function()?;
            heirs.for_each(|dialect| dialect.program = program);
        }
        "reader" => {
            let enabled = heirs.into_iter().try_for_each(|dialect| dialect.reader.enable(name.text()));
            enabled.map_err(|error| error.or_at(span, "named here"))?;
        }
        other if let Some(phrase) = Phrase::named(other) => {
            let known = &mut spellings.phrases[phrase as usize];
            *known = function()?.filter(|_| is_main).or(*known);
        }
        _ => {
            let for_state = Phrase::NAMED.map(|(name, _)| format!("`{name}`")).join(", ");
            let error = Diagnostic::invalid(format!("`{kind}` has no spelling")).at(kind_span, KINDS);
            return Err(error.note(format!("the other kinds are `quote`, `quoted`, {for_state}")));
        }
    }
    Ok(())
}

/// The name of the metafunction that these files print values by.
pub fn printer<'u>(units: impl DoubleEndedIterator<Item = &'u Unit>) -> Option<Symbol> {
    units.flat_map(|unit| unit.declarations.iter()).rev().find_map(|(declaration, _)| match declaration {
        Declaration::Spell((kind, _), (name, _)) if kind.text() == "result" => Some(*name),
        _ => None,
    })
}
