//! A program's `#lang` line, which asks for one of its language's variants.

use crate::rewrite::{Setup, World};
use crate::syntax::{Fault, Source};
use crate::trace::{prepare, run_prelude};

/// Runs the prelude of the variant that a program names, unless an earlier program has named it.
pub fn enter_variant(setup: &Setup, program: &Source) -> Result<(), Fault> {
    setup.language.prelude_for(program)?.map_or(Ok(()), |prelude| enter(setup, prelude))
}

/// Runs those that have been run in another world.
pub fn enter_variants_of(setup: &Setup, other: &World) -> Result<(), Fault> {
    let preludes = setup.language.variants().filter_map(|variant| variant.prelude.as_deref());
    preludes
        .filter(|prelude| other.variants.borrow().contains(&prelude.start))
        .try_for_each(|prelude| enter(setup, prelude))
}

fn enter(setup: &Setup, prelude: &Source) -> Result<(), Fault> {
    if !setup.world.variants.borrow_mut().insert(prelude.start) {
        return Ok(());
    }
    prepare(setup)?;
    run_prelude(setup, prelude)
}
