//! Looking into a function, so that a language can spell those that its library makes; and into a context.

use super::argument::{expected, symbol, text};
use super::{Primitive, Refusal, pure};
use crate::term::{Closure, Term};

pub static PRIMITIVES: &[Primitive] = &[
    pure("procedure-maker", 1..=1, |all, _| {
        Ok(function(all)?.code.syntax.origin().maker().map_or(Term::False, |maker| Term::string(maker.text())))
    }),
    pure("captured", 2..=2, |all, _| {
        let wanted = String::from_iter(&*text(all, 1)?);
        let found = function(all)?.captured().find(|(name, _)| name.text() == wanted);
        found.map(|(_, value)| value).ok_or_else(|| expected(1, &"the name of one of its variables"))
    }),
    pure("context-split", 2..=2, |all, _| {
        let Term::Context(context) = all[0] else { return Err(expected(0, &"a context")) };
        let (inner, outer) =
            context.split(symbol(all, 1)?).ok_or_else(|| expected(1, &"the head of one of its frames"))?;
        Ok(Term::data_pair(Term::Context(inner), Term::Context(outer)))
    }),
];

fn function<'t>(all: &[&'t Term]) -> Result<&'t Closure, Refusal> {
    if let Term::Closure(closure) = all[0] { Ok(closure) } else { Err(expected(0, &"a function")) }
}
