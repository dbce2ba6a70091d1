//! `rules`: what is derived for sugars.

use super::Console;
use super::inspect::{all_sugars, sugar_named};
use crate::derive::{Line, derived_rules};
use crate::render;
use crate::rewrite::Setup;
use crate::standalone::Standalone;
use crate::syntax::Fault;
use crate::term::SugarId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Derivation {
    /// Context rules and expansions, which the lazy engine runs.
    Lazy,
    Standalone,
    /// The standalone rules, drawn.
    Automaton,
    Scope,
    Types,
}

impl Derivation {
    pub const FLAGS: [(&str, Derivation); 3] =
        [("--standalone", Derivation::Standalone), ("--scope", Derivation::Scope), ("--types", Derivation::Types)];
}

/// The rules of the named sugars, or of all: each derivation in turn, and with none, the lazy rules.
pub fn rules(console: &mut Console, setup: &Setup, names: &[String], derivations: &[Derivation]) -> Result<(), Fault> {
    let language = &setup.language;
    let named = names.iter().map(|name| sugar_named(setup, name));
    let sugars = if names.is_empty() {
        all_sugars(setup, !language.has_definitions())
    } else {
        named.collect::<Result<_, _>>()?
    };
    if sugars.is_empty() {
        console.remark(&format!("`{}` has no sugars\n", language.name));
    }
    let derivations = if derivations.is_empty() { &[Derivation::Lazy] } else { derivations };
    for (place, derivation) in derivations.iter().enumerate() {
        console.print(if place == 0 { "" } else { "\n" })?;
        match derivation {
            Derivation::Lazy => each(console, &sugars, |sugar| derived_rules(setup, sugar))?,
            Derivation::Standalone => each(console, &sugars, |sugar| {
                Ok(standalone(setup, sugar)
                    .map_or_else(|why| vec![Line::Comment(why)], |rules| rules.lines(setup, sugar)))
            })?,
            Derivation::Automaton => {
                let drawn = sugars
                    .iter()
                    .filter_map(|&sugar| standalone(setup, sugar).map_err(|why| console.remark(&(why + "\n"))).ok());
                let text = render::automata(&drawn.collect::<Vec<_>>());
                console.print(&text)?
            }
            Derivation::Scope => super::scope::scope_rules(console, setup, &sugars)?,
            Derivation::Types => super::typing::type_rules(console, setup, &sugars)?,
        }
    }
    Ok(())
}

fn standalone(setup: &Setup, sugar: SugarId) -> Result<Standalone, String> {
    Standalone::of(setup, sugar)
        .map_err(|why| format!("`{}` has no standalone rules, because {why}.", setup.sugar(sugar).name))
}

fn each(
    console: &mut Console,
    sugars: &[SugarId],
    lines: impl Fn(SugarId) -> Result<Vec<Line>, Fault>,
) -> Result<(), Fault> {
    for (place, &sugar) in sugars.iter().enumerate() {
        let rules = render::rules(console.page, &lines(sugar)?);
        console.print(&format!("{}{rules}", if place == 0 { "" } else { "\n" }))?;
    }
    Ok(())
}
