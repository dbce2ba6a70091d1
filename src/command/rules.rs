//! `rules`: what is derived for sugars.

use super::Console;
use super::inspect::{all_sugars, sugar_named};
use crate::derive::derived_rules;
use crate::render;
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::term::SugarId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Derivation {
    /// Context rules and expansions, which the lazy engine runs.
    Lazy,
    Scope,
    Types,
}

impl Derivation {
    pub const FLAGS: [(&str, Derivation); 2] = [("--scope", Derivation::Scope), ("--types", Derivation::Types)];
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
            Derivation::Lazy => lazy_rules(console, setup, &sugars)?,
            Derivation::Scope => super::scope::scope_rules(console, setup, &sugars)?,
            Derivation::Types => super::typing::type_rules(console, setup, &sugars)?,
        }
    }
    Ok(())
}

fn lazy_rules(console: &mut Console, setup: &Setup, sugars: &[SugarId]) -> Result<(), Fault> {
    for (place, &sugar) in sugars.iter().enumerate() {
        let rules = render::rules(console.page, &derived_rules(setup, sugar)?);
        console.print(&format!("{}{rules}", if place == 0 { "" } else { "\n" }))?;
    }
    Ok(())
}
