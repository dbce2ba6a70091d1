//! Drawings as data, and their pixels.
//!
//! A drawing is a record of a type named `drawing`, whose first fields are its width, its height and its shape.

mod display_list;
mod raster;
mod svg;

use super::argument::expected;
use super::{Primitive, Refusal, pure};
use crate::syntax::Limits;
use crate::term::Term;
use display_list::{DisplayList, Paint};

pub static PRIMITIVES: &[Primitive] = &[
    pure("drawing-pixels", 1..=1, |all, limits| {
        let drawing = flattened(all, 0, limits)?;
        if drawing.items.iter().any(|item| matches!(item.paint, Paint::Text(_))) {
            return Err(Refusal::Because(&"the pixels of text are not supported"));
        }
        let colours = raster::pixels(&drawing, 0, limits)?.into_iter().map(|colour| Term::Int(colour.into()));
        Ok(Term::data_list(colours, Term::Empty))
    }),
    pure("drawings-alike?", 2..=2, |all, limits| {
        let (a, b) = (flattened(all, 0, limits)?, flattened(all, 1, limits)?);
        // An outline runs along the far edges, one pixel outside the size.
        let look_alike = || Ok(a.items == b.items || raster::pixels(&a, 1, limits)? == raster::pixels(&b, 1, limits)?);
        Ok(Term::boolean(a.size == b.size && look_alike()?))
    }),
    pure("drawing->svg", 1..=1, |all, limits| Ok(Term::string(svg::document(&flattened(all, 0, limits)?)))),
];

/// A self-contained `<svg>` element, if the value is a drawing of at most `limits.size` parts.
pub fn svg(value: &Term, limits: &Limits) -> Option<String> {
    DisplayList::of(value, limits).ok().map(|drawing| svg::document(&drawing))
}

fn flattened(all: &[&Term], at: usize, limits: &Limits) -> Result<DisplayList, Refusal> {
    DisplayList::of(all[at], limits).map_err(|flaw| match flaw {
        display_list::Flaw::Malformed => expected(at, &"a drawing"),
        display_list::Flaw::TooLarge => Refusal::TooLong,
    })
}
