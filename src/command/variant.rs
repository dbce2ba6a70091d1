//! A program's `#lang` line, which asks for one of its language's variants.

use crate::rewrite::Setup;
use crate::syntax::{Fault, Limits, Source, parse_program};
use crate::term::Top;
use crate::trace::{Engine, Run, prepare};

/// Runs the prelude of the variant that a program names, unless an earlier program has named it.
pub fn enter_variant(setup: &Setup, program: &Source) -> Result<(), Fault> {
    let Some(prelude) = setup.language.prelude_for(program)? else { return Ok(()) };
    if !setup.world.variants.borrow_mut().insert(prelude.start) {
        return Ok(());
    }
    prepare(setup)?;
    let setup = &setup.with_limits(Limits { signal: setup.limits.signal.clone(), ..Limits::default() });
    let forms = parse_program(prelude, setup.limits.digits)?;
    Run::new(setup, Engine::Lazy, None).library(&forms, Top::BASE, &mut |_| Ok(()))
}
