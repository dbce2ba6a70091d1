//! `expand`, and the sugars that a command names.

use hashbrown::HashSet;

use super::{Console, Program};
use crate::desugar::Desugarer;
use crate::language::Home;
use crate::render::{self, Format, Steps};
use crate::rewrite::{Declared, GlobalContext};
use crate::syntax::{Diagnostic, Spanned, if_flags, plural};
use crate::term::{Ident, Meaning, SugarId, Symbol, Term, Top};
use crate::trace::{Event, Printer, Shown};

/// The language's sugars and the program's, with those that are only helpers left out if asked.
pub fn all_sugars(cx: &GlobalContext, with_helpers: bool) -> Vec<SugarId> {
    let defined =
        cx.world.top_level_sugars().filter(|(_, sugar)| !matches!(sugar.home, Home::Top(top) if top.is_in_language()));
    let all = cx.language.sugars.iter().enumerate().chain(defined);
    all.filter(|(_, sugar)| with_helpers || !sugar.helper || sugar.home != Home::Language).map(|(id, _)| id).collect()
}

pub fn sugar_named(cx: &GlobalContext, name: &str) -> Result<SugarId, Diagnostic> {
    let (language, symbol) = (&cx.language, Symbol::new(name));
    cx.load_name(Top::PROGRAM, symbol)?;
    let meaning = cx.meaning(&cx.program_scope(), Ident::plain(symbol));
    cx.sugar_meant(&meaning).ok_or_else(|| {
        let error = Diagnostic::invalid(format!("`{}` has no sugar `{name}`", language.name));
        match meaning {
            Meaning::Global(_) => error.note("it is a variable"),
            _ if std::path::Path::new(name).extension().is_some() => {
                error.note(if_flags(&format!("for the sugars of a file, give `--load {name}`")))
            }
            _ if language.is_keyword(symbol) => error.note("it is a keyword of the core"),
            _ => error.suggest(name, all_sugars(cx, true).into_iter().map(|sugar| cx.sugar(sugar).name.text())),
        }
    })
}

/// Names of sugars or library procedures. One that the program has yet to define need only be in its text.
pub fn makers_named(
    cx: &GlobalContext,
    program: &[Spanned<Term>],
    names: &[String],
) -> Result<Vec<Symbol>, Diagnostic> {
    let forms = program.iter().filter(|_| !names.is_empty() && cx.language.has_definitions());
    let written: HashSet<Symbol> = forms.flat_map(|(form, _)| form.subterms()).filter_map(Term::as_symbol).collect();
    let named = |name: &String| {
        let symbol = Symbol::new(name);
        let is_variable = matches!(cx.meaning(&cx.program_scope(), Ident::plain(symbol)), Meaning::Global(_));
        if is_variable || (written.contains(&symbol) && !cx.language.is_keyword(symbol)) {
            return Ok(symbol);
        }
        sugar_named(cx, name).map(|_| symbol).map_err(|error| {
            if error.notes.is_empty() { error.suggest(name, written.iter().map(|one| one.text())) } else { error }
        })
    };
    names.iter().map(named).collect()
}

/// Each form with its sugars expanded, or only those named; at once, or one expansion at a time.
pub fn expand(
    console: &mut Console,
    cx: &GlobalContext,
    program: &Program,
    only: &[String],
    by_steps: bool,
) -> Result<(), Diagnostic> {
    let (mut desugarer, mut printer) = (Desugarer::new(cx), Printer::new(cx));
    desugarer.only = Some(makers_named(cx, program, only)?).filter(|only| !only.is_empty());
    let mut steps = Steps::new(cx, console.page, Format::Text);
    for (form, span) in program {
        let Declared { code, is_definition, .. } = cx.declare_unrun(form, *span)?;
        if !by_steps {
            let core = printer.program(&desugarer.desugar(&code)?)?;
            let text = if console.is_terminal {
                render::lay_out(cx, console.page.width, &core, None).text
            } else {
                cx.text(&core)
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
            parts += form.syntax.subterms().take(cx.limits.size.saturating_add(1)).count();
            if parts > cx.limits.size {
                return Err(cx.limits.too_large("the series of expansions").at(*span, "while expanding this"));
            }
            let shown = Shown { term: printer.program(&form)?.into(), ..Shown::default() };
            console.print(&steps.text(&Event::Term { rule: rule.map(Symbol::into), shown: &shown }))?;
            next = desugarer.expand_one(&form)?.map(|(form, sugar)| (form, Some(sugar)));
            count += 1;
            if let Some((_, Some(sugar))) = next.as_ref().filter(|_| count > cx.limits.steps) {
                let message =
                    format!("stopped after {}, with `{sugar}` still to expand", plural(cx.limits.steps, "expansion"));
                return Err(Diagnostic::limit(message, "--max-steps").at(*span, "while expanding this"));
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
