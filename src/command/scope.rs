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
        let scope = SugarScope::of(setup, sugar)?;
        for Written { declaration, comments } in scope.rules.iter().map(ScopeRule::written) {
            let comments: Vec<Line> = comments.into_iter().map(Line::Comment).collect();
            let declaration = declaration.map_or(String::new(), |line| line + "\n");
            console.print(&(declaration + &render::rules(console.page, &comments)))?;
        }
        warnings.extend(scope.warnings);
    }
    for warning in &warnings {
        console.remark("\n");
        console.report(&setup.sources, warning);
    }
    Ok(())
}
