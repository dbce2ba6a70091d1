//! `rules`: what is derived for sugars.

use super::inspect::{all_sugars, sugar_named};
use super::{Console, scope};
use crate::derive::{Line, derived_rules};
use crate::render::{self, latex};
use crate::rewrite::Setup;
use crate::standalone::Standalone;
use crate::syntax::Fault;
use crate::term::SugarId;
use crate::typing;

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

    fn heading(self) -> &'static str {
        match self {
            Derivation::Lazy => "Derived rules",
            Derivation::Standalone | Derivation::Automaton => "Standalone rules",
            Derivation::Scope => "Scope rules",
            Derivation::Types => "Type rules",
        }
    }
}

/// The rules of the named sugars, or of all: each derivation in turn, and with none, the lazy rules.
pub fn rules(console: &mut Console, setup: &Setup, names: &[String], derivations: &[Derivation]) -> Result<(), Fault> {
    let sugars = chosen(console, setup, names)?;
    let derivations = if derivations.is_empty() { &[Derivation::Lazy] } else { derivations };
    for (place, derivation) in derivations.iter().enumerate() {
        console.print(if place == 0 { "" } else { "\n" })?;
        match derivation {
            Derivation::Lazy => each(console, &sugars, |sugar| derived_rules(setup, sugar))?,
            Derivation::Standalone => each(console, &sugars, |sugar| Ok(standalone_lines(setup, sugar)))?,
            Derivation::Automaton => {
                let drawn = sugars
                    .iter()
                    .filter_map(|&sugar| standalone(setup, sugar).map_err(|why| console.remark(&(why + "\n"))).ok());
                let text = render::automata(&drawn.collect::<Vec<_>>());
                console.print(&text)?
            }
            Derivation::Scope => scope::scope_rules(console, setup, &sugars)?,
            Derivation::Types => super::typing::type_rules(console, setup, &sugars)?,
        }
    }
    Ok(())
}

/// `rules`, as one LaTeX document.
pub fn rules_in_latex(
    console: &mut Console,
    setup: &Setup,
    names: &[String],
    derivations: &[Derivation],
) -> Result<(), Fault> {
    let (sugars, mut document, mut warnings) = (chosen(console, setup, names)?, latex::Rules::new(setup), Vec::new());
    if derivations.contains(&Derivation::Types) {
        typing::require_type_rules(setup)?;
    }
    for derivation in if derivations.is_empty() { &[Derivation::Lazy] } else { derivations } {
        if derivations.len() > 1 {
            document.add_heading(derivation.heading());
        }
        for &sugar in &sugars {
            match derivation {
                Derivation::Lazy => document.add_lines(sugar, &derived_rules(setup, sugar)?),
                Derivation::Standalone | Derivation::Automaton => {
                    document.add_lines(sugar, &standalone_lines(setup, sugar))
                }
                Derivation::Scope => document.add_lines(sugar, &scope::lines(setup, sugar, &mut warnings)?),
                Derivation::Types => document.add_type_rules(sugar, &typing::derived_type_rules(setup, sugar)?),
            }
        }
    }
    console.print(&document.document())?;
    scope::report(console, setup, &warnings);
    Ok(())
}

fn chosen(console: &mut Console, setup: &Setup, names: &[String]) -> Result<Vec<SugarId>, Fault> {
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
    Ok(sugars)
}

fn standalone_lines(setup: &Setup, sugar: SugarId) -> Vec<Line> {
    standalone(setup, sugar).map_or_else(|why| vec![Line::Comment(why)], |rules| rules.lines(setup, sugar))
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
