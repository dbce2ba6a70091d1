//! `rules` and `expand`.

use super::{Console, Program};
use crate::analysis::Desugarer;
use crate::derive::derived_rules;
use crate::language::Language;
use crate::render::{self, Format, Steps};
use crate::rewrite::Setup;
use crate::syntax::{Fault, plural};
use crate::term::Symbol;
use crate::trace::{Event, Printer, Shown};

pub fn sugars_named(language: &Language, names: &[impl AsRef<str>]) -> Result<Vec<usize>, Fault> {
    let find = |name: &str| {
        let (symbol, sugars) = (Symbol::new(name), language.sugars.iter().map(|sugar| sugar.name.text()));
        language.sugar_named.get(&symbol).copied().ok_or_else(|| {
            let fault = Fault::invalid(format!("`{}` has no sugar `{name}`", language.name));
            if language.is_keyword(symbol) {
                fault.note("it is a keyword of the core")
            } else {
                fault.suggest(name, sugars)
            }
        })
    };
    names.iter().map(|name| find(name.as_ref())).collect()
}

/// The derived rules of the named sugars, or of all.
pub fn rules(console: &mut Console, setup: &Setup, names: &[impl AsRef<str>]) -> Result<(), Fault> {
    let language = &setup.language;
    let sugars = if names.is_empty() { (0..language.sugars.len()).collect() } else { sugars_named(language, names)? };
    if sugars.is_empty() {
        console.remark(&format!("`{}` has no sugars\n", language.name));
    }
    for (place, sugar) in sugars.into_iter().enumerate() {
        let rules = render::rules(console.page, &derived_rules(setup, sugar)?);
        console.print(&format!("{}{rules}", if place == 0 { "" } else { "\n" }))?;
    }
    Ok(())
}

/// Each form with its sugars expanded, or only those named; at once, or one expansion at a time.
pub fn expand(
    console: &mut Console,
    setup: &Setup,
    program: &Program,
    only: &[String],
    by_steps: bool,
) -> Result<(), Fault> {
    let (mut desugarer, mut printer) = (Desugarer::new(setup), Printer::new(setup));
    desugarer.only = Some(sugars_named(&setup.language, only)?).filter(|only| !only.is_empty());
    let mut steps = Steps::new(setup, console.page, Format::Text);
    for (form, span) in program {
        if !by_steps {
            let core = printer.program(&desugarer.desugar(form, *span)?, *span)?;
            let text =
                if console.is_terminal { render::lay_out(setup, console.page, &core, None) } else { core.to_string() };
            console.print(&(text + "\n"))?;
            continue;
        }
        console.print(&steps.text(&Event::Form))?;
        let (mut next, mut count) = (Some((form.clone(), None)), 0);
        while let Some((form, rule)) = next {
            let shown = Shown { term: printer.program(&form, *span)?.into(), store: Vec::new() };
            console.print(&steps.text(&Event::Term { rule, shown: &shown }))?;
            next = desugarer.expand_one(&form, *span)?.map(|(form, sugar)| (form, Some(sugar)));
            count += 1;
            if let Some((_, Some(sugar))) = next.as_ref().filter(|_| count > setup.limits.steps) {
                let message = format!(
                    "stopped after {}, with `{sugar}` still to expand",
                    plural(setup.limits.steps, "expansion")
                );
                return Err(Fault::limit(message, "--max-steps").at(*span, "while expanding this"));
            }
        }
    }
    for sugar in &desugarer.postponed {
        console.remark(&format!(
            "note: a use of `{sugar}` stays, because its clause depends on a value that only a run can find\n"
        ));
    }
    Ok(())
}
