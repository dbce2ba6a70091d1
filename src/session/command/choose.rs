//! Choosing what `step` shows of a program.

use std::path::Path;
use std::slice;

use super::variant::read_in_dialect;
use super::{Program, makers_named};
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Symbol, Term};

/// The terms and the names that choose the steps, as the user typed them.
#[derive(Clone, Copy, Default)]
pub struct Choices<'c> {
    /// Terms to step after the program, which is then silent.
    pub terms: Option<&'c str>,
    pub open: &'c [String],
    pub skip: &'c [String],
    pub only: &'c [String],
}

/// Adds the terms to the program, and the rest to the context.
pub fn choose(cx: &mut GlobalContext, mut program: Program, choices: Choices) -> Result<Program, Diagnostic> {
    if let Some(terms) = choices.terms {
        cx.chosen.silent_forms = program.len();
        let source = cx.sources.add("<-e>", terms)?;
        program.extend(read_in_dialect(cx, &source)?);
    }
    cx.opened = makers_named(cx, &program, choices.open)?;
    cx.chosen.skipped = selectable(cx, &program, choices.skip)?;
    cx.chosen.only = selectable(cx, &program, choices.only)?;
    Ok(program)
}

/// Names of sugars or procedures. What another file defines is not known before the run, so if the program names a
/// file, any name will do.
fn selectable(cx: &GlobalContext, program: &Program, names: &[String]) -> Result<Vec<Symbol>, Diagnostic> {
    let atoms = || program.iter().flat_map(|(form, _)| form.subterms());
    let is_a_path =
        |text: String| !text.contains(' ') && Path::new(&text).extension().is_some_and(|end| !end.is_empty());
    let may_define = |name| {
        atoms().any(|atom| {
            atom.as_symbol() == Some(name) || matches!(atom, Term::Str(text) if is_a_path(text.to_string()))
        })
    };
    let checked = |name: &String| match Symbol::new(name) {
        symbol if !cx.language.is_keyword(symbol) && may_define(symbol) => Ok(symbol),
        symbol => makers_named(cx, program, slice::from_ref(name)).map(|_| symbol).map_err(|mut error| {
            error.message = format!("there is no procedure or sugar `{name}`");
            error
        }),
    };
    names.iter().map(checked).collect()
}

/// What to tell someone who has stepped a file that only defines things. Text that is no file needs no advice.
pub fn advice_for_definitions(cx: &GlobalContext, program: &[Spanned<Term>]) -> Option<String> {
    let source =
        program.iter().find_map(|(_, span)| cx.sources.containing(*span)).filter(|_| cx.chosen.silent_forms == 0)?;
    let file =
        if source.name.starts_with('<') { Some("-").filter(|_| source.name == "<stdin>")? } else { &source.name };
    Some(format!("only definitions here; step a term with: treacle step {file} -e 'TERM'"))
}
