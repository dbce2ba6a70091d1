//! `rules`: what is derived for sugars.

use super::Console;
use super::inspect::{all_sugars, sugar_named};
use crate::analysis::Derived;
use crate::analysis::rules::derived_rules;
use crate::analysis::scope::SugarScope;
use crate::analysis::standalone::Standalone;
use crate::analysis::types::derived_judgment_rules;
use crate::language::judgment::{Judgment, JudgmentKind};
use crate::render::{self, latex};
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, if_flags};
use crate::term::SugarId;

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "browser", derive(serde::Deserialize), serde(rename_all = "lowercase"))]
pub enum Derivation {
    /// Context rules and expansions, which the lazy engine runs.
    Lazy,
    Standalone,
    /// The standalone rules, drawn.
    Automaton,
    Scope,
    Types,
    /// The rules of the declared judgments.
    Judgments,
}

impl Derivation {
    pub(super) fn heading(self) -> &'static str {
        match self {
            Derivation::Lazy => "Derived rules",
            Derivation::Standalone | Derivation::Automaton => "Standalone rules",
            Derivation::Scope => "Scope rules",
            Derivation::Types => "Type rules",
            Derivation::Judgments => "Inference rules",
        }
    }

    pub(super) fn of(
        self,
        cx: &GlobalContext,
        sugar: SugarId,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Derived>, Diagnostic> {
        match self {
            _ if cx.is_procedural(sugar) => {
                let name = cx.sugar(sugar).name;
                Ok(vec![Derived::Comment(format!(
                    "a procedure expands `{name}`, so its rules are derived from each use"
                ))])
            }
            Derivation::Lazy => derived_rules(cx, sugar),
            Derivation::Standalone | Derivation::Automaton => Ok(standalone(cx, sugar)
                .map_or_else(|why| vec![Derived::Comment(why)], |rules| rules.derived(&cx.language))),
            Derivation::Scope => {
                let scope = SugarScope::of(cx, sugar)?;
                warnings.extend(scope.warnings);
                Ok(scope.rules.iter().flat_map(|rule| rule.derived(cx)).collect())
            }
            Derivation::Types => derived_judgment_rules(cx, cx.language.typing()?, sugar),
            Derivation::Judgments => {
                let all = about_terms(cx)?.into_iter().map(|judgment| derived_judgment_rules(cx, judgment, sugar));
                let mut all = all.collect::<Result<Vec<_>, _>>()?;
                // A sugar for a statement has no rule as an expression, which goes without saying.
                let has_a_rule = |rules: &Vec<Derived>| rules.iter().any(|one| matches!(one, Derived::TypeRule { .. }));
                if all.iter().any(has_a_rule) {
                    all.retain(has_a_rule);
                }
                Ok(all.into_iter().flatten().collect())
            }
        }
    }
}

/// The rules of the named sugars, or of all: each derivation in turn, and with none, the lazy rules.
/// They are printed as text, or else added to the `latex` document, which is then printed.
pub fn rules(
    console: &mut Console,
    cx: &GlobalContext,
    names: &[String],
    derivations: &[Derivation],
    mut latex: Option<latex::Rules>,
) -> Result<(), Diagnostic> {
    let sugars = match names {
        [] => all_sugars(cx, !cx.language.has_definitions()),
        _ => names.iter().map(|name| sugar_named(cx, name)).collect::<Result<_, _>>()?,
    };
    if sugars.is_empty() {
        console.remark(&format!("`{}` has no sugars\n", cx.language.name));
    }
    if derivations.contains(&Derivation::Types) {
        cx.language.typing()?;
    }
    let (derivations, mut warnings) =
        (if derivations.is_empty() { &[Derivation::Lazy] } else { derivations }, Vec::new());
    for (place, &derivation) in derivations.iter().enumerate() {
        match &mut latex {
            Some(document) if derivations.len() > 1 => document.add_heading(derivation.heading()),
            _ => console.print(if place == 0 { "" } else { "\n" })?,
        }
        if derivation == Derivation::Automaton {
            let drawn = sugars
                .iter()
                .filter_map(|&sugar| standalone(cx, sugar).map_err(|why| console.remark(&(why + "\n"))).ok());
            let text = render::automata(cx, &drawn.collect::<Vec<_>>());
            console.print(&text)?;
            continue;
        }
        for (place, &sugar) in sugars.iter().enumerate() {
            let all = derivation.of(cx, sugar, &mut warnings)?;
            if let Some(document) = &mut latex {
                document.add(cx, &cx.sugar(sugar).clauses, &all);
                continue;
            }
            // A blank line comes between sugars, but for their scope rules, and between a sugar's type rules.
            let blocks = all.chunk_by(|_, _| !matches!(derivation, Derivation::Types | Derivation::Judgments));
            let text = blocks.map(|block| render::rules(cx, console.page, block)).collect::<Vec<_>>().join("\n");
            console.print(&(if place == 0 || derivation == Derivation::Scope { text } else { format!("\n{text}") }))?;
        }
    }
    console.print(&latex.map_or(String::new(), |rules| rules.document()))?;
    for warning in &warnings {
        console.remark("\n");
        console.report(&cx.sources, warning);
    }
    Ok(())
}

fn about_terms(cx: &GlobalContext) -> Result<Vec<&Judgment>, Diagnostic> {
    let declared =
        cx.language.judgments.iter().filter(|one| one.kind == JudgmentKind::Declared && one.subject.is_some());
    Some(declared.collect::<Vec<_>>()).filter(|all| !all.is_empty()).ok_or_else(|| {
        Diagnostic::invalid(format!("`{}` has no judgment about terms", cx.language.name)).note(format!(
            "a language declares one with `judgment`{}",
            if_flags("; `--types` prints the rules of `type`")
        ))
    })
}

fn standalone(cx: &GlobalContext, sugar: SugarId) -> Result<Standalone, String> {
    Standalone::of(cx, sugar)
        .map_err(|why| format!("`{}` has no standalone rules, because {why}.", cx.sugar(sugar).name))
}
