//! Standalone rules give the eager engine's outcomes and output.

use super::emulation::are_alike;
use super::{Property, Violation, reread};
use crate::analysis::Desugarer;
use crate::rewrite::Setup;
use crate::syntax::{Severity, Source, parse_program};
use crate::term::Term;
use crate::trace::{Engine, Event, Printer, Run};

/// For each way that a run can go: its output, and its value if it has one.
type Outcomes = Vec<(String, Option<String>)>;

pub fn check(setup: &Setup, standalone: &Setup, program: &Term) -> Result<(), Violation> {
    let Some((expected, found)) =
        outcomes(setup, Engine::Eager, program).zip(outcomes(standalone, Engine::Standalone, program))
    else {
        return Ok(());
    };
    let is_among = |all: &Outcomes, (output, value): &(String, Option<String>)| {
        all.iter().any(|other| {
            (other.0 == *output || [&other.0, output].iter().all(|text| mentions_a_binder(setup, text)))
                && match (&other.1, value) {
                    (Some(a), Some(b)) => {
                        a == b || core_of(setup, a).zip(core_of(setup, b)).is_none_or(|(a, b)| are_alike(setup, &a, &b))
                    }
                    (a, b) => a == b,
                }
        })
    };
    if expected.iter().all(|one| is_among(&found, one)) && found.iter().all(|one| is_among(&expected, one)) {
        return Ok(());
    }
    let notes = vec![format!("the eager engine gives {expected:?}"), format!("the standalone rules give {found:?}")];
    Err(Violation { property: Property::Standalone, notes })
}

/// `None` if the run met a limit, or the program does not desugar.
fn outcomes(setup: &Setup, engine: Engine, program: &Term) -> Option<Outcomes> {
    let (code, mut output, mut all) = (reread(setup, program)?, String::new(), Vec::new());
    let ended = Run::new(setup, engine, None).program(&[(code.syntax.clone(), code.span)], &mut |event| {
        match event {
            Event::Output(text) => output += text,
            Event::Value(value) => all.push((output.clone(), Some(value.unwrap_or_default().to_owned()))),
            Event::Tree(tree) => {
                all.extend(tree.endings().map(|node| (output.clone() + &node.output, node.value().map(str::to_owned))))
            }
            _ => {}
        }
        Ok(())
    });
    all.extend(all.is_empty().then_some((output, None)));
    ended.err().is_none_or(|fault| fault.severity == Severity::Failed).then_some(all)
}

/// A printed value, desugared. `None` for one that holds a function or a context, whose text may differ
/// by steps that change nothing.
fn core_of(setup: &Setup, value: &str) -> Option<Term> {
    let source = Source { name: String::new(), text: value.to_owned(), start: 1 << 31 };
    let (term, _) =
        parse_program(&source, setup.limits.digits).ok()?.pop().filter(|(term, _)| is_first_order(setup, term))?;
    Printer::new(setup).program(&Desugarer::new(setup).desugar(&*reread(setup, &term)?).ok()?).ok()
}

/// Output that holds a function is spelled with sugars by one engine, and without them by the other.
fn mentions_a_binder(setup: &Setup, output: &str) -> bool {
    output.split(['(', ')', ' ']).any(|word| !is_first_order(setup, &Term::name(word)))
}

fn is_first_order(setup: &Setup, value: &Term) -> bool {
    let binds = value
        .as_symbol()
        .is_some_and(|name| name.text() == "hole" || !setup.language.form(Some(name)).bindings.is_empty());
    !binds && value.cells().all(|cell| is_first_order(setup, &cell.head))
}
