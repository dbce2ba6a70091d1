//! Standalone rules give the eager engine's outcomes and output.

use super::emulation::are_alike;
use super::{Violation, reread};
use crate::desugar::Desugarer;
use crate::rewrite::GlobalContext;
use crate::syntax::{Severity, Source, parse_program};
use crate::term::{Symbol, Term};
use crate::trace::{Engine, Event, Printer, Run};

/// For each way that a run can go: its output, and its value if it has one.
type Outcomes = Vec<(String, Option<String>)>;

pub fn check(cx: &GlobalContext, standalone: &GlobalContext, program: &Term) -> Result<(), Violation> {
    let Some((expected, found)) =
        outcomes(cx, Engine::Eager, program).zip(outcomes(standalone, Engine::Standalone, program))
    else {
        return Ok(());
    };
    let is_among = |all: &Outcomes, (output, value): &(String, Option<String>)| {
        all.iter().any(|other| {
            (other.0 == *output || [&other.0, output].iter().all(|text| holds_a_function(cx, text)))
                && match (&other.1, value) {
                    (Some(a), Some(b)) => {
                        a == b || core_of(cx, a).zip(core_of(cx, b)).is_none_or(|(a, b)| are_alike(cx, &a, &b))
                    }
                    (a, b) => a == b,
                }
        })
    };
    if expected.iter().all(|one| is_among(&found, one)) && found.iter().all(|one| is_among(&expected, one)) {
        return Ok(());
    }
    let notes = vec![format!("the eager engine gives {expected:?}"), format!("the standalone rules give {found:?}")];
    Err(Violation { claim: "the standalone rules fail", notes })
}

/// `None` if the run met a limit, or the program does not desugar.
fn outcomes(cx: &GlobalContext, engine: Engine, program: &Term) -> Option<Outcomes> {
    let (code, mut output, mut all) = (reread(cx, program)?, String::new(), Vec::new());
    let ended = Run::new(cx, engine, None).program(&[(code.syntax.clone(), code.span)], &mut |event| {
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
    ended.err().is_none_or(|error| error.severity == Severity::Failed).then_some(all)
}

/// A printed value, desugared. `None` for one that holds a function or a context, whose text may differ
/// by steps that change nothing.
fn core_of(cx: &GlobalContext, value: &str) -> Option<Term> {
    desugared(cx, &terms_in(cx, value).pop().filter(|term| is_first_order(cx, term))?)
}

/// A function in output is spelled with sugars by one engine and without them by the other, or as the use that made it.
fn holds_a_function(cx: &GlobalContext, output: &str) -> bool {
    let makes_one = |term: &Term| desugared(cx, term).is_some_and(|core| !is_first_order(cx, &core));
    output.split(['(', ')', ' ']).any(|word| !is_first_order(cx, &Term::name(word)))
        || terms_in(cx, output).iter().any(makes_one)
}

fn terms_in(cx: &GlobalContext, text: &str) -> Vec<Term> {
    let terms = parse_program(&Source::new("", text.to_owned(), 1 << 31), cx.limits.digits);
    terms.into_iter().flatten().map(|(term, _)| term).collect()
}

fn desugared(cx: &GlobalContext, term: &Term) -> Option<Term> {
    Printer::new(cx).program(&Desugarer::new(cx).desugar(&*reread(cx, term)?).ok()?).ok()
}

fn is_first_order(cx: &GlobalContext, value: &Term) -> bool {
    let binds = |name: Symbol| name.text() == "hole" || !cx.language.form(Some(name)).bindings.is_empty();
    !value.subterms().filter_map(Term::as_symbol).any(binds)
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::load::Loader;
    use crate::syntax::{Limits, NoHost};

    #[test]
    fn output_is_excused_only_if_it_holds_a_function() {
        let language = Loader::new(Rc::new(NoHost)).load("scheme").ok().unwrap();
        let cx = GlobalContext::new(Rc::new(language), Limits::default());
        assert!(crate::trace::prepare(&cx).is_ok());
        let outputs = ["1(lambda (x) x)", "(delay (and))", "(and)", "cond", "(when 1 2)"];
        assert_eq!(outputs.map(|output| holds_a_function(&cx, output)), [true, true, false, false, false]);
    }
}
