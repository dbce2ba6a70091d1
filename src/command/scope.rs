//! `rules --scope`.

use super::Console;
use crate::derive::Line;
use crate::render;
use crate::rewrite::Setup;
use crate::scoping::{ScopeRule, SugarScope, Written};
use crate::syntax::Fault;
use crate::term::SugarId;

pub fn scope_rules(console: &mut Console, setup: &Setup, sugars: &[SugarId]) -> Result<(), Fault> {
    let mut warnings = Vec::new();
    for &sugar in sugars {
        for line in lines(setup, sugar, &mut warnings)? {
            let text =
                if let Line::Declaration(text) = line { text + "\n" } else { render::rules(console.page, &[line]) };
            console.print(&text)?;
        }
    }
    report(console, setup, &warnings);
    Ok(())
}

pub fn lines(setup: &Setup, sugar: SugarId, warnings: &mut Vec<Fault>) -> Result<Vec<Line>, Fault> {
    let scope = SugarScope::of(setup, sugar)?;
    warnings.extend(scope.warnings);
    let lines = |Written { declaration, comments }| {
        declaration.map(Line::Declaration).into_iter().chain(comments.into_iter().map(Line::Comment))
    };
    Ok(scope.rules.iter().map(ScopeRule::written).flat_map(lines).collect())
}

pub fn report(console: &mut Console, setup: &Setup, warnings: &[Fault]) {
    for warning in warnings {
        console.remark("\n");
        console.report(&setup.sources, warning);
    }
}
