//! `expand`, and the sugars that a command names.

use crate::rewrite::{Declared, Setup};
use crate::term::{Ident, Meaning, SugarId, Symbol, Term, Top};
use hashbrown::HashSet;

use super::{Console, Program};
use crate::analysis::Desugarer;

use crate::language::Home;
use crate::render::{self, Format, Steps};
use crate::syntax::{Fault, plural};
use crate::trace::{Event, Printer, Shown};

/// The language's sugars and the program's, with those that are only helpers left out if asked.
pub fn all_sugars(setup: &Setup, with_helpers: bool) -> Vec<SugarId> {
    let defined = setup
        .world
        .top_level_sugars()
        .filter(|(_, sugar)| !matches!(sugar.home, Home::Top(top) if top.module == Top::BASE));
    let all = setup.language.sugars.iter().enumerate().chain(defined);
    all.filter(|(_, sugar)| with_helpers || !sugar.helper || sugar.home != Home::Language).map(|(id, _)| id).collect()
}

pub fn sugar_named(setup: &Setup, name: &str) -> Result<SugarId, Fault> {
    let (language, symbol) = (&setup.language, Symbol::new(name));
    let meaning = setup.meaning(&setup.program_scope(), Ident::plain(symbol));
    setup.sugar_meant(&meaning).ok_or_else(|| {
        let fault = Fault::invalid(format!("`{}` has no sugar `{name}`", language.name));
        match meaning {
            Meaning::Global(_) => fault.note("it is a variable"),
            _ if language.is_keyword(symbol) => fault.note("it is a keyword of the core"),
            _ => fault.suggest(name, all_sugars(setup, true).into_iter().map(|sugar| setup.sugar(sugar).name.text())),
        }
    })
}

/// Names of sugars or library procedures. One that the program has yet to define need only be in its text.
pub fn makers_named(setup: &Setup, program: &Program, names: &[String]) -> Result<Vec<Symbol>, Fault> {
    let mut written: HashSet<Symbol> = HashSet::new();
    let mut pending: Vec<&Term> = program
        .iter()
        .map(|(form, _)| form)
        .filter(|_| !names.is_empty() && setup.language.has_definitions())
        .collect();
    while let Some(term) = pending.pop() {
        written.extend(term.as_symbol());
        pending.extend(term.cells().map(|cell| &cell.head));
    }
    let named = |name: &String| {
        let symbol = Symbol::new(name);
        let is_variable = matches!(setup.meaning(&setup.program_scope(), Ident::plain(symbol)), Meaning::Global(_));
        if is_variable || (written.contains(&symbol) && !setup.language.is_keyword(symbol)) {
            return Ok(symbol);
        }
        sugar_named(setup, name).map(|_| symbol).map_err(|fault| {
            if fault.notes.is_empty() { fault.suggest(name, written.iter().map(|one| one.text())) } else { fault }
        })
    };
    names.iter().map(named).collect()
}

/// Counts no further than just past `most`.
fn parts_of(term: &Term, most: usize) -> usize {
    let (mut pending, mut count) = (vec![term], 0);
    while count <= most
        && let Some(term) = pending.pop()
    {
        count += 1;
        pending.extend(term.cells().map(|cell| &cell.head));
    }
    count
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
    desugarer.only = Some(makers_named(setup, program, only)?).filter(|only| !only.is_empty());
    let mut steps = Steps::new(setup, console.page, Format::Text);
    for (form, span) in program {
        let Declared { code, is_definition, .. } = setup.declare(form, *span, Top::PROGRAM, false)?;
        if !by_steps {
            let core = printer.program(&desugarer.desugar(&code)?)?;
            let text = if console.is_terminal {
                render::lay_out(setup, console.page.width, &core, None).text
            } else {
                core.to_string()
            };
            console.print(&(text + "\n"))?;
            continue;
        }
        if is_definition && desugarer.expand_one(&code)?.is_none() {
            continue;
        }
        console.print(&steps.text(&Event::Form))?;
        let (mut next, mut count, mut parts) = (Some((code, None)), 0, 0);
        while let Some((form, rule)) = next {
            // Each step is printed whole, so a term that grows without end takes quadratic time or worse.
            parts += parts_of(&form.syntax, setup.limits.size);
            if parts > setup.limits.size {
                return Err(setup.limits.too_large("the series of expansions").at(*span, "while expanding this"));
            }
            let shown = Shown { term: printer.program(&form)?.into(), ..Shown::default() };
            console.print(&steps.text(&Event::Term { rule, shown: &shown }))?;
            next = desugarer.expand_one(&form)?.map(|(form, sugar)| (form, Some(sugar)));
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
