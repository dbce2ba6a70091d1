//! `export`.

use super::inspect::all_sugars;
use super::rules::Derivation;
use super::{Console, Outcome};
use crate::analysis::types::derived_judgment_rules;
use crate::analysis::{Derived, Section, declared_sections};
use crate::render::redex::{Export, to_redex};
use crate::render::{self, html, latex};
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;

#[derive(Clone, Copy)]
pub enum ExportTarget {
    Redex,
    Latex,
    Page,
    Text,
}

pub fn export(console: &mut Console, cx: &GlobalContext, target: ExportTarget) -> Outcome {
    let document = match target {
        ExportTarget::Redex => return export_to_redex(console, cx),
        ExportTarget::Latex => definition(cx).map(|sections| latex::definition(cx, &sections)),
        ExportTarget::Page => definition(cx).map(|sections| html::definition(cx, &sections)),
        ExportTarget::Text => definition(cx).map(|sections| render::definition(cx, console.page, &sections)),
    };
    let printed = document.and_then(|document| console.print(&document));
    console.settle(&cx.sources, printed)
}

/// All that the language declares, and then all that is derived for its sugars.
fn definition(cx: &GlobalContext) -> Result<Vec<Section>, Diagnostic> {
    let (mut sections, sugars) = (declared_sections(&cx.language), all_sugars(cx, !cx.language.has_definitions()));
    for derivation in [Derivation::Lazy, Derivation::Scope] {
        let groups = sugars.iter().map(|&sugar| derivation.of(cx, sugar, &mut Vec::new())).collect::<Result<_, _>>()?;
        sections.push(Section { heading: derivation.heading().to_owned(), groups });
    }
    for judgment in cx.language.judgments.iter().filter(|one| one.is_declared_by_rules() && one.subject.is_some()) {
        let rules = sugars.iter().map(|&sugar| derived_judgment_rules(cx, judgment, sugar));
        let group = rules.collect::<Result<Vec<Vec<Derived>>, _>>()?.into_iter().flatten().collect();
        sections.push(Section { heading: format!("Derived rules of {}", judgment.declared()), groups: vec![group] });
    }
    sections.iter_mut().for_each(|section| section.groups.retain(|group| !group.is_empty()));
    sections.retain(|section| !section.groups.is_empty());
    Ok(sections)
}

/// Prints the language as a Redex module, and reports where the two differ.
fn export_to_redex(console: &mut Console, cx: &GlobalContext) -> Outcome {
    let Export { module, diagnostics } = console.settle(&cx.sources, to_redex(cx))?;
    let printed = console.print(module.as_deref().unwrap_or(""));
    console.settle(&cx.sources, printed)?;
    let mut outcome = Ok(());
    for (place, error) in diagnostics.iter().enumerate() {
        console.remark(if place == 0 { "" } else { "\n" });
        let failure = console.report(&cx.sources, error);
        outcome = if module.is_some() { Ok(()) } else { Err(failure) };
    }
    outcome
}
