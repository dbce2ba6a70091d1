//! The laws of the tag engines. A program resugars to itself (GetPut), each step that is shown desugars to the core
//! term that it stands for (PutGet, and so emulation), and that core is the eager engine's.

use super::emulation::{are_alike, withhold_names};
use super::{Violation, desugared, reread};
use crate::machine::{Machine, Pause};
use crate::rewrite::GlobalContext;
use crate::term::Term;
use crate::trace::{Engine, Printer, Resugarer, Wanted};

pub fn check(cx: &GlobalContext, engine: Engine, program: &Term) -> Result<(), Violation> {
    let found = engine.uses_tags().then(|| violation(cx, engine, program)).flatten();
    found.map_or(Ok(()), |note| Err(Violation { claim: "resugaring fails", notes: vec![note] }))
}

fn violation(cx: &GlobalContext, engine: Engine, program: &Term) -> Option<String> {
    let (code, mut resugarer) = (reread(cx, program)?, Resugarer::default());
    let core = resugarer.desugarer(cx, engine).ok()?.desugar(&code).ok()?;
    let (mut machine, mut printer) = (Machine::new(cx, core.clone()), Printer::new(cx));
    let _withheld = withhold_names(cx, &mut printer, program);
    printer.resugarer = Some(resugarer.into());
    let desugared = |term: &Term| desugared(cx, &mut Printer::new(cx), term);
    let plain = printer.program(&core).ok()?;
    if !are_alike(cx, &desugared(program)?, &desugared(&plain)?) {
        return Some(format!("with tags it desugars to {}, and not as it does without", cx.text(&plain)));
    }
    let written = printer.program(&code).ok()?;
    match printer.read_if(&Term::closure(core.clone(), Default::default()), Wanted::Surface).ok()? {
        Some(back) if are_alike(cx, &back.term.inner, &written) => {}
        _ if core.syntax.as_pair().is_none() => {}
        back => {
            return Some(format!(
                "it desugars to {}, which resugars to {}",
                cx.text(&plain),
                back.map_or("nothing".to_owned(), |back| back.term.text(cx))
            ));
        }
    }
    let mut pause = machine.run(0);
    while machine.steps < cx.limits.steps && matches!(pause, Ok(Pause::Step)) {
        machine.capture();
        let (shown, core) =
            (printer.state(&machine, Wanted::Surface).ok()?, printer.state(&machine, Wanted::Any).ok()??);
        let has_silent_rules = cx.language.rules.iter().any(|rule| rule.is_silent);
        if let Some(shown) =
            shown.filter(|shown| shown.exact && core.exact && !has_silent_rules).map(|shown| shown.term.whole())
            && let Some((again, core)) = desugared(&shown).zip(desugared(&core.term.whole()))
            && !are_alike(cx, &again, &core)
        {
            let [shown, core, again] = [shown, core, again].map(|term| cx.text(&term));
            return Some(format!("{shown} is shown for {core}, but desugars to {again}"));
        }
        pause = machine.run(1);
    }
    None
}
