//! Reading a program in the variant that it names, with the dialects that it needs.

use std::rc::Rc;

use crate::language::{SourcePath, VariantContent};
use crate::load::Loader;
use crate::rewrite::{GlobalContext, World};
use crate::syntax::{Diagnostic, Source, Spanned};
use crate::term::Term;
use crate::trace::prepare;

/// A program's forms. The context's language gains the dialects that the program is in or requires.
pub fn read_in_variant(cx: &mut GlobalContext, source: &Rc<Source>) -> Result<Vec<Spanned<Term>>, Diagnostic> {
    (cx.program, cx.whole) = (Some(source.clone()), None);
    let variant = cx.variant_of(source)?.cloned();
    match &variant {
        Some(VariantContent::Prelude(prelude)) => prepare(cx).and_then(|()| cx.enter_variant(prelude))?,
        Some(VariantContent::Dialect(location, identity))
            if cx.language.dialect_in(identity).is_none_or(|dialect| dialect.module != cx.language.main_dialect) =>
        {
            extend(cx, Some(location), &[])?
        }
        _ => {}
    }
    let forms = read_in_dialect(cx, source)?;
    // What is typed at a prompt, or follows a module, is no module unless it has a `#lang` line.
    let is_interaction = variant.is_none() && (source.name == PROMPT_NAME || cx.has_a_whole_program());
    if is_interaction || cx.language.dialect(cx.language.main_dialect).program.is_none() {
        return Ok(forms);
    }
    prepare(cx)?;
    cx.as_whole_program(forms, source)
}

/// Forms in the dialect of the program that was read last.
pub fn read_in_dialect(cx: &mut GlobalContext, source: &Rc<Source>) -> Result<Vec<Spanned<Term>>, Diagnostic> {
    let forms = cx.forms_in(source, cx.language.dialect(cx.language.main_dialect))?;
    loop {
        match &cx.missing_dialects(&forms, source)?[..] {
            [] => return Ok(forms),
            missing => extend(cx, None, missing)?,
        }
    }
}

/// What messages call the text that is typed at a prompt.
pub const PROMPT_NAME: &str = "<repl>";

fn extend(cx: &mut GlobalContext, main: Option<&SourcePath>, others: &[SourcePath]) -> Result<(), Diagnostic> {
    cx.language = Rc::new(Loader::with_dialects(&cx.language, (&cx.sources, cx.host()), main, others)?);
    prepare(cx)
}

/// Runs the variants' preludes that have been run in another world.
pub fn enter_variants_of(cx: &GlobalContext, other: &World) -> Result<(), Diagnostic> {
    for variant in cx.language.variants() {
        if let VariantContent::Prelude(prelude) = &variant.addition
            && other.variants.borrow().contains(&prelude.start)
        {
            prepare(cx).and_then(|()| cx.enter_variant(prelude))?;
        }
    }
    Ok(())
}
